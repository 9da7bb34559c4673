"""The guidance stage, which asks the mode in force for its course."""

from autopilot.frame.advice import Navigation
from autopilot.frame.demand import Demand
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import Status
from autopilot.frame.turning import Turning
from autopilot.guidance.registry import MODES
from autopilot.guidance.setpoint import Setpoint


class Guidance:
    """Holds one of each mode, and the setpoint that they share."""

    def __init__(self) -> None:
        self._setpoint = Setpoint()
        self.modes = {mode.spec.name: mode(self._setpoint) for mode in MODES}
        self.specs = [mode.spec for mode in MODES]

    def demand(
        self, status: Status, estimate: Estimate, nav: Navigation, turning: Turning
    ) -> Demand:
        self._setpoint.note_variation(estimate)
        name = status.in_force.name
        demand = self.modes[name].demand(estimate, nav, turning)
        return Demand(demand.course, demand.switch, demand.course_change, status.own_course, name)
