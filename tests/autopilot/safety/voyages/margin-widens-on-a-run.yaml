# A breeze gets up on a run in wind mode, and the margin from a gybe widens by 25 degrees.
boat: {carry: 5.861, leeway_deg: 4.563, performance: 0.984, turning: 2.158, turning_lag: 0.676, weather_helm_deg: 2.765}
crew:
  answers_after_s: 12.988
  confirms: false
  gybe: confirm
  orders:
  - {at_s: 10.5, command: engage, mode: wind}
  resume: true
  tack: never
drive: {backlash_deg: 3.528, rate_deg_s: 4.503, slowing_under_load: 0.263, stall_current_a: 8.391}
duration_s: 200
instruments:
  compass:
    hz: 5.0
    sentences: [HDT]
  gps:
    hz: 5.0
    sentences: [GGA, VTG]
  log: {hz: 0.0}
marks:
- {east_m: -56.971, name: reach, north_m: -187.036}
- {east_m: 113.993, name: beat, north_m: -169.093}
- {east_m: -70.256, name: run, north_m: 56.423}
- {east_m: -218.317, name: reach, north_m: -41.326}
- {east_m: -53.258, name: beat, north_m: -247.927}
- {east_m: -189.993, name: run, north_m: -174.352}
sea: {current_kn: 0.462, current_set_deg: 195.143, height_m: 0.481, period_s: 3.999}
seed: 62600
start: {heading_deg: 310.283, lat: 54.66, lon: -119.886, variation_deg: -10.2}
wind:
  changes:
  - {at_s: 64.3, gain_kn: 16.503, over_s: 30.284, veer_deg: -79.888}
  from_deg: 113.761
  gustiness: 0.08
  shift_sd_deg: 2.056
  speed_kn: 8.44
