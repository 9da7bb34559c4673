# Every instrument freezes while the radio has her, and she is then handed back.
arrival_radius_m: 8.0
boat: {carry: 3.47556, leeway_deg: 3.20923, length_m: 2.0, performance: 0.95851, turning: 1.63567, turning_lag: 0.40877,
  weather_helm_deg: 2.50438}
boat_file:
  failsafe:
    home: {lat: 18.53588, lon: 99.27877}
    lost_contact: {action: home, after_s: 30}
  station_at_end: true
crew:
  answers_after_s: 30.0
  confirms: false
  gybe: never
  orders:
  - {at_s: 7.8, command: engage, mode: station}
  resume: true
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 112
faults:
- {at_s: 66.6, for_s: 3.0, kind: gps-frozen}
- {at_s: 41.7, for_s: 200.0, kind: gps-frozen}
- {at_s: 41.7, for_s: 200.0, kind: compass-frozen}
- {at_s: 41.7, for_s: 200.0, kind: wind-frozen}
- {at_s: 41.7, for_s: 200.0, kind: log-frozen}
- {at_s: 85.9, for_s: 40.0, kind: radio-silent}
- {at_s: 24.5, for_s: 40.0, kind: winch-jammed}
instruments:
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: empty}
marks:
- {east_m: 54.59177, north_m: -31.99871}
- {east_m: 76.23817, north_m: -21.81788}
radio:
  spells:
  - {at_s: 20.2, for_s: 30.0, rudder: -1.0}
sails_on: true
sea: {current_kn: 0.14881, current_set_deg: 208.89027, height_m: 0.06185, period_s: 1.66221}
seed: 810394
start: {heading_deg: 331.9368, lat: 18.53613, lon: 99.27904, variation_deg: -0.9}
winch: {travel_s: 2.29316}
wind:
  changes:
  - {at_s: 81.1386, gain_kn: 10.58198, over_s: 2.74816, veer_deg: -72.18344}
  from_deg: 229.08361
  gustiness: 0.0988
  shift_sd_deg: 2.29417
  shift_time_s: 154.69621
  speed_kn: 4.85826
