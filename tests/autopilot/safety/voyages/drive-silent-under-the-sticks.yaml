# The drive falls silent while somebody has the sticks.
arrival_radius_m: 8.0
boat: {carry: 4.3318, leeway_deg: 3.40819, length_m: 2.0, performance: 0.95193, turning: 2.11533, turning_lag: 0.59321,
  weather_helm_deg: 3.8227}
boat_file:
  failsafe:
    home: {lat: 54.5975, lon: 147.71055}
    low_battery: {action: carry-on, volts: 11.5}
  station_at_end: true
crew:
  answers_after_s: 10.0
  confirms: false
  orders:
  - {at_s: 7.9, command: engage, mode: wind}
  tack: confirm
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 70
faults:
- {at_s: 49.9, for_s: 200.0, kind: drive-silent}
- {at_s: 64.4, for_s: 15.0, kind: sheet-silent}
instruments:
  battery: {falls_v_h: 23.07692, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  heel: {hz: 5.0}
  log: {hz: 0.0}
  wind: {hz: 5.0}
marks:
- {east_m: 50.72709, north_m: 20.41995}
- {east_m: 80.06722, north_m: 22.84106}
radio:
  spells:
  - {at_s: 44.1, for_s: 30.0, rudder: 0.3}
  - {at_s: 2.0, for_s: 12.0}
sails_on: true
sea: {current_kn: 0.27596, current_set_deg: 59.78643, height_m: 0.06056, period_s: 1.63593}
seed: 350975
start: {heading_deg: 75.10743, lat: 54.59782, lon: 147.71028, variation_deg: -11.5}
winch: {travel_s: 4.95156, type: pwm}
wind: {from_deg: 126.12632, gustiness: 0.11794, shift_sd_deg: 4.44696, shift_time_s: 72.40996, speed_kn: 11.43878}
