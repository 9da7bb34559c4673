# The sticks swing her toward a gybe as the wind backs, and let go. She may gybe unasked.
arrival_radius_m: 8.0
boat: {carry: 2.55893, leeway_deg: 3.52152, length_m: 2.0, performance: 0.98892, turning: 2.26741, turning_lag: 0.64926,
  weather_helm_deg: 3.25837}
boat_file:
  failsafe:
    home: {lat: -7.54519, lon: 40.48355}
    low_battery: {action: home, volts: 11.5}
  station_at_end: true
crew:
  answers_after_s: 30.0
  confirms: false
  orders:
  - {at_s: 9.4, command: engage, mode: route}
  resume: true
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 84
faults:
- {at_s: 69.8, for_s: 3.0, kind: winch-slow}
- {at_s: 90.3, for_s: 3.0, kind: radio-silent}
instruments:
  battery: {falls_v_h: 36.43725, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    hz: 5.0
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: constant}
marks:
- {east_m: -10.21203, north_m: 38.78459}
- {east_m: -69.40157, north_m: 50.47591}
- {east_m: -77.58501, north_m: 33.18207}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 73.0, for_s: 1.0, rudder: 1.0}
  - {at_s: 2.0, for_s: 12.0}
sails_on: true
sea: {current_kn: 0.25811, current_set_deg: 266.69476, height_m: 0.04199, period_s: 1.48082}
seed: 350195
start: {heading_deg: 80.30366, lat: -7.54555, lon: 40.48359, variation_deg: -3.5}
winch: {rig: wing, travel_s: 3.49359}
wind:
  changes:
  - {at_s: 67.2, gain_kn: 7.02745, over_s: 14.4154, veer_deg: -57.12509}
  from_deg: 176.90685
  gustiness: 0.10938
  shift_sd_deg: 2.82003
  shift_time_s: 165.04939
  speed_kn: 6.44525
