# A light boat loses her compass, is stopped by a shift of 80 degrees, and is blown astern.
arrival_radius_m: 8.0
boat: {carry: 4.03009, leeway_deg: 5.32989, length_m: 3.5, performance: 1.02991, turning: 1.7479, turning_lag: 0.4377,
  weather_helm_deg: 4.85546}
boat_file:
  failsafe:
    home: {lat: 11.59397, lon: -44.23462}
    low_battery: {action: home, volts: 11.5}
  station_at_end: true
crew:
  gybe: confirm
  orders:
  - {at_s: 10.4, command: engage, mode: route}
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 110
faults:
- {at_s: 57.5, for_s: 40.0, kind: compass-jumped}
instruments:
  battery: {falls_v_h: 57.14286, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: constant}
marks:
- {east_m: -24.99701, north_m: 2.60765}
- {east_m: -56.01368, north_m: 49.11264}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 31.6, for_s: 1.0, rudder: -0.3}
sails_on: true
sea: {current_kn: 0.13658, current_set_deg: 65.43064, height_m: 0.10334, period_s: 1.78836}
seed: 371599
start: {heading_deg: 330.41189, lat: 11.59388, lon: -44.23427, variation_deg: -16.7}
winch: {rig: wing, travel_s: 3.77583}
wind:
  changes:
  - {at_s: 74.8, gain_kn: 8.94182, over_s: 5.2235, veer_deg: 78.66269}
  from_deg: 239.35692
  gustiness: 0.06037
  shift_sd_deg: 3.78522
  shift_time_s: 65.41923
  speed_kn: 11.05818
