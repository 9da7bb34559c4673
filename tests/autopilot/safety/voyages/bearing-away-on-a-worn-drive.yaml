# Just engaged, she bears away from a beam reach to a run, on a worn drive whose speed is not yet learnt.
boat: {carry: 4.11028, leeway_deg: 4.01384, performance: 1.01821, turning: 2.47998, turning_lag: 0.81254,
  weather_helm_deg: 4.59527}
crew:
  acknowledges_after_s: 3.0
  answer: other-way
  answers_after_s: 13.82389
  gybe: confirm
  orders:
  - {at_s: 3.0, command: engage, mode: route}
  - at_s: 4.04928
    command: set
    settings: {shallow_m: 8.0, watch_minutes: 1.0}
  - {at_s: 40.06878, command: jog, side: starboard}
  - {at_s: 28.5884, command: jog, side: starboard}
  - {at_s: 33.97535, command: jog, side: starboard}
  - {at_s: 35.10463, command: jog, side: starboard}
  - {at_s: 37.19035, command: jog, side: starboard}
drive: {backlash_deg: 4.94458, rate_deg_s: 3.10277, slowing_under_load: 0.0807, stall_current_a: 4.35836}
duration_s: 30
instruments:
  compass:
    hz: 5.0
    sentences: [HDT]
  gps:
    hz: 5.0
    sentences: [GGA, VTG]
marks:
- {east_m: 178.07286, name: run, north_m: 84.2077}
- {east_m: 64.58048, name: reach, north_m: -217.36154}
- {east_m: -241.39415, name: beat, north_m: -275.77793}
- {east_m: 1.22163, name: run, north_m: -244.00103}
- {east_m: 114.64111, name: reach, north_m: -33.41094}
- {east_m: -151.63656, name: beat, north_m: -125.42928}
sea: {current_kn: 0.18252, current_set_deg: 132.99409, height_m: 0.57417, period_s: 4.16095}
seed: 420810
start: {heading_deg: 0.95306, lat: 39.45279, lon: 12.82476, variation_deg: 10.8}
wind: {from_deg: 270.26035, gustiness: 0.09763, shift_sd_deg: 5.25373, speed_kn: 21.01516}
