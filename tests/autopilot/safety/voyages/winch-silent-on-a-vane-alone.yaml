# Her winch is silent for 40 s, so she is slow in a wind whose speed has to be inferred.
arrival_radius_m: 8.0
boat: {carry: 4.5022, leeway_deg: 3.77765, length_m: 2.0, performance: 0.95408, turning: 2.14451, turning_lag: 0.62004,
  weather_helm_deg: 5.66401}
boat_file:
  failsafe:
    home: {lat: 45.94139, lon: -110.98707}
    low_battery: {action: carry-on, volts: 11.5}
  station_at_end: true
crew:
  confirms: false
  orders:
  - {at_s: 11.3, command: engage, mode: wind}
  resume: true
  tack: never
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 152
faults:
- {at_s: 65.1871, for_s: 15.0, kind: compass-drifting}
- {at_s: 80.74082, for_s: 40.0, kind: sheet-silent}
instruments:
  battery: {falls_v_h: 19.27195, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: empty}
marks:
- {east_m: 24.05122, north_m: -31.90715}
- {east_m: 1.91476, north_m: -82.34943}
radio:
  spells:
  - {at_s: 85.9, for_s: 4.0, rudder: -0.3}
sails_on: true
sea: {current_kn: 0.17151, current_set_deg: 314.5343, height_m: 0.07975, period_s: 2.02113}
seed: 341591
start: {heading_deg: 215.46995, lat: 45.94109, lon: -110.98735, variation_deg: 11.2}
winch: {rig: wing, travel_s: 3.03029}
wind: {from_deg: 295.40017, gustiness: 0.10994, shift_sd_deg: 4.60242, shift_time_s: 86.73016, speed_kn: 7.29019}
