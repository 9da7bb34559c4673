# A cruiser with NMEA 2000, no rudder sensor and no polar. She motors out of a bay for four minutes,
# and then beats round a headland by a forecast, as the tide turns. A ship crosses her way, and later
# the GPS fails for a minute. It needs the `forecast` extra.
duration_s: 2700
sails_on: true
boat: {length_m: 11, polar_known: false, performance: 0.95}
start: {lat: 49, lon: -8, heading_deg: 190, time: 2026-06-21T11:00Z}
wind: {from_deg: 256, shift_sd_deg: 4}
forecast: {file: first-passage.grb2, veered_deg: -5, stronger: 1.05}
instruments: {format: raw}
drive: {rudder_sensor: false, backlash_deg: 1}
spells: [{at_s: 0, for_s: 240, motor_kn: 5}]
marks: [{name: Anchorage, north_m: -200, east_m: -2700}]
arrival_radius_m: 50
coast:
  clearance_m: 100
  islands:
    - [[700, 900], [500, -300], [100, -600], [-650, -1000], [-700, -1250], [0, -1600],
       [500, -2400], [700, -3600], [1500, -3600], [1500, 900]]
ships:
  - {name: NORDIC, north_m: -1300, east_m: -4400, course_deg: 88, speed_kn: 12, length_m: 90}
faults: [{kind: gps-silent, at_s: 950, for_s: 60}]
crew:
  tack: confirm
  gybe: confirm
  emergency: true
  orders:
    - {at_s: 4, command: motoring, "on": true}
    - {at_s: 10, command: engage, mode: heading}
    - {at_s: 240, command: motoring, "on": false}
    - {at_s: 245, command: engage, mode: route}
boat_file:
  traffic: {keep_clear: true, clearance_m: 300}
