# The sticks hold her by the lee until the vane shows a gybe, and let go some seconds later.
arrival_radius_m: 8.0
boat: {carry: 2.91725, leeway_deg: 3.32938, length_m: 2.0, performance: 0.88813, turning: 1.75687, turning_lag: 0.39666,
  weather_helm_deg: 1.10177}
boat_file:
  failsafe:
    home: {lat: -30.20867, lon: 3.85137}
    low_battery: {action: carry-on, volts: 11.5}
  station_at_end: false
crew:
  answers_after_s: 30.0
  gybe: confirm
  orders:
  - {at_s: 11.1, command: engage, mode: wind}
  resume: true
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 95
faults:
- {at_s: 73.0, for_s: 3.0, kind: wind-frozen}
instruments:
  battery: {falls_v_h: 21.68675, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: constant}
marks:
- {east_m: -8.89793, north_m: 21.70353}
- {east_m: 8.34736, north_m: 30.37453}
- {east_m: -8.26494, north_m: 26.38773}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 57.0, for_s: 30.0, rudder: -0.3, sheet: 0.12824}
sails_on: true
sea: {current_kn: 0.01632, current_set_deg: 153.83633, height_m: 0.17051, period_s: 2.23419}
seed: 390447
start: {heading_deg: 302.64926, lat: -30.20832, lon: 3.85145, variation_deg: -20.3}
winch: {travel_s: 4.81164}
wind: {from_deg: 22.33889, gustiness: 0.12461, shift_sd_deg: 4.92753, shift_time_s: 145.90164, speed_kn: 11.0319}
