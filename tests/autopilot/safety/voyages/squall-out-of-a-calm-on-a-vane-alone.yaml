# A squall heads a boat that infers her wind, while she still takes it to be a light air.
arrival_radius_m: 8.0
boat: {carry: 3.73992, leeway_deg: 3.08627, length_m: 2.0, performance: 1.01148, turning: 2.31421, turning_lag: 0.66318,
  weather_helm_deg: 4.72011}
boat_file:
  failsafe:
    home: {lat: 53.4898, lon: 45.79814}
    lost_contact: {action: carry-on, after_s: 10}
    low_battery: {action: home, volts: 11.5}
  station_at_end: true
crew:
  answers_after_s: 30.0
  gybe: confirm
  orders:
  - {at_s: 6.1, command: engage, mode: heading}
  resume: true
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 70
faults:
- {at_s: 57.8, for_s: 3.0, kind: wind-jumped}
- {at_s: 70.7, for_s: 3.0, kind: gyro-reversed}
instruments:
  battery: {falls_v_h: 86.53846, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: constant}
marks:
- {east_m: 27.94202, north_m: -14.15169}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 78.5, for_s: 12.0, rudder: 0.3}
  - {at_s: 70.0, for_s: 12.0, rudder: 0.3, sheet: 0.67608}
sails_on: true
sea: {current_kn: 0.19552, current_set_deg: 253.08924, height_m: 0.03105, period_s: 1.45679}
seed: 811714
start: {heading_deg: 106.62539, lat: 53.48983, lon: 45.79874, variation_deg: 12.3}
winch: {travel_s: 3.34002}
wind:
  changes:
  - {at_s: 49.17611, gain_kn: 15.46738, over_s: 7.09592, veer_deg: -76.15823}
  from_deg: 184.78164
  gustiness: 0.10163
  shift_sd_deg: 6.23554
  shift_time_s: 179.95484
  speed_kn: 4.53262
