# A 2 m robot boat with a servo and no speed log, round a triangle.
seed: 2
boat: {length_m: 2, turning: 1.6, turning_lag: 0.4, carry: 3, leeway_deg: 5}
start: {lat: -41.25, lon: 174.85, heading_deg: 100, variation_deg: 23}
wind: {from_deg: 170, speed_kn: 11, shift_sd_deg: 6, shift_time_s: 90}
sea: {height_m: 0.15, period_s: 2.2, current_set_deg: 300, current_kn: 0.15}
instruments:
  gps: {hz: 5, sentences: [RMC]}
  compass: {sentences: [HDM]}
  wind: {hz: 5}
  log: {hz: 0}
drive: {type: maestro, rate_deg_s: 120}
arrival_radius_m: 8
crew: {resume: true}
marks:
  - {name: Windward, north_m: -120, east_m: 20}
  - {name: Wing, north_m: -50, east_m: 90}
  - {name: Leeward, north_m: 40, east_m: 60}
