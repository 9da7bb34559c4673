# A gybe is cancelled just as a squall is backing the wind across her stern.
boat: {carry: 6.86217, leeway_deg: 3.11226, performance: 0.96222, turning: 1.42316, turning_lag: 0.37754,
  weather_helm_deg: 4.82376}
crew:
  acknowledges_after_s: 3.0
  answer: named
  answers_after_s: 40.08613
  gybe: confirm
  orders:
  - {at_s: 5.50208, command: engage, mode: route}
  - {after_s: 3.4, at_s: 28.02978, command: cancel, when: under way}
  - {at_s: 62.7725, command: undo-route}
  tack: confirm
drive: {rate_deg_s: 8.04812}
duration_s: 60
faults:
- {at_s: 77.67859, for_s: 200.0, kind: gps-jumped}
- {at_s: 75.59293, for_s: 3.0, kind: wind-silent}
- {at_s: 78.04157, for_s: 3.0, kind: log-silent}
marks:
- {east_m: -156.98078, name: run, north_m: -198.86607}
- {east_m: -161.4067, name: beat, north_m: 146.22849}
- {east_m: -48.13229, name: reach, north_m: 110.88194}
- {east_m: -122.38144, name: run, north_m: -155.2778}
- {east_m: -72.59389, name: beat, north_m: 63.96738}
- {east_m: 199.29253, name: reach, north_m: -2.42641}
sea: {current_kn: 0.51242, current_set_deg: 172.38189, height_m: 0.32717, period_s: 3.16}
seed: 360511
start: {heading_deg: 134.59585, lat: -33.58057, lon: -97.50332, variation_deg: -9.6}
wind:
  changes:
  - {at_s: 31.18685, gain_kn: 13.35641, over_s: 33.22035, veer_deg: -89.82565}
  from_deg: 20.27556
  gustiness: 0.09261
  shift_sd_deg: 3.35857
  speed_kn: 8.33332
