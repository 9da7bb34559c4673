# A vane slips as a squall backs, and the two come so near to cancelling that it is believed.
boat: {carry: 6.34, leeway_deg: 4.605, performance: 0.931, turning: 2.332, turning_lag: 0.788, weather_helm_deg: 5.957}
crew:
  acknowledges_after_s: 15.0
  answer: cancel
  answers_after_s: 2.681
  gybe: confirm
  orders:
  - {at_s: 6.6, command: engage, mode: route}
  - {after_s: 2.6, at_s: 38.8, command: confirm, when: under way}
  resume: true
drive: {end_stop_deg: 38.427, rate_deg_s: 9.304, rudder_sensor: false}
duration_s: 110
faults:
- {at_s: 86.302, for_s: 200.0, kind: gyro-reversed}
- {at_s: 74.1, for_s: 200.0, kind: wind-jumped}
marks:
- {east_m: 64.841, name: run, north_m: -327.669}
- {east_m: 193.98, name: reach, north_m: -235.901}
- {east_m: 148.896, name: beat, north_m: -5.094}
sea: {current_kn: 0.67, current_set_deg: 77.948, height_m: 0.472, period_s: 3.36}
seed: 310313
start: {heading_deg: 54.639, lat: 45.033, lon: 106.148, variation_deg: -1.9}
wind:
  changes:
  - {at_s: 75.047, gain_kn: 8.841, over_s: 5.853, veer_deg: -48.208}
  from_deg: 339.975
  gustiness: 0.112
  shift_sd_deg: 3.978
  speed_kn: 14.769
