# She falls off her course while the winch is silent, and swings back 34 degrees when it answers.
arrival_radius_m: 8.0
boat: {carry: 4.361, leeway_deg: 3.155, length_m: 2.0, performance: 0.881, turning: 1.896, turning_lag: 0.684,
  weather_helm_deg: 2.824}
boat_file:
  failsafe:
    home: {lat: -35.491, lon: -155.755}
    lost_contact: {action: carry-on, after_s: 10}
  station_at_end: true
crew:
  answers_after_s: 30.0
  orders:
  - {at_s: 4.807, command: engage, mode: route}
  resume: true
  tack: confirm
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 75
faults:
- {at_s: 31.6, for_s: 15.0, kind: sheet-silent}
- {at_s: 78.674, for_s: 40.0, kind: winch-jammed}
instruments:
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: empty}
marks:
- {east_m: -55.41, north_m: 20.486}
- {east_m: -12.885, north_m: 15.431}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 2.0, for_s: 4.0, rudder: 0.3, sheet: 0.153}
sails_on: true
sea: {current_kn: 0.052, current_set_deg: 9.092, height_m: 0.099, period_s: 1.848}
seed: 4218
start: {heading_deg: 111.457, lat: -35.491, lon: -155.754, variation_deg: 20.6}
winch: {travel_s: 4.038, type: pwm}
wind: {from_deg: 211.096, gustiness: 0.056, shift_sd_deg: 3.215, shift_time_s: 177.95, speed_kn: 14.499}
