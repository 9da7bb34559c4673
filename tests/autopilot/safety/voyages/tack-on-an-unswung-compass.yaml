# A new inertial compass is 40 degrees out, which looks like a current, and she tacks slowly.
boat: {carry: 5.60773, leeway_deg: 3.32425, performance: 0.94555, turning: 1.71985, turning_lag: 0.85016,
  weather_helm_deg: 1.31746}
crew:
  answers_after_s: 2.97397
  orders:
  - {at_s: 9.7, command: engage, mode: route}
  - {at_s: 92.3, command: engage, mode: apparent}
  - {after_s: 7.3, at_s: 59.6, command: standby, when: under way}
  - {at_s: 69.8, command: engage, mode: route}
drive: {end_stop_deg: 35.5549, rate_deg_s: 3.42262, rudder_sensor: false}
duration_s: 70
faults:
- {at_s: 79.4, for_s: 0.3, kind: drive-rebooted}
instruments:
  compass: {hz: 0.0}
  depth: {hz: 1.0}
  gps:
    hz: 5.0
    sentences: [GGA, VTG]
  heel: {hz: 5.0}
  imu: {self_calibrating: true}
marks:
- {east_m: 274.95268, name: beat, north_m: -69.51098}
- {east_m: 173.2478, name: run, north_m: -158.81722}
- {east_m: 243.63483, name: reach, north_m: 33.89246}
- {east_m: 542.97846, name: beat, north_m: 201.66889}
- {east_m: 429.52618, name: run, north_m: 101.48934}
- {east_m: 398.27704, name: reach, north_m: -164.35757}
sea:
  current_kn: 0.2411
  current_set_deg: 45.08825
  height_m: 0.36678
  period_s: 3.19563
  shoals:
  - {radius_m: 141.63123}
seed: 371844
start: {heading_deg: 5.6117, lat: -37.3557, lon: 66.24447, variation_deg: -3.0}
wind: {from_deg: 77.27432, gustiness: 0.10688, shift_sd_deg: 4.25863, speed_kn: 18.41201}
