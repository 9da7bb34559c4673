# A squall backs 80 degrees in 20 s, on a run with a slow drive that has 5 degrees of backlash.
boat: {carry: 5.933, leeway_deg: 3.757, length_m: 14.0, performance: 0.987, turning: 1.095, turning_lag: 0.681,
  weather_helm_deg: 6.716}
crew:
  acknowledges_after_s: 3.0
  answers_after_s: 40.91
  gybe: confirm
  orders:
  - {at_s: 14.932, command: engage, mode: route}
  - {at_s: 32.948, command: go-to-mark, number: 2}
  - {at_s: 98.233, command: confirm}
  - {after_s: 2.5, at_s: 46.7, command: tack, when: under way}
  - {at_s: 55.348, command: engage, mode: route}
drive: {backlash_deg: 4.702, rate_deg_s: 3.639, slowing_under_load: 0.094, stall_current_a: 9.335}
duration_s: 70
instruments:
  compass:
    hz: 5.0
    sentences: [HDT]
  gps:
    hz: 5.0
    sentences: [GGA, VTG]
marks:
- {east_m: 4.542, name: run, north_m: -270.225}
- {east_m: 152.255, name: reach, north_m: -371.568}
- {east_m: 86.589, name: beat, north_m: -218.351}
- {east_m: 48.042, name: run, north_m: -492.344}
- {east_m: 356.807, name: reach, north_m: -486.932}
- {east_m: 316.779, name: beat, north_m: -280.433}
sea: {current_kn: 0.83, current_set_deg: 93.506, height_m: 0.921, period_s: 4.475}
seed: 62500
start: {heading_deg: 130.353, lat: 7.078, lon: -135.061, variation_deg: 17.9}
wind:
  changes:
  - {at_s: 32.836, gain_kn: 9.941, over_s: 21.708, veer_deg: -81.006}
  from_deg: 3.771
  gustiness: 0.066
  shift_sd_deg: 2.222
  speed_kn: 18.548
