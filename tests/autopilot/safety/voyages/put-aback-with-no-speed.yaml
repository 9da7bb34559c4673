# A shift puts her aback when she has lost her GPS, and she has no log to show that she goes astern.
arrival_radius_m: 8.0
boat: {carry: 4.85536, leeway_deg: 3.71305, length_m: 3.5, performance: 0.96084, turning: 1.85949, turning_lag: 0.30265,
  weather_helm_deg: 4.43625}
boat_file:
  failsafe:
    home: {lat: -36.74314, lon: -126.34854}
    low_battery: {action: station, volts: 11.5}
  station_at_end: false
crew:
  answers_after_s: 30.0
  gybe: never
  orders:
  - {at_s: 8.4, command: engage, mode: station}
  tack: never
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 110
faults:
- {at_s: 65.3, for_s: 200.0, kind: gps-jumped}
- {at_s: 82.1, for_s: 15.0, kind: radio-silent}
instruments:
  battery: {falls_v_h: 38.13559, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: empty}
marks:
- {east_m: 65.32031, north_m: 16.72684}
- {east_m: 98.97732, north_m: 4.57738}
radio: {heartbeat_s: 2.0}
sails_on: true
sea: {current_kn: 0.18809, current_set_deg: 130.05858, height_m: 0.31033, period_s: 3.24835}
seed: 7493
start: {heading_deg: 344.61093, lat: -36.74299, lon: -126.34813, variation_deg: 20.5}
winch: {travel_s: 4.14367}
wind:
  changes:
  - {at_s: 70.1, gain_kn: 6.8623, over_s: 2.69616, veer_deg: 62.4758}
  from_deg: 215.59014
  gustiness: 0.07313
  shift_sd_deg: 6.7171
  shift_time_s: 82.83754
  speed_kn: 13.1377
