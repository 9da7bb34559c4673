"""The modes that steer no course."""

from autopilot.frame.advice import Navigation
from autopilot.frame.demand import Demand, Rudder
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import MANUAL, STANDBY, ModeSpec, Need
from autopilot.frame.turning import Turning
from autopilot.guidance.mode import SteeringMode


class Standby(SteeringMode):
    """The drive is released."""

    spec = STANDBY
    _DEMAND = Demand(Rudder.FREE)

    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        return self._DEMAND


class Hold(SteeringMode):
    """The rudder is held still, since there is nothing to steer by. It is the last fallback."""

    spec = ModeSpec("hold", Need.DRIVE, shown_as="heading")

    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        return Demand(Rudder.HELD)


class Manual(SteeringMode):
    """Somebody has taken the boat over, by radio or by repeated orders."""

    spec = MANUAL

    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        return Demand(Rudder.MANUAL)
