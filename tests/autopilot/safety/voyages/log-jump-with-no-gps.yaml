# The log jumps to nearly twice her speed, and she has no GPS to check it by.
boat: {carry: 6.00681, leeway_deg: 4.10955, performance: 1.00717, polar_known: false, turning: 1.13715,
  turning_lag: 0.82517, weather_helm_deg: 4.85025}
crew:
  answer: cancel
  answers_after_s: 36.6464
  confirms: false
  gybe: confirm
  orders:
  - {at_s: 9.70407, command: engage, mode: wind}
  - {at_s: 55.9, command: next-mark}
  - {after_s: 2.8, at_s: 85.39, command: next-mark, when: under way}
  - {at_s: 58.7, command: remove-mark, number: 3}
  tack: confirm
drive: {rate_deg_s: 7.74295}
duration_s: 125
faults:
- {at_s: 78.1, for_s: 200.0, kind: log-jumped}
instruments:
  gps: {hz: 0.0}
marks:
- {east_m: -116.09052, name: reach, north_m: -150.80275}
- {east_m: -254.96568, name: beat, north_m: -108.86676}
- {east_m: 10.77413, name: run, north_m: -96.39246}
- {east_m: 230.77135, name: reach, north_m: 129.19035}
- {east_m: 46.09116, name: beat, north_m: 98.30674}
- {east_m: 298.48256, name: run, north_m: -65.59866}
sea: {current_kn: 0.22701, current_set_deg: 130.1305, height_m: 0.71217, period_s: 4.86787}
seed: 361005
start: {heading_deg: 16.10696, lat: -5.35233, lon: 49.4905, variation_deg: 0.8}
wind: {from_deg: 285.39961, gustiness: 0.0943, shift_sd_deg: 4.48182, speed_kn: 13.89188}
