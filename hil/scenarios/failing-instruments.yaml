# One instrument after another fails on a reach, and comes back.
seed: 3
start: {heading_deg: 90}
marks:
  - {name: Fairway, east_m: 1300}
faults:
  - {kind: log-frozen, at_s: 30, for_s: 80}
  - {kind: compass-jumped, at_s: 120, for_s: 40}
  - {kind: gps-silent, at_s: 180, for_s: 50}
  - {kind: wind-silent, at_s: 250, for_s: 30}
  - {kind: drive-rebooted, at_s: 300, for_s: 0.3}
