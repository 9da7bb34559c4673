# The vane slips by 90 degrees while a yacht beats in 6 knots of wind.
boat: {carry: 4.64144, leeway_deg: 2.77208, performance: 1.00514, turning: 2.50039, turning_lag: 0.5297,
  weather_helm_deg: 5.25421}
crew:
  acknowledges_after_s: 3.0
  answers_after_s: 2.35511
  gybe: confirm
  orders:
  - {at_s: 4.8, command: engage, mode: route}
  - {at_s: 21.5, command: engage, mode: wind}
  - {after_s: 5.3, at_s: 34.4, command: tack, when: under way}
  - {at_s: 35.8, command: cancel}
  tack: never
drive: {rate_deg_s: 5.45055}
duration_s: 60
faults:
- {at_s: 26.1, for_s: 200.0, kind: wind-jumped}
- {at_s: 58.9, for_s: 40.0, kind: line-noise}
- {at_s: 86.5, for_s: 40.0, kind: gps-frozen}
- {at_s: 86.5, for_s: 40.0, kind: compass-frozen}
marks:
- {east_m: -87.93751, name: beat, north_m: -315.47884}
- {east_m: -338.72662, name: reach, north_m: -505.9286}
- {east_m: -340.42539, name: run, north_m: -357.53039}
- {east_m: -323.44791, name: beat, north_m: -687.59072}
- {east_m: -215.1462, name: reach, north_m: -682.77087}
- {east_m: -183.15491, name: run, north_m: -450.60052}
sea: {current_kn: 0.08546, current_set_deg: 302.31282, height_m: 0.42385, period_s: 3.31873}
seed: 822505
start: {heading_deg: 69.76519, lat: 54.16758, lon: 95.71328, variation_deg: 4.6}
wind:
  changes:
  - {at_s: 24.93226, gain_kn: 7.93463, over_s: 46.10502, veer_deg: -99.56702}
  from_deg: 173.08671
  gustiness: 0.11253
  shift_sd_deg: 4.55146
  speed_kn: 7.10871
