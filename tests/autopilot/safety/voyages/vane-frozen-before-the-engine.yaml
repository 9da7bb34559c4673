# The vane freezes and a squall gybes her. The crew then says that she is motoring.
boat: {carry: 5.81389, leeway_deg: 4.46479, performance: 0.93473, turning: 1.39764, turning_lag: 0.62275,
  weather_helm_deg: 3.63873}
crew:
  acknowledges_after_s: 3.0
  answers_after_s: 12.03146
  gybe: confirm
  orders:
  - {at_s: 7.0, command: engage, mode: route}
  - {after_s: 0.6, at_s: 29.0, command: tack, when: under way}
  - {at_s: 39.5, command: cancel}
  - {at_s: 99.8, command: motoring, 'on': true}
  - {at_s: 1099.8, command: motoring, 'on': false}
  - at_s: 1.0
    command: set
    settings: {gust_response: true, heel_limit_deg: 20.0}
  - at_s: 69.6
    command: set
    settings: {closest_deg: 50.0, deepest_deg: 140.0}
  tack: confirm
drive: {rate_deg_s: 6.8352}
duration_s: 137
faults:
- {at_s: 80.8, for_s: 40.0, kind: log-frozen}
- {at_s: 68.3, for_s: 40.0, kind: wind-frozen}
instruments:
  baud: 4800
  compass:
    delay_s: 0.2
    hz: 2.0
    sentences: [HDG]
  gps:
    delay_s: 0.5
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {delay_s: 0.4, hz: 1.0}
marks:
- {east_m: 95.62908, name: reach, north_m: 243.52606}
- {east_m: 182.91285, name: beat, north_m: 125.02114}
- {east_m: -18.82632, name: run, north_m: 253.37986}
- {east_m: -163.75806, name: reach, north_m: -13.03296}
- {east_m: -4.48686, name: beat, north_m: -283.24912}
- {east_m: -207.67168, name: run, north_m: -94.50692}
sea: {current_kn: 0.72607, current_set_deg: 88.07121, height_m: 0.43702, period_s: 4.12946}
seed: 351028
spells:
- {at_s: 89.8, for_s: 1000.0, motor_kn: 4.18808}
start: {heading_deg: 81.76978, lat: 23.83969, lon: -57.74152, variation_deg: 18.8}
wind:
  changes:
  - {at_s: 68.5, gain_kn: 13.03344, over_s: 11.94768, veer_deg: 75.13039}
  from_deg: 144.67415
  gustiness: 0.07162
  shift_sd_deg: 6.74891
  speed_kn: 7.70915
