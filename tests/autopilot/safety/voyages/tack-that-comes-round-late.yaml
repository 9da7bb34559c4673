# A squall stops her in a tack. She is backing round at last as its time runs out.
boat: {carry: 5.79815, leeway_deg: 3.78146, length_m: 7.0, performance: 0.93993, turning: 1.39979, turning_lag: 0.3051,
  weather_helm_deg: 1.31735}
crew:
  answers_after_s: 2.92576
  gybe: confirm
  orders:
  - {at_s: 7.5, command: engage, mode: route}
  - {at_s: 81.0, command: tack}
  - {at_s: 86.1, command: engage, mode: route}
  - at_s: 81.4
    command: set
    settings: {closest_deg: 50.0, deepest_deg: 140.0}
drive: {rate_deg_s: 7.87401}
duration_s: 75
faults:
- {at_s: 82.0, for_s: 40.0, kind: log-frozen}
instruments:
  compass:
    sentences: [HDM]
  depth: {hz: 1.0}
  heel: {hz: 5.0}
  wind:
    hz: 1.0
    sentences: [VWR]
marks:
- {east_m: 291.21295, name: beat, north_m: -116.99669}
- {east_m: 299.18737, name: reach, north_m: -387.67983}
- {east_m: 158.55179, name: run, north_m: -438.12484}
- {east_m: 489.10571, name: beat, north_m: -424.41942}
- {east_m: 606.98165, name: reach, north_m: -620.22136}
- {east_m: 398.54777, name: run, north_m: -527.86389}
sea:
  current_kn: 0.219
  current_set_deg: 59.51426
  height_m: 0.73428
  period_s: 4.18447
  shoals:
  - {radius_m: 311.64701}
seed: 341689
start: {heading_deg: 28.27521, lat: -31.60522, lon: -40.27956, variation_deg: 16.4}
wind:
  changes:
  - {at_s: 28.3, gain_kn: 14.72735, over_s: 2.89543, veer_deg: 48.11323}
  from_deg: 88.64995
  gustiness: 0.138
  shift_sd_deg: 2.22583
  speed_kn: 18.43303
