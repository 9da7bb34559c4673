# A small boat with a slow drive starts to swing widely on a run, just after a route order.
boat: {carry: 4.363, leeway_deg: 3.117, length_m: 7.0, performance: 0.977, turning: 2.229, turning_lag: 0.831,
  weather_helm_deg: 4.597}
crew:
  acknowledges_after_s: 15.0
  answer: named
  answers_after_s: 41.032
  orders:
  - {at_s: 8.877, command: engage, mode: route}
  - {at_s: 57.2, command: go-to-mark, number: 1}
  resume: true
  tack: confirm
drive: {backlash_deg: 0.155, rate_deg_s: 3.484, slowing_under_load: 0.17, stall_current_a: 5.846}
duration_s: 100
instruments:
  compass:
    sentences: [HDM]
  wind:
    hz: 1.0
    sentences: [VWR]
marks:
- {east_m: 91.037, name: run, north_m: 301.772}
- {east_m: 214.675, name: beat, north_m: 143.846}
- {east_m: 419.101, name: reach, north_m: 308.923}
- {east_m: 290.237, name: run, north_m: 470.218}
- {east_m: 305.308, name: beat, north_m: 337.251}
- {east_m: 183.493, name: reach, north_m: 266.334}
sea: {current_kn: 0.997, current_set_deg: 171.736, height_m: 0.669, period_s: 3.942}
seed: 66501
start: {heading_deg: 53.144, lat: -43.982, lon: 40.945, variation_deg: -15.7}
wind: {from_deg: 170.573, gustiness: 0.116, shift_sd_deg: 2.139, speed_kn: 21.323}
