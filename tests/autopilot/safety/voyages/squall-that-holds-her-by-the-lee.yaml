# A long squall holds the wind at her stern, and the filter stays behind it after the swing seems over.
boat: {carry: 4.46778, leeway_deg: 3.86343, performance: 0.9409, turning: 1.07529, turning_lag: 0.64785,
  weather_helm_deg: 2.59489}
crew:
  answer: named
  answers_after_s: 2.5615
  gybe: confirm
  orders:
  - {at_s: 9.38138, command: engage, mode: route}
  tack: confirm
drive: {backlash_deg: 1.57916, rate_deg_s: 3.43658, slowing_under_load: 0.13793, stall_current_a: 5.69853}
duration_s: 125
faults:
- {at_s: 106.97648, for_s: 40.0, kind: log-frozen}
- {at_s: 84.08498, for_s: 40.0, kind: gyro-reversed}
marks:
- {east_m: -228.5619, name: run, north_m: 85.76534}
- {east_m: -59.47144, name: beat, north_m: -158.06515}
- {east_m: -132.85429, name: reach, north_m: -248.9883}
- {east_m: -413.68006, name: run, north_m: -66.63859}
- {east_m: -273.52148, name: beat, north_m: -245.54883}
- {east_m: -371.67038, name: reach, north_m: -297.56051}
sea: {current_kn: 0.34072, current_set_deg: 86.05019, height_m: 0.42862, period_s: 3.88423}
seed: 410722
start: {heading_deg: 217.36079, lat: 36.20486, lon: 84.16621, variation_deg: -6.3}
wind:
  changes:
  - {at_s: 79.48323, gain_kn: 9.67285, over_s: 15.95137, veer_deg: 81.86971}
  from_deg: 120.29599
  gustiness: 0.0808
  shift_sd_deg: 2.93673
  speed_kn: 10.68045
