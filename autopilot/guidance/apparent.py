"""Apparent wind mode."""

import math
from typing import Any

from autopilot.frame.advice import Navigation
from autopilot.frame.demand import Demand
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import ModeSpec, Need
from autopilot.frame.turning import Turning
from autopilot.guidance.wind import LEAST_TURN, WindMode
from autopilot.messages import Memory, RefusedError
from policies.units import DEGREE, blend, clamp

SPEEDS_S = 5.0
"""The boat's speed over the wind's is averaged over this long, so that each wave is let pass."""
SAME_ANGLE = 2 * DEGREE
"""A boat that outruns the wind has two true angles for one apparent. Only the closer is steered."""


class ApparentMode(WindMode):
    """Holds an apparent wind angle, by way of the true one that gives it at this speed.

    So it has the same margins from a tack and a gybe as wind mode, and the same fallbacks.
    """

    spec = ModeSpec(
        "apparent", Need.DRIVE | Need.STEERING | Need.WIND, ("last-wind", "hold"), under_sail=True
    )

    _apparent = math.pi / 2
    _pace = 0.0
    """This is the boat's speed over the true wind's."""

    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        # The way that she loses in going round says nothing of the angle to take up after it.
        if estimate.wind and not turning.manoeuvre:
            self._pace += (_pace(estimate) - self._pace) * blend(estimate.dt, SPEEDS_S)
            self.setpoint.angle = self._true_for(self._apparent)
        return super().demand(estimate, nav, turning)

    def enter(self, estimate: Estimate) -> None:
        """Raises RefusedError."""
        pace, angle = _pace(estimate), abs(estimate.wind_angle or 0.0)
        if abs(_true_for(_apparent_for(angle, pace), pace) - angle) > SAME_ANGLE:
            raise RefusedError("Cannot engage apparent mode: the boat is outrunning the wind.")
        super().enter(estimate)
        self._pace = pace
        self._apparent = self._apparent_for(self.setpoint.angle)

    def adjust(self, turn: float, estimate: Estimate, entering: bool) -> None:
        """The order is in degrees of apparent wind."""
        if entering:
            self.enter(estimate)
        if not (breeze := estimate.breeze):
            return
        before = self._apparent_for(breeze.sailable(self.setpoint.angle))
        angle = breeze.sailable(self._true_for(clamp(before - estimate.tack * turn, 0.0, math.pi)))
        if abs(angle - breeze.sailable(self.setpoint.angle)) < LEAST_TURN < abs(turn):
            raise RefusedError(
                "Apparent mode goes no nearer the wind or a dead run. Use heading mode."
            )
        self.setpoint.angle, self._apparent = angle, self._apparent_for(angle)

    def save(self, estimate: Estimate) -> dict[str, Any]:
        return {"wind_angle": self._apparent}

    def restore(self, memory: Memory, estimate: Estimate) -> None:
        self._apparent = memory.wind_angle
        self.setpoint.angle = self._true_for(self._apparent)

    def _true_for(self, apparent: float) -> float:
        return _true_for(apparent, self._pace)

    def _apparent_for(self, true: float) -> float:
        return _apparent_for(true, self._pace)


def _true_for(apparent: float, pace: float) -> float:
    return apparent + math.asin(clamp(pace * math.sin(apparent), -1.0, 1.0))


def _apparent_for(true: float, pace: float) -> float:
    return math.atan2(math.sin(true), math.cos(true) + pace)


def _pace(estimate: Estimate) -> float:
    wind = estimate.wind or estimate.breeze
    return max(estimate.likely_speed, 0.0) / max(wind.speed, 0.5) if wind else 0.0
