# Head to wind and going astern, with the mark to windward.
seed: 4
start: {heading_deg: 3, speed_kn: -1}
wind: {speed_kn: 15}
marks:
  - {name: Windward, north_m: 200}
