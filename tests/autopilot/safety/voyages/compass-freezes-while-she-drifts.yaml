# The compass of a light boat freezes, and her winch then fails and leaves her drifting.
arrival_radius_m: 8.0
boat: {carry: 4.93229, leeway_deg: 4.71043, length_m: 1.5, performance: 0.99449, turning: 2.18037, turning_lag: 0.4503,
  weather_helm_deg: 2.19448}
boat_file:
  failsafe:
    home: {lat: 21.54896, lon: -26.36228}
    lost_contact: {action: station, after_s: 10}
  station_at_end: true
crew:
  answers_after_s: 10.0
  orders:
  - {at_s: 8.6, command: engage, mode: route}
  resume: true
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 85
faults:
- {at_s: 24.3, for_s: 200.0, kind: compass-frozen}
- {at_s: 59.3, for_s: 0.3, kind: drive-rebooted}
- {at_s: 86.9, for_s: 3.0, kind: winch-jammed}
- {at_s: 43.3, for_s: 200.0, kind: sheet-silent}
instruments:
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: constant}
marks:
- {east_m: 12.38261, north_m: -39.55381}
- {east_m: -2.00908, north_m: -20.62264}
radio: {heartbeat_s: 2.0}
sails_on: true
sea: {current_kn: 0.08883, current_set_deg: 83.70717, height_m: 0.04985, period_s: 1.4695}
seed: 813557
start: {heading_deg: 288.78337, lat: 21.5487, lon: -26.36254, variation_deg: -8.3}
winch: {travel_s: 2.37347, type: pwm}
wind:
  changes:
  - {at_s: 39.2776, gain_kn: 5.5435, over_s: 42.75646, veer_deg: 25.41734}
  from_deg: 162.86303
  gustiness: 0.12374
  shift_sd_deg: 2.94734
  shift_time_s: 113.24673
  speed_kn: 4.54141
