# A light boat crawls out of a tack in a near calm, and a squall puts her aback.
arrival_radius_m: 8.0
boat: {carry: 2.67791, leeway_deg: 4.72806, length_m: 3.5, performance: 1.00734, turning: 1.96481, turning_lag: 0.33918,
  weather_helm_deg: 5.50719}
boat_file:
  failsafe:
    home: {lat: 40.69769, lon: 130.71301}
    lost_contact: {action: station, after_s: 10}
    low_battery: {action: home, volts: 11.5}
  station_at_end: false
crew:
  confirms: false
  orders:
  - {at_s: 5.9, command: engage, mode: station}
  resume: true
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 70
faults:
- {at_s: 26.1, for_s: 15.0, kind: winch-jammed}
instruments:
  battery: {falls_v_h: 30.05008, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    hz: 5.0
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: constant}
marks:
- {east_m: -17.29455, north_m: 10.93511}
sails_on: true
sea: {current_kn: 0.19028, current_set_deg: 305.7136, height_m: 0.04859, period_s: 1.63802}
seed: 8197
start: {heading_deg: 239.12214, lat: 40.69762, lon: 130.71255, variation_deg: -10.1}
winch: {travel_s: 3.15529}
wind:
  changes:
  - {at_s: 41.4, gain_kn: 15.55086, over_s: 13.91991, veer_deg: -82.50534}
  from_deg: 142.6912
  gustiness: 0.1064
  shift_sd_deg: 2.41114
  shift_time_s: 63.40195
  speed_kn: 4.33627
