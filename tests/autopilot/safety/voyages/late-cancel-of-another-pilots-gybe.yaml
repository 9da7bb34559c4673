# The crew cancels a gybe 3 s into it, when a pilot that reports no rudder has it hard over.
boat: {carry: 4.133, leeway_deg: 2.938, performance: 0.98, turning: 1.819, turning_lag: 0.453, weather_helm_deg: 4.783}
crew:
  answers_after_s: 2.784
  orders:
  - {at_s: 4.7, command: engage, mode: route}
  - {after_s: 3.0, at_s: 48.3, command: cancel, when: under way}
  tack: confirm
drive: {rate_deg_s: 8.612, reference: magnetic, type: nmea}
duration_s: 82
marks:
- {east_m: -104.124, name: reach, north_m: 45.069}
- {east_m: -120.582, name: beat, north_m: -109.419}
- {east_m: -13.846, name: run, north_m: 160.577}
sea: {current_kn: 0.154, current_set_deg: 187.317, height_m: 0.512, period_s: 4.291}
seed: 301463
start: {heading_deg: 87.287, lat: -30.691, lon: -129.345, variation_deg: 17.3}
wind:
  changes:
  - {at_s: 25.3, gain_kn: 2.907, over_s: 2.787, veer_deg: -92.547}
  from_deg: 182.93
  gustiness: 0.059
  shift_sd_deg: 5.743
  speed_kn: 12.768
