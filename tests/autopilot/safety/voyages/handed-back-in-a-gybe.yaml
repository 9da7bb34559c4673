# The sticks let go of her after the vane has shown a gybe, and before the boom goes over.
arrival_radius_m: 8.0
boat: {carry: 3.10613, leeway_deg: 5.24699, length_m: 2.0, performance: 0.92109, turning: 1.92789, turning_lag: 0.52064,
  weather_helm_deg: 1.8374}
boat_file:
  failsafe:
    home: {lat: 25.90925, lon: 69.43657}
    lost_contact: {action: home, after_s: 10}
  station_at_end: false
crew:
  gybe: confirm
  orders:
  - {at_s: 6.7, command: engage, mode: wind}
  - {at_s: 46.1, command: standby}
  - {at_s: 49.10178, command: engage, mode: wind}
  resume: true
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 48
faults:
- {at_s: 23.1, for_s: 40.0, kind: gps-frozen}
instruments:
  compass:
    sentences: [HDM]
  gps:
    hz: 5.0
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: empty}
marks:
- {east_m: -49.88203, north_m: -16.73535}
- {east_m: -76.19268, north_m: -5.94246}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 2.0, for_s: 4.0, rudder: 0.3, sheet: 0.4778}
  - {at_s: 36.2, for_s: 4.0, rudder: 1.0}
sails_on: true
sea: {current_kn: 0.08549, current_set_deg: 333.42524, height_m: 0.03882, period_s: 1.48575}
seed: 814347
start: {heading_deg: 317.95659, lat: 25.90936, lon: 69.43694, variation_deg: 1.4}
winch: {rig: wing, travel_s: 2.33862}
wind:
  changes:
  - {at_s: 35.55205, gain_kn: 0.69686, over_s: 40.75648, veer_deg: 93.12452}
  from_deg: 209.85127
  gustiness: 0.05471
  shift_sd_deg: 4.11308
  shift_time_s: 82.5773
  speed_kn: 6.3809
