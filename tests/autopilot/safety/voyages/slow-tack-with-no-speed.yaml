# With her GPS frozen, a light boat carries her way through a long tack in light air.
arrival_radius_m: 8.0
boat: {carry: 2.51282, leeway_deg: 5.36645, length_m: 3.5, performance: 0.88493, turning: 2.07073, turning_lag: 0.68528,
  weather_helm_deg: 4.91909}
boat_file:
  failsafe:
    home: {lat: -28.63034, lon: -0.08567}
    lost_contact: {action: station, after_s: 30}
  station_at_end: true
crew:
  answers_after_s: 10.0
  confirms: false
  orders:
  - {at_s: 5.8, command: engage, mode: route}
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 85
faults:
- {at_s: 37.8, for_s: 200.0, kind: gps-frozen}
- {at_s: 54.5, for_s: 15.0, kind: gps-jumped}
- {at_s: 72.8, for_s: 15.0, kind: winch-jammed}
instruments:
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  heel: {hz: 5.0}
  log: {hz: 0.0}
  wind: {hz: 5.0}
marks:
- {east_m: 20.14001, north_m: 11.29038}
- {east_m: 35.9181, north_m: -7.37895}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 89.8, for_s: 12.0, rudder: -1.0}
sails_on: true
sea: {current_kn: 0.24163, current_set_deg: 174.4185, height_m: 0.10241, period_s: 1.82142}
seed: 811697
start: {heading_deg: 26.68478, lat: -28.63024, lon: -0.08527, variation_deg: -20.1}
winch: {travel_s: 4.78384, type: pwm}
wind:
  changes:
  - {at_s: 36.90021, gain_kn: 4.50006, over_s: 40.7925, veer_deg: -95.25945}
  from_deg: 82.82301
  gustiness: 0.06506
  shift_sd_deg: 6.19908
  shift_time_s: 133.01111
  speed_kn: 4.23961
