# The compass and the GPS freeze together while she is slow out of a tack. She has no log.
arrival_radius_m: 8.0
boat: {carry: 3.734, leeway_deg: 3.841, length_m: 3.5, performance: 0.891, turning: 1.916, turning_lag: 0.497,
  weather_helm_deg: 5.331}
boat_file:
  failsafe:
    home: {lat: 57.061, lon: -120.351}
    lost_contact: {action: home, after_s: 30}
  station_at_end: true
crew:
  answers_after_s: 10.0
  orders:
  - {at_s: 10.4, command: engage, mode: station}
  resume: true
  tack: confirm
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 100
faults:
- {at_s: 25.3, for_s: 15.0, kind: gyro-scaled}
- {at_s: 39.3, for_s: 200.0, kind: gps-frozen}
- {at_s: 39.3, for_s: 200.0, kind: compass-frozen}
- {at_s: 43.0, for_s: 3.0, kind: radio-silent}
- {at_s: 82.9, for_s: 15.0, kind: winch-jammed}
instruments:
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  heel: {hz: 5.0}
  log: {hz: 0.0}
  wind: {hz: 5.0}
marks:
- {east_m: -8.87, north_m: 26.422}
- {east_m: 35.899, north_m: 50.167}
radio:
  spells:
  - {at_s: 54.4, for_s: 30.0}
sails_on: true
sea: {current_kn: 0.125, current_set_deg: 101.194, height_m: 0.111, period_s: 2.072}
seed: 6556
start: {heading_deg: 141.05, lat: 57.061, lon: -120.352, variation_deg: 16.7}
winch: {own_port: true, travel_s: 4.099, type: pwm}
wind:
  changes:
  - {at_s: 71.1, gain_kn: 9.674, over_s: 23.912, veer_deg: -95.83}
  from_deg: 248.124
  gustiness: 0.067
  shift_sd_deg: 2.355
  shift_time_s: 135.063
  speed_kn: 5.512
