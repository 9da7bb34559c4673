# A 2 m robot boat with a vane, a GPS, a compass and a winch. She races round a triangle, and is
# taken over by radio on the way. She holds station at the finish, and then surveys a square.
# When the radio fails she sails home, and waits there.
seed: 2
duration_s: 1200
sails_on: true
boat: {length_m: 2, turning: 1.6, turning_lag: 0.4, carry: 3, leeway_deg: 5}
start: {lat: -41.25, lon: 174.85, heading_deg: 100, variation_deg: 23}
wind: {from_deg: 170, speed_kn: 11, shift_sd_deg: 6, shift_time_s: 90}
sea: {height_m: 0.15, period_s: 2.2, current_set_deg: 300, current_kn: 0.15}
instruments:
  gps: {hz: 5, sentences: [RMC]}
  compass: {sentences: [HDM]}
  wind: {hz: 5, speed: empty}
  log: {hz: 0}
  battery: {hz: 1}
drive: {type: maestro, rate_deg_s: 120}
winch: {travel_s: 3}
arrival_radius_m: 8
marks:
  - {name: Windward, north_m: -120, east_m: 20}
  - {name: Wing, north_m: -50, east_m: 90}
  - {name: Leeward, north_m: 40, east_m: 60}
radio:
  heartbeat_s: 5
  spells: [{at_s: 40, for_s: 6, rudder: -0.2, sheet: 0.5}]
crew:
  resume: true
  ashore: true
  orders:
    - {at_s: 5, command: engage, mode: route}
    - at_s: 540
      command: survey
      lane_m: 4
      area:
        - {north_m: 30, east_m: 70}
        - {north_m: 30, east_m: 100}
        - {north_m: 10, east_m: 100}
        - {north_m: 10, east_m: 70}
    - {at_s: 541, command: engage, mode: route}
faults: [{kind: radio-silent, at_s: 960}]
boat_file:
  anemometer: false
  station_at_end: true
  failsafe:
    home: {lat: -41.25, lon: 174.85}
    lost_contact: {after_s: 30, action: home}
    low_battery: {volts: 11.5, action: home}
