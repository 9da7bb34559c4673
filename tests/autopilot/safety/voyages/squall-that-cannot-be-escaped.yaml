# A squall veers 75 degrees in 5 s, past the stern of a lively boat with a slow drive.
boat: {carry: 4.545, leeway_deg: 3.078, performance: 0.959, turning: 2.539, turning_lag: 0.892, weather_helm_deg: 3.96}
crew:
  answer: cancel
  orders:
  - {at_s: 13.083, command: engage, mode: route}
  - at_s: 1.0
    command: set
    settings: {closest_deg: 50.0, deepest_deg: 140.0}
  tack: never
drive: {rate_deg_s: 6.065}
duration_s: 55
instruments:
  compass:
    sentences: [HDM]
  wind:
    hz: 1.0
    sentences: [VWR]
marks:
- {east_m: -317.182, name: run, north_m: -11.375}
- {east_m: -276.126, name: reach, north_m: -263.449}
- {east_m: -74.841, name: beat, north_m: -243.013}
sea: {current_kn: 0.282, current_set_deg: 10.397, height_m: 0.576, period_s: 4.486}
seed: 310404
start: {heading_deg: 325.681, lat: -14.815, lon: 82.173, variation_deg: 13.8}
wind:
  changes:
  - {at_s: 35.508, gain_kn: 17.472, over_s: 5.419, veer_deg: 75.431}
  from_deg: 85.646
  gustiness: 0.117
  shift_sd_deg: 2.578
  speed_kn: 20.322
