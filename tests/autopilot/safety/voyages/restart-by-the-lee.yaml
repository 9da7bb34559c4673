# She gybes while the host is dead, and is all but on a dead run when it restarts.
arrival_radius_m: 8.0
boat: {carry: 4.03692, leeway_deg: 5.41484, length_m: 2.0, performance: 0.90884, turning: 1.80328, turning_lag: 0.43002,
  weather_helm_deg: 4.42404}
boat_file:
  failsafe:
    home: {lat: -56.14263, lon: 54.474}
    low_battery: {action: carry-on, volts: 11.5}
  station_at_end: false
crew:
  answers_after_s: 30.0
  confirms: false
  orders:
  - {at_s: 10.9, command: engage, mode: heading}
  - area:
    - {north_m: 10.0}
    - {east_m: 15.0, north_m: -10.0}
    - {east_m: -15.0, north_m: -10.0}
    at_s: 15.9
    command: survey
    lane_m: 4.0
  resume: true
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 122
faults:
- {at_s: 74.5, for_s: 40.0, kind: host-dead}
instruments:
  battery: {falls_v_h: 39.82301, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: constant}
marks:
- {east_m: 16.63665, north_m: -4.26205}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 91.9, for_s: 30.0}
  - {at_s: 72.4, for_s: 4.0, rudder: 1.0, sheet: 0.94208}
sails_on: true
sea: {current_kn: 0.1522, current_set_deg: 348.69513, height_m: 0.10635, period_s: 1.93937}
seed: 420739
start: {heading_deg: 139.29909, lat: -56.14247, lon: 54.47457, variation_deg: -58.7}
winch: {travel_s: 2.56915}
wind: {from_deg: 14.52378, gustiness: 0.10399, shift_sd_deg: 4.96571, shift_time_s: 72.96336, speed_kn: 6.99594}
