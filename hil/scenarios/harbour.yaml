# Short legs round a breakwater, where the turning circle matters.
duration_s: 900
start: {heading_deg: 315}
sea: {height_m: 0.1}
arrival_radius_m: 15
marks:
  - {name: Entrance, north_m: 150, east_m: -130}
  - {name: Basin, north_m: 200, east_m: 70}
  - {name: Fairway, north_m: 60, east_m: -110}
coast:
  clearance_m: 25
  islands:
    - [[100, -60], [108, -60], [108, 300], [330, 300], [330, -300], [500, -300], [500, 500], [100, 500]]
