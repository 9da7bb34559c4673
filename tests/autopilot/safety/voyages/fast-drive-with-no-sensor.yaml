# The pilot is engaged on a broad reach, before it has learnt that its drive is twice as fast as most.
seed: 900241
duration_s: 24
boat: {carry: 4.446, leeway_deg: 2.722, performance: 0.974, turning: 2.07, turning_lag: 0.761,
  weather_helm_deg: 6.932}
start: {heading_deg: 124.84, lat: -38.628, lon: 96.843, variation_deg: -9.9}
wind: {from_deg: 277.557, speed_kn: 16.249, gustiness: 0.113, shift_sd_deg: 2.827}
sea: {current_kn: 0.95, current_set_deg: 289.736, height_m: 0.852, period_s: 5.161}
instruments: {compass: {hz: 5, sentences: [HDT]}, gps: {hz: 5, sentences: [GGA, VTG]}}
drive: {rate_deg_s: 11.716, end_stop_deg: 34.404, rudder_sensor: false}
crew: {orders: [{at_s: 4, command: engage, mode: wind}]}
