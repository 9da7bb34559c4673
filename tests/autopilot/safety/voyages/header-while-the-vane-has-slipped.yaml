# The wind comes 60 degrees ahead while the vane has slipped, and the vane is believed minutes later.
boat: {carry: 5.68, leeway_deg: 3.591, performance: 1.025, turning: 1.742, turning_lag: 0.898, weather_helm_deg: 3.554}
crew:
  acknowledges_after_s: 3.0
  answers_after_s: 42.979
  gybe: confirm
  orders:
  - {at_s: 9.9, command: engage, mode: route}
  tack: never
drive: {rate_deg_s: 60.0, type: pwm}
duration_s: 265
faults:
- {at_s: 74.3, for_s: 3.0, kind: compass-drifting}
- {at_s: 47.0, for_s: 40.0, kind: wind-jumped}
instruments:
  baud: 4800
  compass:
    delay_s: 0.2
    hz: 2.0
    sentences: [HDG]
  gps:
    delay_s: 0.5
    sentences: [RMC]
  wind: {delay_s: 0.4, hz: 1.0}
marks:
- {east_m: -7.297, name: beat, north_m: -348.671}
- {east_m: 179.6, name: reach, north_m: -545.95}
- {east_m: 368.572, name: run, north_m: -341.608}
- {east_m: 230.226, name: beat, north_m: -562.277}
- {east_m: 480.464, name: reach, north_m: -586.747}
- {east_m: 521.871, name: run, north_m: -444.448}
sea: {current_kn: 0.63, current_set_deg: 11.96, height_m: 0.73, period_s: 4.486}
seed: 65103
start: {heading_deg: 260.675, lat: 29.597, lon: -164.871, variation_deg: 4.0}
wind:
  changes:
  - {at_s: 67.851, gain_kn: 2.437, over_s: 42.211, veer_deg: 63.099}
  from_deg: 199.124
  gustiness: 0.116
  shift_sd_deg: 2.962
  speed_kn: 20.556
