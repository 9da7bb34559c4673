# A squall backs 49 degrees in under 3 s, past the stern of a boat whose vane is a second late.
seed: 202174
duration_s: 66
boat: {carry: 4.068, leeway_deg: 3.394, performance: 1.026, turning: 2.024, turning_lag: 0.485,
  weather_helm_deg: 2.03}
start: {heading_deg: 328.773, lat: 34.704, lon: -25.741, variation_deg: -10.6}
wind:
  {from_deg: 25.316, speed_kn: 20.502, gustiness: 0.0695, shift_sd_deg: 2.2,
   changes: [{at_s: 53, over_s: 2.625, gain_kn: 9.433, veer_deg: -48.582}]}
sea: {current_kn: 0.053, current_set_deg: 283.31, height_m: 0.979, period_s: 5.067}
instruments:
  baud: 4800
  compass: {hz: 2, delay_s: 0.2, sentences: [HDG]}
  gps: {delay_s: 0.5, sentences: [RMC]}
  wind: {hz: 1, delay_s: 0.4}
drive: {rate_deg_s: 6.606}
marks: [{north_m: -231.892, east_m: -54.438}, {north_m: -150.603, east_m: 4.402}]
crew: {tack: confirm, orders: [{at_s: 11.2, command: engage, mode: route}]}
