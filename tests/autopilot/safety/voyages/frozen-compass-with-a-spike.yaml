# The compass and the GPS freeze on a steady heading, and the compass then gives one spike.
arrival_radius_m: 8.0
boat: {carry: 4.22066, leeway_deg: 3.44928, length_m: 2.0, performance: 0.9308, turning: 2.1638, turning_lag: 0.48494,
  weather_helm_deg: 4.19474}
boat_file:
  failsafe:
    home: {lat: -37.39238, lon: -155.03941}
    lost_contact: {action: carry-on, after_s: 30}
  station_at_end: true
crew:
  answers_after_s: 30.0
  orders:
  - {at_s: 5.2, command: engage, mode: heading}
  resume: true
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 142
faults:
- {at_s: 86.9, for_s: 3.0, kind: compass-jumped}
- {at_s: 73.6, for_s: 200.0, kind: gps-frozen}
- {at_s: 73.6, for_s: 200.0, kind: compass-frozen}
- {at_s: 75.8, for_s: 200.0, kind: radio-silent}
instruments:
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: empty}
marks:
- {east_m: -41.44742, north_m: 23.20481}
- {east_m: -89.56427, north_m: -8.2001}
- {east_m: -121.00635, north_m: 6.49687}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 48.3, for_s: 1.0, rudder: 1.0, sheet: 0.39642}
sails_on: true
sea: {current_kn: 0.24858, current_set_deg: 315.496, height_m: 0.05455, period_s: 1.67762}
seed: 7974
start: {heading_deg: 154.33179, lat: -37.39209, lon: -155.03968, variation_deg: 21.7}
winch: {own_port: true, travel_s: 4.15296}
wind: {from_deg: 263.59487, gustiness: 0.13996, shift_sd_deg: 6.0769, shift_time_s: 99.29853, speed_kn: 4.68543}
