# She is handed back head to wind in a failed tack, and a new one is confirmed as her bow falls past it.
arrival_radius_m: 8.0
boat: {carry: 2.99731, leeway_deg: 4.43986, length_m: 1.5, performance: 0.8993, turning: 2.34194, turning_lag: 0.30444,
  weather_helm_deg: 5.25205}
boat_file:
  failsafe:
    home: {lat: -13.02025, lon: -53.04713}
  station_at_end: true
crew:
  orders:
  - {at_s: 9.8, command: engage, mode: route}
  resume: true
  tack: confirm
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 65
faults:
- {at_s: 21.1, for_s: 200.0, kind: log-frozen}
- {at_s: 58.9, for_s: 3.0, kind: winch-jammed}
- {at_s: 55.6, for_s: 3.0, kind: radio-silent}
instruments:
  compass:
    sentences: [HDM]
  gps:
    hz: 5.0
    sentences: [RMC]
  log: {hz: 0.0}
  wind: {hz: 5.0, speed: empty}
marks:
- {east_m: 36.61247, north_m: -40.73413}
- {east_m: 38.17854, north_m: -87.62003}
- {east_m: -10.74418, north_m: -95.66132}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 42.8, for_s: 1.0, rudder: 1.0, sheet: 0.32293}
sails_on: true
sea: {current_kn: 0.15974, current_set_deg: 178.8012, height_m: 0.16145, period_s: 2.35767}
seed: 811251
start: {heading_deg: 219.20642, lat: -13.02005, lon: -53.04682, variation_deg: -20.3}
winch: {travel_s: 4.52126}
wind:
  changes:
  - {at_s: 27.61878, gain_kn: 6.21379, over_s: 5.40658, veer_deg: 30.14766}
  from_deg: 124.59842
  gustiness: 0.09509
  shift_sd_deg: 6.43542
  shift_time_s: 80.77672
  speed_kn: 13.78621
