# She has no log, her GPS is silent and her winch is jammed. A header leaves her going astern.
arrival_radius_m: 8.0
boat: {carry: 4.18634, leeway_deg: 3.07159, length_m: 2.0, performance: 1.005, turning: 1.55501, turning_lag: 0.42916,
  weather_helm_deg: 2.87285}
boat_file:
  failsafe:
    home: {lat: -20.65762, lon: -170.22509}
    lost_contact: {action: home, after_s: 10}
    low_battery: {action: home, volts: 11.5}
  station_at_end: false
crew:
  answers_after_s: 30.0
  orders:
  - {at_s: 5.8, command: engage, mode: station}
  resume: true
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 60
faults:
- {at_s: 21.9, for_s: 40.0, kind: gps-silent}
- {at_s: 83.6, for_s: 200.0, kind: radio-silent}
- {at_s: 20.2, for_s: 40.0, kind: winch-jammed}
instruments:
  battery: {falls_v_h: 36.14458, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    hz: 5.0
    sentences: [RMC]
  heel: {hz: 5.0}
  log: {hz: 0.0}
  wind: {hz: 5.0}
marks:
- {east_m: 41.19524, north_m: -36.39915}
- {east_m: 23.98476, north_m: -90.89545}
- {east_m: 76.51019, north_m: -135.85149}
radio: {heartbeat_s: 2.0}
sails_on: true
sea: {current_kn: 0.08227, current_set_deg: 357.73879, height_m: 0.20212, period_s: 2.89745}
seed: 351075
start: {heading_deg: 66.86626, lat: -20.65732, lon: -170.22529, variation_deg: 14.0}
winch: {travel_s: 4.09731}
wind:
  changes:
  - {at_s: 31.6, gain_kn: 6.39013, over_s: 10.62041, veer_deg: 57.37123}
  from_deg: 193.79389
  gustiness: 0.12836
  shift_sd_deg: 4.18881
  shift_time_s: 132.46966
  speed_kn: 13.60987
