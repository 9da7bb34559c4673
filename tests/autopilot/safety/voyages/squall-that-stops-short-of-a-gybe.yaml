# A squall takes the wind 7 degrees past the stern, and then it comes back. The boom never goes over.
boat: {carry: 4.396, leeway_deg: 4.8, length_m: 7.0, performance: 0.943, turning: 2.253, turning_lag: 0.524,
  weather_helm_deg: 6.909}
crew:
  answer: named
  answers_after_s: 30.425
  gybe: confirm
  orders:
  - {at_s: 10.0, command: engage, mode: route}
  - at_s: 84.9
    command: set
    settings: {hold_track: true}
  - at_s: 1.0
    command: set
    settings: {gust_response: true, heel_limit_deg: 20.0}
drive: {backlash_deg: 0.769, rate_deg_s: 5.981, slowing_under_load: 0.157, stall_current_a: 10.691}
duration_s: 66
faults:
- {at_s: 49.2, for_s: 15.0, kind: log-silent}
instruments:
  compass:
    sentences: [HDM]
  wind:
    hz: 1.0
    sentences: [VWR]
marks:
- {east_m: 88.334, name: run, north_m: -198.85}
- {east_m: -135.005, name: beat, north_m: -76.745}
- {east_m: 60.351, name: reach, north_m: -25.602}
- {east_m: 234.777, name: run, north_m: -144.463}
- {east_m: 99.864, name: beat, north_m: 101.141}
- {east_m: -32.307, name: reach, north_m: 60.621}
sea: {current_kn: 0.564, current_set_deg: 68.688, height_m: 0.679, period_s: 3.901}
seed: 330485
start: {heading_deg: 250.128, lat: -43.127, lon: -111.846, variation_deg: 15.3}
wind:
  changes:
  - {at_s: 49.8, gain_kn: 16.327, over_s: 2.756, veer_deg: 31.826}
  from_deg: 328.457
  gustiness: 0.095
  shift_sd_deg: 5.02
  speed_kn: 13.234
