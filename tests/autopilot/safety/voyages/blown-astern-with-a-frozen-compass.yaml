# Her compass has frozen, and a tack in a breeze leaves her going astern.
arrival_radius_m: 8.0
boat: {carry: 3.41644, leeway_deg: 4.32471, length_m: 2.0, performance: 0.97735, turning: 1.50627, turning_lag: 0.36482,
  weather_helm_deg: 4.01966}
boat_file:
  failsafe:
    home: {lat: 10.24359, lon: 151.49584}
    low_battery: {action: carry-on, volts: 11.5}
  station_at_end: true
crew:
  answers_after_s: 10.0
  confirms: false
  orders:
  - {at_s: 7.0, command: engage, mode: route}
  - {at_s: 25.0, command: standby}
  - {at_s: 30.3326, command: engage, mode: route}
  resume: true
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 112
faults:
- {at_s: 49.5, for_s: 200.0, kind: compass-frozen}
instruments:
  battery: {falls_v_h: 88.66995, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    hz: 5.0
    sentences: [RMC]
  heel: {hz: 5.0}
  log: {hz: 0.0}
  wind: {hz: 5.0}
marks:
- {east_m: -38.65716, north_m: -57.27828}
radio: {heartbeat_s: 2.0}
sails_on: true
sea: {current_kn: 0.13143, current_set_deg: 162.01105, height_m: 0.12769, period_s: 2.05006}
seed: 340851
start: {heading_deg: 124.27933, lat: 10.24383, lon: 151.49612, variation_deg: 3.1}
winch: {travel_s: 4.86485, type: pwm}
wind: {from_deg: 14.92868, gustiness: 0.11489, shift_sd_deg: 6.42715, shift_time_s: 61.70886, speed_kn: 16.92589}
