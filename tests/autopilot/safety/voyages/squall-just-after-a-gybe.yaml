# A squall gybes her back while she is still turning out of a gybe, and her swing carries on.
boat: {carry: 3.62046, leeway_deg: 4.21781, performance: 0.99283, turning: 1.30484, turning_lag: 0.69035,
  weather_helm_deg: 1.33732}
crew:
  answer: named
  answers_after_s: 10.36462
  orders:
  - {at_s: 12.0, command: engage, mode: route}
  - {after_s: 1.3, at_s: 93.8, command: adjust, degrees: 60.0, when: under way}
  - {at_s: 42.7, command: gybe}
  - {at_s: 43.7, command: engage, mode: route}
  - at_s: 56.8
    command: set
    settings: {hold_track: true}
  - at_s: 32.2
    command: set
    settings: {gust_response: true, heel_limit_deg: 20.0}
  resume: true
  tack: confirm
drive: {rate_deg_s: 7.329, steers: track, type: nmea}
duration_s: 110
faults:
- {at_s: 32.3, for_s: 200.0, kind: compass-silent}
instruments:
  depth: {hz: 1.0}
  heel: {hz: 5.0}
marks:
- {east_m: 142.3934, name: beat, north_m: 143.12078}
- {east_m: -70.19446, name: run, north_m: -98.34208}
- {east_m: 4.19546, name: reach, north_m: -224.75289}
- {east_m: 177.5331, name: beat, north_m: -47.99528}
- {east_m: -113.27557, name: run, north_m: -80.15009}
- {east_m: -207.17065, name: reach, north_m: 177.69042}
sea:
  current_kn: 0.6635
  current_set_deg: 106.38162
  height_m: 0.6389
  period_s: 4.23004
  shoals:
  - {radius_m: 288.51149}
seed: 390974
start: {heading_deg: 174.94679, lat: -55.37355, lon: -95.35253, variation_deg: 2.6}
wind:
  changes:
  - {at_s: 83.6, gain_kn: 2.27647, over_s: 2.80949, veer_deg: -85.30475}
  from_deg: 68.45056
  gustiness: 0.05666
  shift_sd_deg: 5.90833
  speed_kn: 17.13773
