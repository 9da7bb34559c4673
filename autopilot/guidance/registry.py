"""Every mode. A new one is a class in a file of its own, and a line here."""

from autopilot.guidance.apparent import ApparentMode
from autopilot.guidance.heading import HeadingByVane, HeadingMode
from autopilot.guidance.idle import Hold, Manual, Standby
from autopilot.guidance.mode import SteeringMode
from autopilot.guidance.motor_route import MotorRoute
from autopilot.guidance.route import RouteMode
from autopilot.guidance.station import StationMode
from autopilot.guidance.wind import LastWind, WindMode
from autopilot.messages import ENGAGEABLE

MODES: list[type[SteeringMode]] = []


def register(mode: type[SteeringMode]) -> None:
    """Gives every pilot that is made from now on this mode, and lets an order name it."""
    MODES.append(mode)
    spec = mode.spec
    if spec.engaged and spec.shown_as is None and spec.name not in ENGAGEABLE:
        ENGAGEABLE.append(spec.name)


register(Standby)
register(Hold)
register(HeadingMode)
register(HeadingByVane)
register(WindMode)
register(LastWind)
register(ApparentMode)
register(RouteMode)
register(MotorRoute)
register(StationMode)
register(Manual)
