polar: boat.pol
length_m: 10.0
inputs:
- port: /dev/ttyUSB0
  baud: 38400
drive:
  type: pypilot
  port: /dev/ttyAMA0
arrival_radius_m: 30
manoeuvres:
  tack: auto
  gybe: auto
resume: false
route: course.gpx
recording_limit_mb: 0.2
web:
  listen: 127.0.0.1:8642
