# Everything at once: a beat past an island, two roundings and a run home, across a tide and a sea,
# with every instrument in error and a minute without GPS. Give `wind.trace` for a recorded day.
duration_s: 2400
start: {heading_deg: 290}
wind: {speed_kn: 13, shift_sd_deg: 6}
sea: {height_m: 0.8, period_s: 5, current_set_deg: 80, current_kn: 0.7}
instruments:
  compass: {error_deg: 3}
  wind: {offset_deg: 4, upwash_deg: 4}
  log: {scale: 1.06}
marks:
  - {name: Windward, north_m: 750, east_m: -100, leave_to: port}
  - {name: Wing, north_m: 560, east_m: -480, leave_to: port}
  - {name: Finish, north_m: 100, east_m: -250}
coast:
  islands:
    - [[300, -130], [330, -30], [420, -50], [440, -140], [370, -190]]
faults:
  - {kind: gps-silent, at_s: 240, for_s: 60}
