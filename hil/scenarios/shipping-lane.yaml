# A beat across a shipping lane, with a ship each way, one at anchor and a buoy.
duration_s: 3000
start: {heading_deg: 315}
marks:
  - {name: Far side, north_m: 2600, east_m: -300}
ships:
  - {name: NORTHERN STAR, north_m: 1150, east_m: -4900, course_deg: 90, speed_kn: 16, length_m: 190}
  - {name: CAP FERRAT, north_m: 1900, east_m: 6200, course_deg: 270, speed_kn: 12, length_m: 110}
  - {name: MARY ANN, kind: class-b, north_m: -300, east_m: -900, course_deg: 200, speed_kn: 5}
  - {name: ATLAS, north_m: 300, east_m: 700, course_deg: 10, length_m: 140, moored: true}
  - {name: MID CHANNEL, kind: aid, north_m: 1520, east_m: 500, length_m: 4}
boat_file:
  traffic: {keep_clear: true}
