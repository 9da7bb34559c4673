# The boat file. With no drive the pilot only advises, so this is safe to start as it is.
length_m: 10
# polar: boat.pol  # Without one, hers is estimated and learnt. This is the demo boat's.
inputs:
  - {port: /dev/ttyUSB0, baud: 4800}  # Better: a name from /dev/autopilot or /dev/serial/by-id.
# drive: {type: pypilot, port: /dev/serial0}  # A Pi's header. On a Pi 5 it is /dev/ttyAMA0.
# route: course.gpx
state_dir: /var/lib/sail-autopilot  # The one place where the service may write.
