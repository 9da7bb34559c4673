# The crew says that she is motoring when she is not, and she stalls just short of her course.
boat: {carry: 5.75812, leeway_deg: 2.66537, performance: 0.98466, turning: 1.89929, turning_lag: 0.6417,
  weather_helm_deg: 4.324}
crew:
  acknowledges_after_s: 3.0
  answers_after_s: 13.21125
  gybe: confirm
  orders:
  - {at_s: 19.53731, command: engage, mode: route}
  - after_s: 1.1
    at_s: 81.36183
    command: drop-mark
    mark: {east_m: 167.56227, north_m: -319.29155}
    when: under way
  - {at_s: 98.3788, command: restore-route}
  - {at_s: 88.92407, command: standby}
  - {at_s: 112.5993, command: engage, mode: route}
  - {after_s: 7.9, at_s: 27.89205, command: cancel, when: under way}
  - {at_s: 3.0, command: motoring, 'on': true}
  - {at_s: 81.3993, command: motoring, 'on': false}
  tack: confirm
drive: {rate_deg_s: 5.10118}
duration_s: 250
instruments:
  compass:
    sentences: [HDM]
  depth: {hz: 1.0}
  heel: {hz: 5.0}
  wind:
    hz: 1.0
    sentences: [VWR]
marks:
- {east_m: 107.49917, name: beat, north_m: 210.83812}
- {east_m: -166.21562, name: reach, north_m: 313.57724}
- {east_m: -229.70361, name: run, north_m: 207.2964}
- {east_m: -198.39798, name: beat, north_m: 358.25486}
- {east_m: -352.18292, name: reach, north_m: 365.72249}
- {east_m: -378.26557, name: run, north_m: 187.37153}
sea:
  current_kn: 0.3601
  current_set_deg: 185.21182
  height_m: 0.44154
  period_s: 3.26381
  shoals:
  - {radius_m: 330.19033}
seed: 390909
spells:
- {at_s: 0.0, for_s: 80.0, motor_kn: 6.0747}
start: {heading_deg: 279.47583, lat: 15.54682, lon: -15.52202, variation_deg: -18.7}
wind: {from_deg: 8.71303, gustiness: 0.09662, shift_sd_deg: 4.25823, speed_kn: 17.8187}
