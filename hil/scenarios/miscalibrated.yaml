# Three windward-leeward laps across a tide, with every instrument in error.
start: {heading_deg: 315}
duration_s: 7200
sea: {height_m: 1, period_s: 5, current_set_deg: 70, current_kn: 1}
instruments:
  compass: {error_deg: 4}
  wind: {offset_deg: 5, upwash_deg: 5}
  log: {scale: 1.08}
marks:
  - {name: Windward, north_m: 900}
  - {name: Leeward}
  - {name: Windward, north_m: 900}
  - {name: Leeward}
  - {name: Windward, north_m: 900}
  - {name: Leeward}
