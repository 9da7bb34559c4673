# The wind freshens from 8 to 21 knots, so the apparent angle that she holds heads her slowly up.
boat: {carry: 6.35893, leeway_deg: 2.97348, length_m: 7.0, performance: 0.93598, turning: 2.20539, turning_lag: 0.77849,
  weather_helm_deg: 6.26122}
crew:
  acknowledges_after_s: 3.0
  answers_after_s: 2.78426
  gybe: confirm
  orders:
  - {at_s: 6.0, command: engage, mode: apparent}
  - {at_s: 64.3, command: cancel}
  - {at_s: 29.6, command: jog, side: starboard}
  - {at_s: 29.8, command: jog, side: starboard}
  - {at_s: 30.0, command: jog, side: starboard}
  - {at_s: 30.2, command: jog, side: starboard}
  - {at_s: 30.4, command: jog, side: starboard}
  tack: confirm
drive: {rate_deg_s: 8.01781}
duration_s: 120
instruments:
  compass: {hz: 0.0}
  depth: {hz: 1.0}
  heel: {hz: 5.0}
  imu: {self_calibrating: true}
marks:
- {east_m: -51.4383, name: beat, north_m: -320.51677}
- {east_m: -176.48384, name: reach, north_m: -198.1744}
- {east_m: 28.1919, name: run, north_m: -1.47547}
- {east_m: -106.70403, name: beat, north_m: -314.76142}
- {east_m: 121.53883, name: reach, north_m: -352.60227}
- {east_m: 208.6932, name: run, north_m: -272.02841}
sea:
  current_kn: 0.145
  current_set_deg: 348.49374
  height_m: 0.47133
  period_s: 3.58733
  shoals:
  - {radius_m: 292.34527}
seed: 341442
start: {heading_deg: 293.34907, lat: -20.21345, lon: -0.44259, variation_deg: -13.7}
wind:
  changes:
  - {at_s: 30.6, gain_kn: 13.0224, over_s: 12.17252, veer_deg: 88.06349}
  from_deg: 208.23608
  gustiness: 0.09584
  shift_sd_deg: 3.98206
  speed_kn: 7.99111
