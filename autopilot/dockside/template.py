"""A first boat file, with every usual setting shown."""

import json
from collections.abc import Sequence

from autopilot.dockside.raspberry_pi import header_port

EXAMPLE_PORT = "/dev/ttyUSB0"

_TEXT = """\
# The boat file. Paths are relative to it. `autopilot check` tries it against the boat.

length_m: {length:g}  # The steering is scaled by it.
# With no polar, one is estimated for this type of boat, and her own is learnt as she sails.
{polar}  # OpenCPN, qtVlm, MaxSea, Expedition or ORC. `autopilot polar` shows it.
boat_type: {kind}  # heavy, cruiser, racer or multihull

# Where the instruments talk: a serial port, tcp://HOST:PORT, udp://:PORT, gpsd://HOST,
# can://can0 or signalk://HOST.
inputs:
{inputs}

# True wind, set and drift, rudder angle and course, for a chart plotter.
# outputs:
#   - {{port: "udp://192.168.1.255:10110"}}

# With no drive the pilot only advises. `autopilot check --rudder` calibrates one.
# drive: {{type: pypilot, port: {header_port}}}
# buttons: [{{device: /dev/input/event0}}]  # A keypad, a radio remote or GPIO buttons.
# imu: {{forward: x}}  # A compass on the pilot's own computer.

# Where to sail: a GPX file, or marks, or the plotter's active waypoint.
{route}
# marks:
#   - {{name: Windward, lat: 50 36.50 N, lon: 1 54.20 W, leave_to: port, distance_m: 20}}
#   - {{name: Finish, lat: 50.6, lon: -1.9}}
# follow_plotter: true
arrival_radius_m: 30

# avoid: [world, shoals.geojson]  # Land and areas to keep out of. `world` is built in.
# clearance_m: 500
# forecast: passage.grb  # It plans by this, or by one that is loaded on the page.

# Ships that send AIS are always warned of. With `keep_clear` the pilot also alters for them.
# traffic: {{keep_clear: true, clearance_m: 500}}

manoeuvres:
  tack: confirm  # auto, confirm or never
  gybe: confirm
  emergency: true  # It may go round unconfirmed to keep off the land or a ship.
response: normal  # economy, normal or performance
hold_track: {holds}  # On a leg that can be fetched, it returns to the line. A racer need not.
gust_response: true  # It feathers or bears away in a gust, to keep within the heel limit.
heel_limit_deg: 25

# alarms: {{command: [aplay, buzzer.wav], max_wind_kn: 35, shallow_m: 3, watch_minutes: 20}}
web: {{listen: "127.0.0.1:8642"}}  # 0.0.0.0:8642 lets phones in, with `autopilot link`.
state_dir: state  # Policies, calibration and recordings.
"""


def boat_file(
    polar: str | None, length: float, ports: Sequence[str], route: str | None, kind: str
) -> str:
    inputs = (
        f"  - {{port: {_quoted(port)}{'' if '://' in port else ', baud: 4800'}}}"
        for port in ports or [EXAMPLE_PORT]
    )
    return _TEXT.format(
        polar=f"polar: {_quoted(polar)}" if polar else "# polar: demo.pol",
        kind=kind,
        holds=json.dumps(kind != "racer"),
        length=length,
        header_port=header_port(),
        inputs="\n".join(inputs),
        route=f"route: {_quoted(route)}" if route else "# route: course.gpx",
    )


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)
