# A squall gybes her while the host is dead, and leaves her too near a dead run to resume at once.
arrival_radius_m: 8.0
boat: {carry: 2.56373, leeway_deg: 4.8885, length_m: 2.0, performance: 1.01209, turning: 1.31971, turning_lag: 0.6959,
  weather_helm_deg: 4.82231}
boat_file:
  failsafe:
    home: {lat: -52.47826, lon: 54.44807}
    lost_contact: {action: home, after_s: 10}
    low_battery: {action: home, volts: 11.5}
  station_at_end: true
crew:
  answers_after_s: 30.0
  gybe: confirm
  orders:
  - {at_s: 9.1, command: engage, mode: station}
  resume: true
drive: {rate_deg_s: 120.0, type: pwm}
duration_s: 100
faults:
- {at_s: 48.7, for_s: 40.0, kind: host-dead}
- {at_s: 87.5, for_s: 15.0, kind: radio-silent}
- {at_s: 71.8, for_s: 200.0, kind: sheet-silent}
instruments:
  battery: {falls_v_h: 34.61538, hz: 1.0, volts: 12.0}
  compass:
    sentences: [HDM]
  gps:
    sentences: [RMC]
  heel: {hz: 5.0}
  log: {hz: 0.0}
  wind: {hz: 5.0}
marks:
- {east_m: -31.34365, north_m: 32.73593}
- {east_m: 0.56815, north_m: 11.51021}
radio:
  heartbeat_s: 2.0
  spells:
  - {at_s: 85.5, for_s: 12.0, rudder: -0.3, sheet: 0.81021}
  - {at_s: 76.3, for_s: 4.0, rudder: -0.3}
sails_on: true
sea: {current_kn: 0.21177, current_set_deg: 139.0934, height_m: 0.13882, period_s: 2.20084}
seed: 814344
start: {heading_deg: 188.90913, lat: -52.47838, lon: 54.44862, variation_deg: -56.8}
winch: {rig: wing, travel_s: 4.11162}
wind:
  changes:
  - {at_s: 42.33968, gain_kn: 5.29374, over_s: 12.34382, veer_deg: -85.11416}
  from_deg: 60.6872
  gustiness: 0.12912
  shift_sd_deg: 5.87133
  shift_time_s: 68.93113
  speed_kn: 14.70626
