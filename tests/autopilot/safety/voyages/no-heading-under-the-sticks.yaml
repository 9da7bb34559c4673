# Every instrument freezes just before the radio takes her, and it keeps her for 12 s.
arrival_radius_m: 8.0
boat: {carry: 3.4262, leeway_deg: 3.04899, length_m: 3.5, performance: 1.01174, turning: 2.0529, turning_lag: 0.65238,
  weather_helm_deg: 3.00722}
boat_file:
  failsafe:
    home: {lat: 48.94599, lon: 172.56028}
  station_at_end: true
crew:
  confirms: false
  gybe: confirm
  orders:
  - {at_s: 5.5, command: engage, mode: wind}
  resume: true
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 80
faults:
- {at_s: 47.3, for_s: 200.0, kind: gps-frozen}
- {at_s: 47.3, for_s: 200.0, kind: compass-frozen}
- {at_s: 47.3, for_s: 200.0, kind: wind-frozen}
- {at_s: 47.3, for_s: 200.0, kind: log-frozen}
- {at_s: 26.8, for_s: 15.0, kind: sheet-silent}
instruments:
  compass:
    sentences: [HDM]
  gps:
    hz: 5.0
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: empty}
marks:
- {east_m: 1.1072, north_m: 35.82193}
- {east_m: 20.16547, north_m: 36.98237}
- {east_m: 50.90069, north_m: 42.14319}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 78.0, for_s: 1.0, rudder: 0.3, sheet: 0.29655}
  - {at_s: 53.0, for_s: 12.0, rudder: 0.3, sheet: 0.29243}
sails_on: true
sea: {current_kn: 0.14076, current_set_deg: 275.15379, height_m: 0.11197, period_s: 2.18982}
seed: 811530
start: {heading_deg: 196.53484, lat: 48.94634, lon: 172.56043, variation_deg: -0.8}
winch: {travel_s: 4.76172}
wind:
  changes:
  - {at_s: 62.5, gain_kn: 4.81822, over_s: 42.96956, veer_deg: -39.1151}
  from_deg: 135.20901
  gustiness: 0.06384
  shift_sd_deg: 6.14521
  shift_time_s: 115.57049
  speed_kn: 13.12942
