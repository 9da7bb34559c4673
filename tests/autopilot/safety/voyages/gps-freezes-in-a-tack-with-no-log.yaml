# The GPS of a light boat with no log freezes while she is all but stopped in a tack.
arrival_radius_m: 8.0
boat: {carry: 4.0698, leeway_deg: 3.16364, length_m: 2.0, performance: 0.90272, turning: 1.59953, turning_lag: 0.62567,
  weather_helm_deg: 5.62036}
boat_file:
  failsafe:
    home: {lat: 26.93455, lon: 76.75315}
    lost_contact: {action: station, after_s: 30}
  station_at_end: false
crew:
  orders:
  - {at_s: 5.2, command: engage, mode: route}
  resume: true
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 115
faults:
- {at_s: 48.6, for_s: 200.0, kind: gps-frozen}
- {at_s: 78.7, for_s: 200.0, kind: log-jumped}
- {at_s: 37.2, for_s: 200.0, kind: winch-slow}
instruments:
  compass:
    sentences: [HDM]
  gps:
    hz: 5.0
    sentences: [RMC]
  heel: {hz: 5.0}
  log: {hz: 0.0}
  wind: {hz: 5.0}
marks:
- {east_m: 26.27305, north_m: -32.53646}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 60.6, for_s: 1.0, rudder: -1.0, sheet: 0.50616}
sails_on: true
sea: {current_kn: 0.21024, current_set_deg: 207.51105, height_m: 0.09868, period_s: 2.21769}
seed: 810395
start: {heading_deg: 54.61451, lat: 26.93491, lon: 76.75316, variation_deg: 1.0}
winch: {rig: wing, travel_s: 2.09207}
wind:
  changes:
  - {at_s: 61.28026, gain_kn: 9.29695, over_s: 2.81888, veer_deg: 30.28534}
  from_deg: 161.92664
  gustiness: 0.12984
  shift_sd_deg: 3.96755
  shift_time_s: 87.1369
  speed_kn: 8.16664
