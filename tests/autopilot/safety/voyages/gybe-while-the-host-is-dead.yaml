# The host dies in a gybe, and the boom goes over before it restarts to resume.
boat: {carry: 3.61966, leeway_deg: 3.76562, performance: 0.99675, turning: 1.06077, turning_lag: 0.57416,
  weather_helm_deg: 2.31765}
crew:
  acknowledges_after_s: 15.0
  answers_after_s: 30.43788
  gybe: confirm
  orders:
  - {at_s: 11.5, command: engage, mode: route}
  - at_s: 1.0
    command: set
    settings: {gust_response: true, heel_limit_deg: 20.0}
  resume: true
  tack: never
drive: {rate_deg_s: 4.30611}
duration_s: 110
faults:
- {at_s: 87.9, for_s: 3.0, kind: log-frozen}
- {at_s: 61.3, for_s: 40.0, kind: host-dead}
instruments:
  baud: 4800
  compass:
    delay_s: 0.2
    hz: 2.0
    sentences: [HDG]
  gps:
    delay_s: 0.5
    sentences: [RMC]
  wind: {delay_s: 0.4, hz: 1.0}
marks:
- {east_m: 153.26754, name: reach, north_m: -269.76882}
- {east_m: 255.75335, name: beat, north_m: -229.58057}
- {east_m: 163.58825, name: run, north_m: -564.96989}
- {east_m: -43.61455, name: reach, north_m: -530.01278}
- {east_m: 139.68623, name: beat, north_m: -472.63827}
- {east_m: -35.84709, name: run, north_m: -683.84654}
sea: {current_kn: 0.74113, current_set_deg: 340.42859, height_m: 0.33873, period_s: 3.36843}
seed: 401484
start: {heading_deg: 300.22236, lat: -6.06167, lon: 97.73472, variation_deg: -1.6}
wind:
  changes:
  - {at_s: 33.2, gain_kn: 6.05448, over_s: 2.80948, veer_deg: -20.26434}
  from_deg: 42.86421
  gustiness: 0.07043
  shift_sd_deg: 5.41927
  speed_kn: 13.90051
