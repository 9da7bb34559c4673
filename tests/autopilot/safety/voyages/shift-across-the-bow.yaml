# A shift of 99 degrees in 2.5 s tacks the boat, and looks for some seconds like a slipped vane.
boat: {carry: 3.676, leeway_deg: 4.465, performance: 1.013, polar_known: false, turning: 1.183, turning_lag: 0.42,
  weather_helm_deg: 1.359}
crew:
  answer: misnamed
  answers_after_s: 38.529
  gybe: confirm
  orders:
  - {at_s: 8.4, command: engage, mode: route}
  - at_s: 65.8
    command: set
    settings: {shallow_m: 8.0, watch_minutes: 1.0}
drive: {rate_deg_s: 5.358}
duration_s: 40
instruments:
  baud: 4800
  compass:
    delay_s: 0.2
    hz: 2.0
    sentences: [HDG]
  gps:
    delay_s: 0.5
    sentences: [RMC]
  wind: {delay_s: 0.4, hz: 1.0}
marks:
- {east_m: -5.116, name: beat, north_m: -175.899}
- {east_m: 37.12, name: run, north_m: -15.245}
- {east_m: -155.476, name: reach, north_m: -81.516}
sea: {current_kn: 0.125, current_set_deg: 75.293, height_m: 0.907, period_s: 4.973}
seed: 301432
start: {heading_deg: 286.715, lat: -19.643, lon: 68.66, variation_deg: -5.0}
wind:
  changes:
  - {at_s: 29.1, gain_kn: 4.643, over_s: 2.494, veer_deg: 99.374}
  from_deg: 169.581
  gustiness: 0.058
  shift_sd_deg: 6.948
  speed_kn: 18.379
