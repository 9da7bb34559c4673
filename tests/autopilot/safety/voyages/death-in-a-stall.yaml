# The host stalls, and dies before it has run again.
arrival_radius_m: 8.0
boat: {carry: 2.65939, leeway_deg: 5.31088, length_m: 2.0, performance: 0.89107, turning: 1.41599, turning_lag: 0.64465,
  weather_helm_deg: 4.12754}
boat_file:
  failsafe:
    home: {lat: 42.86765, lon: -122.54867}
  station_at_end: true
crew:
  answers_after_s: 10.0
  confirms: false
  orders:
  - {at_s: 11.2, command: engage, mode: station}
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 100
faults:
- {at_s: 75.0, for_s: 5.0, kind: host-stalled}
- {at_s: 76.7, for_s: 15.0, kind: host-dead}
- {at_s: 69.8, for_s: 15.0, kind: winch-jammed}
instruments:
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: empty}
marks:
- {east_m: 21.51099, north_m: -0.18598}
- {east_m: -20.01079, north_m: -13.52407}
sails_on: true
sea: {current_kn: 0.1996, current_set_deg: 17.83508, height_m: 0.0726, period_s: 1.69371}
seed: 813261
start: {heading_deg: 64.66285, lat: 42.8673, lon: -122.54858, variation_deg: 14.0}
winch: {rig: wing, travel_s: 3.87973}
wind:
  changes:
  - {at_s: 78.04577, gain_kn: 6.90335, over_s: 27.4144, veer_deg: 58.69897}
  from_deg: 128.39713
  gustiness: 0.12633
  shift_sd_deg: 5.85623
  shift_time_s: 160.3296
  speed_kn: 10.78436
