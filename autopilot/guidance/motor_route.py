"""Route mode under motor."""

from autopilot.frame.advice import Navigation
from autopilot.frame.demand import Bearing, Demand
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import ModeSpec, Need
from autopilot.frame.turning import Turning
from autopilot.guidance.mode import SteeringMode


class MotorRoute(SteeringMode):
    """Holds the line of the leg, whatever the wind. Without advice it holds her last heading."""

    spec = ModeSpec(
        "motor-route",
        Need.DRIVE | Need.STEERING | Need.NORTH | Need.POSITION,
        ("heading", "heading-by-vane", "hold"),
        follows_route=True,
        shown_as="route",
        adjusts_as="heading",
    )

    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        if nav.motoring is None:
            return Demand(Bearing(self.setpoint.heading(estimate)))
        self.setpoint.take_over(estimate)
        return Demand(Bearing(nav.motoring.heading), None, nav.motoring.course_change)
