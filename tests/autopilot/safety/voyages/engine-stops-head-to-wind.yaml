# The engine stops as she motors head to wind, and nobody says so. Her bow blows off.
boat: {carry: 6.34682, leeway_deg: 3.04106, performance: 0.96798, turning: 1.96963, turning_lag: 0.7817,
  weather_helm_deg: 1.22398}
crew:
  acknowledges_after_s: 3.0
  answer: cancel
  answers_after_s: 2.55221
  gybe: confirm
  orders:
  - {at_s: 14.94926, command: engage, mode: route}
  - {at_s: 56.56055, command: tack}
  - {at_s: 50.36972, command: engage, mode: route}
  - {at_s: 76.31217, command: adjust, degrees: 10.0}
  - after_s: 5.0
    at_s: 25.47644
    command: drop-mark
    mark: {east_m: 292.39396, north_m: -425.40766}
    when: under way
  - {at_s: 61.43731, command: restore-route}
  - {at_s: 4.29869, command: motoring, 'on': true}
  - {at_s: 48.93209, command: motoring, 'on': false}
  tack: confirm
drive: {rate_deg_s: 4.66236}
duration_s: 80
faults:
- {at_s: 80.45385, for_s: 2.0, kind: host-stalled}
instruments:
  depth: {hz: 1.0}
  heel: {hz: 5.0}
marks:
- {east_m: 203.96721, name: beat, north_m: -177.39414}
- {east_m: 58.95505, name: reach, north_m: -155.54378}
- {east_m: -56.09149, name: run, north_m: -48.3567}
- {east_m: 7.36329, name: beat, north_m: -378.53725}
- {east_m: -204.95842, name: reach, north_m: -377.7355}
- {east_m: -238.58528, name: run, north_m: -249.61722}
sea:
  current_kn: 0.93892
  current_set_deg: 283.21194
  height_m: 0.93678
  period_s: 4.52969
  shoals:
  - {radius_m: 321.86907}
seed: 361700
spells:
- {at_s: 0.0, for_s: 40.0, motor_kn: 5.81992}
start: {heading_deg: 62.67002, lat: 45.8294, lon: -69.99402, variation_deg: 9.0}
wind: {from_deg: 156.52806, gustiness: 0.08616, shift_sd_deg: 6.74409, speed_kn: 17.10055}
