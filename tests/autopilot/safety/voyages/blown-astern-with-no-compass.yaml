# A jammed winch stops her as the compass falls silent, so the GPS's course is that of her stern.
arrival_radius_m: 8.0
boat: {carry: 2.888, leeway_deg: 5.767, length_m: 1.5, performance: 0.882, turning: 1.683, turning_lag: 0.565,
  weather_helm_deg: 5.805}
boat_file:
  failsafe:
    home: {lat: 10.391, lon: -140.2}
    lost_contact: {action: carry-on, after_s: 10}
  station_at_end: true
crew:
  answers_after_s: 30.0
  orders:
  - {at_s: 11.0, command: engage, mode: route}
  tack: never
drive: {rate_deg_s: 120.0, type: maestro}
duration_s: 110
faults:
- {at_s: 72.7, for_s: 200.0, kind: compass-silent}
- {at_s: 68.2, for_s: 3.0, kind: sheet-silent}
- {at_s: 64.3, for_s: 40.0, kind: winch-jammed}
instruments:
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: empty}
marks:
- {east_m: 52.242, north_m: 17.664}
- {east_m: 8.795, north_m: 29.08}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 46.5, for_s: 1.0, rudder: -0.3, sheet: 0.666}
sails_on: true
sea: {current_kn: 0.18, current_set_deg: 289.104, height_m: 0.06, period_s: 1.523}
seed: 6195
start: {heading_deg: 116.46, lat: 10.391, lon: -140.2, variation_deg: 9.1}
winch: {own_port: true, rig: wing, travel_s: 2.733}
wind: {from_deg: 240.454, gustiness: 0.113, shift_sd_deg: 3.183, shift_time_s: 65.68, speed_kn: 11.055}
