"""Route mode."""

from typing import Any

from autopilot.frame.advice import Navigation
from autopilot.frame.demand import Demand
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import ModeSpec, Need
from autopilot.frame.turning import Turning
from autopilot.guidance.wind import WindMode
from autopilot.messages import Memory


class RouteMode(WindMode):
    """Sails as navigation advises. Without advice it holds the wind angle that she last had."""

    spec = ModeSpec(
        "route",
        Need.DRIVE | Need.STEERING | Need.NORTH | Need.WIND | Need.POSITION,
        ("wind", "last-wind", "hold"),
        under_sail=True,
        follows_route=True,
        # The crew may be dodging something, so their turn counts and the route waits.
        adjusts_as="wind",
        under_motor="motor-route",
    )

    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        if nav.advice is None:
            return super().demand(estimate, nav, turning)
        self.setpoint.take_over(estimate)
        return Demand.advised_by(nav.advice)

    def save(self, estimate: Estimate) -> dict[str, Any]:
        """The place in the route is all that it needs, and navigation saves that."""
        return {}

    def restore(self, memory: Memory, estimate: Estimate) -> None:
        pass
