# The demo: a beat and a run in a shifting breeze, across a tide.
seed: 1
start: {heading_deg: 315, variation_deg: 0.8}
wind: {from_deg: 0, speed_kn: 12, shift_sd_deg: 5}
sea: {height_m: 0.5, current_set_deg: 80, current_kn: 0.4}
marks:
  - {name: Windward, north_m: 500}
  - {name: Leeward, north_m: 0}
