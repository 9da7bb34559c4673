# A mile and a half to windward in a shifty breeze, where tactics have room to pay.
seed: 2
start: {heading_deg: 315}
wind: {from_deg: 0, speed_kn: 10, shift_sd_deg: 8}
marks:
  - {name: Windward, north_m: 2800}
