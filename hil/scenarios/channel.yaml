# Short tacks up a channel 260 m wide, against a knot of current, and then round a bend.
duration_s: 2400
start: {heading_deg: 315}
sea: {height_m: 0.2, current_set_deg: 180, current_kn: 1}
marks:
  - {name: Harbour, north_m: 1050, east_m: 450}
coast:
  islands:
    - [[-500, -130], [1180, -130], [1180, 900], [1800, 900], [1800, -900], [-500, -900]]
    - [[-500, 130], [920, 130], [920, 900], [-500, 900]]
