# A race for a crew that steers. She is sailing up to the line on starboard. As soon as the pilot is
# running, the simulator gives it both ends and starts the timer, as a crew would from the page.
seed: 2
duration_s: 2400
sails_on: true
start: {heading_deg: 315}
wind: {from_deg: 0, speed_kn: 10, shift_sd_deg: 7}
marks:
  - {name: Windward, north_m: 1500, east_m: -450, leave_to: port}
  - {name: Finish, north_m: 450, east_m: -450}
crew:
  steers: true
  ashore: true
  orders:
    - {at_s: 1, command: start-line, end: pin, mark: {north_m: 460, east_m: -700}}
    - {at_s: 2, command: start-line, end: boat, mark: {north_m: 440, east_m: -200}}
    - {at_s: 3, command: start-timer, seconds: 180}
