# Just engaged, she bears away to a run on a drive that is half as fast as is reckoned, and the crew lays a course.
boat: {carry: 6.5953, leeway_deg: 4.45265, performance: 0.98978, turning: 2.22437, turning_lag: 0.81512,
  weather_helm_deg: 4.88493}
crew:
  answers_after_s: 95.00031
  orders:
  - {at_s: 6.19461, command: engage, mode: route}
  - {after_s: 4.8, at_s: 73.0, command: next-mark, when: under way}
  - {at_s: 67.30489, command: gybe}
  - {at_s: 60.71486, command: cancel}
  - at_s: 64.76933
    command: set
    settings: {gust_response: true, heel_limit_deg: 20.0}
  - at_s: 24.76944
    command: course
    course: {bearing_deg: 123.73817, gate: false, range_m: 299.69355, shape: triangle}
  resume: true
  tack: confirm
drive: {backlash_deg: 2.42186, end_stop_deg: 33.39232, rate_deg_s: 2.55621, rudder_sensor: false, slowing_under_load: 0.04511,
  stall_current_a: 7.00303}
duration_s: 45
faults:
- {at_s: 65.87975, for_s: 40.0, kind: drive-overheated}
marks:
- {east_m: -33.29232, name: run, north_m: -346.35502}
- {east_m: -221.97704, name: reach, north_m: -200.20735}
- {east_m: -286.22427, name: beat, north_m: -58.20466}
- {east_m: -272.04155, name: run, north_m: -207.08384}
- {east_m: -91.35008, name: reach, north_m: -193.59232}
- {east_m: 71.42799, name: beat, north_m: 56.41616}
sea: {current_kn: 0.79609, current_set_deg: 317.7803, height_m: 0.56851, period_s: 4.25752}
seed: 401317
start: {heading_deg: 73.72146, lat: 53.24345, lon: 129.54068, variation_deg: 19.7}
wind: {from_deg: 5.21781, gustiness: 0.07208, shift_sd_deg: 2.37305, speed_kn: 21.49577}
