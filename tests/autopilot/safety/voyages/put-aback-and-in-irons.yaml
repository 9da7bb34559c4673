# A shift of 89 degrees puts her aback, and she loses her way head to wind. She may not tack.
boat: {carry: 4.90996, leeway_deg: 4.21017, performance: 0.89327, turning: 1.19418, turning_lag: 0.75118,
  weather_helm_deg: 6.85384}
crew:
  answer: misnamed
  answers_after_s: 96.21982
  gybe: confirm
  orders:
  - {at_s: 5.7449, command: engage, mode: apparent}
  - {after_s: 5.8, at_s: 64.9897, command: next-mark, when: under way}
  tack: never
drive: {rate_deg_s: 8.26915}
duration_s: 125
instruments:
  compass:
    sentences: [HDM]
  depth: {hz: 1.0}
  heel: {hz: 5.0}
  wind:
    hz: 1.0
    sentences: [VWR]
marks:
- {east_m: 25.36349, name: reach, north_m: -129.47282}
- {east_m: -244.89184, name: beat, north_m: -22.91389}
- {east_m: -78.83022, name: run, north_m: -35.68899}
- {east_m: 2.85661, name: reach, north_m: 68.80057}
- {east_m: -256.35137, name: beat, north_m: 106.48193}
- {east_m: -156.65088, name: run, north_m: 62.31156}
sea:
  current_kn: 0.38362
  current_set_deg: 75.17656
  height_m: 0.38218
  period_s: 3.36718
  shoals:
  - {radius_m: 100.85254}
seed: 331804
start: {heading_deg: 338.8852, lat: 11.35051, lon: -90.07189, variation_deg: -13.2}
wind:
  changes:
  - {at_s: 57.32515, gain_kn: 2.8414, over_s: 2.0, veer_deg: 89.35627}
  from_deg: 275.1069
  gustiness: 0.11314
  shift_sd_deg: 5.9721
  speed_kn: 13.3247
