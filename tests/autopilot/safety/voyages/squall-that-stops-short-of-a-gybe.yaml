# A squall takes the wind 7 degrees past the stern, and then it comes back. The boom never goes over.
boat: {carry: 4.39637, leeway_deg: 4.79972, length_m: 7.0, performance: 0.94321, turning: 2.25343, turning_lag: 0.52444,
  weather_helm_deg: 6.90896}
crew:
  answer: named
  answers_after_s: 30.42529
  gybe: confirm
  orders:
  - {at_s: 10.0, command: engage, mode: route}
  - at_s: 84.9
    command: set
    settings: {hold_track: true}
  - at_s: 1.0
    command: set
    settings: {gust_response: true, heel_limit_deg: 20.0}
drive: {backlash_deg: 0.76913, rate_deg_s: 5.98108, slowing_under_load: 0.15701, stall_current_a: 10.69101}
duration_s: 66
faults:
- {at_s: 49.2, for_s: 15.0, kind: log-silent}
instruments:
  compass:
    sentences: [HDM]
  wind:
    hz: 1.0
    sentences: [VWR]
marks:
- {east_m: 88.33368, name: run, north_m: -198.84966}
- {east_m: -135.00477, name: beat, north_m: -76.7447}
- {east_m: 60.35105, name: reach, north_m: -25.60186}
- {east_m: 234.77657, name: run, north_m: -144.46314}
- {east_m: 99.86419, name: beat, north_m: 101.14102}
- {east_m: -32.30689, name: reach, north_m: 60.62103}
sea: {current_kn: 0.56387, current_set_deg: 68.68764, height_m: 0.67869, period_s: 3.90069}
seed: 330485
start: {heading_deg: 250.12821, lat: -43.12728, lon: -111.84596, variation_deg: 15.3}
wind:
  changes:
  - {at_s: 49.8, gain_kn: 16.32741, over_s: 2.75604, veer_deg: 31.82643}
  from_deg: 328.45711
  gustiness: 0.09535
  shift_sd_deg: 5.01983
  speed_kn: 13.23397
