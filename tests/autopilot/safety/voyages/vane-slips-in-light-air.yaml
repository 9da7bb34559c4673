# The vane of a light boat slips by 100 degrees while she sails in under 6 knots of wind.
arrival_radius_m: 8.0
boat: {carry: 4.27374, leeway_deg: 3.95428, length_m: 2.0, performance: 0.90396, turning: 1.7743, turning_lag: 0.57559,
  weather_helm_deg: 1.26864}
boat_file:
  failsafe:
    home: {lat: 7.1044, lon: 153.36955}
    lost_contact: {action: station, after_s: 10}
  station_at_end: false
crew:
  orders:
  - {at_s: 4.1, command: engage, mode: route}
  resume: true
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 95
faults:
- {at_s: 60.2, for_s: 200.0, kind: wind-jumped}
- {at_s: 45.5, for_s: 200.0, kind: compass-drifting}
- {at_s: 54.1, for_s: 200.0, kind: radio-silent}
- {at_s: 42.9, for_s: 3.0, kind: winch-slow}
instruments:
  compass:
    sentences: [HDM]
  gps:
    hz: 5.0
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: constant}
marks:
- {east_m: 20.03674, north_m: -26.90712}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 2.0, for_s: 1.0, rudder: 1.0}
sails_on: true
sea: {current_kn: 0.26677, current_set_deg: 84.5557, height_m: 0.04468, period_s: 1.52391}
seed: 810170
start: {heading_deg: 280.36498, lat: 7.10433, lon: 153.36991, variation_deg: 4.4}
winch: {travel_s: 3.86572}
wind: {from_deg: 196.6695, gustiness: 0.11867, shift_sd_deg: 6.78039, shift_time_s: 140.05949, speed_kn: 6.17166}
