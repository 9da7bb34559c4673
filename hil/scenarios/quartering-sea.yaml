# A run in a strong, gusty wind and a sea that tries to gybe the boat.
seed: 5
start: {heading_deg: 140}
wind: {speed_kn: 24, gustiness: 0.15, shift_sd_deg: 7}
sea: {height_m: 1.8, period_s: 6.5}
marks:
  - {name: Leeward, north_m: -1000}
