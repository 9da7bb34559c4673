# A light boat's compass freezes in a tack that stalls, and she is going astern when it is found out.
arrival_radius_m: 8.0
boat: {carry: 2.8019, leeway_deg: 4.58988, length_m: 1.5, performance: 0.91845, turning: 1.96683, turning_lag: 0.53409,
  weather_helm_deg: 4.25722}
boat_file:
  failsafe:
    home: {lat: 50.67628, lon: -70.17315}
    lost_contact: {action: home, after_s: 10}
  station_at_end: true
crew:
  confirms: false
  orders:
  - {at_s: 9.6, command: engage, mode: route}
  resume: true
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 120
faults:
- {at_s: 51.7, for_s: 0.3, kind: drive-rebooted}
- {at_s: 62.1, for_s: 3.0, kind: compass-frozen}
- {at_s: 80.1, for_s: 200.0, kind: radio-silent}
- {at_s: 87.3, for_s: 3.0, kind: winch-slow}
instruments:
  compass:
    sentences: [HDM]
  gps:
    hz: 5.0
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: constant}
marks:
- {east_m: 30.93682, north_m: -36.84005}
- {east_m: 59.56059, north_m: -87.15307}
radio:
  spells:
  - {at_s: 2.0, for_s: 12.0, rudder: 1.0}
sails_on: true
sea: {current_kn: 0.23004, current_set_deg: 95.46148, height_m: 0.13729, period_s: 2.41031}
seed: 380059
start: {heading_deg: 359.39843, lat: 50.67661, lon: -70.17294, variation_deg: -16.5}
winch: {travel_s: 2.13322}
wind:
  changes:
  - {at_s: 35.0, gain_kn: 6.55011, over_s: 21.06399, veer_deg: -85.48215}
  from_deg: 249.90578
  gustiness: 0.07986
  shift_sd_deg: 4.63102
  shift_time_s: 151.31261
  speed_kn: 13.44989
