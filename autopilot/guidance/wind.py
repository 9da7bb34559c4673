"""Wind mode, and its fallback for when the wind is lost."""

import math
from copy import copy
from typing import Any

from autopilot.frame.advice import Navigation
from autopilot.frame.demand import Bearing, Demand, WindCourse
from autopilot.frame.estimate import Breeze, Estimate
from autopilot.frame.modes import ModeSpec, Need
from autopilot.frame.turning import Turning
from autopilot.guidance.mode import SteeringMode
from autopilot.messages import Memory, RefusedError
from policies.units import DEGREE

LEAST_TURN = 0.5 * DEGREE
"""An order that would change the wind angle by less than this has run into a limit."""


class WindMode(SteeringMode):
    """Holds a true wind angle, on whichever tack the boat is."""

    spec = ModeSpec(
        "wind", Need.DRIVE | Need.STEERING | Need.WIND, ("last-wind", "hold"), under_sail=True
    )

    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        if estimate.breeze is None:
            return Demand(Bearing(self.setpoint.heading(estimate)))
        course = WindCourse.at(self._angle(estimate.breeze), estimate.breeze)
        self.setpoint.hold_heading(course.heading(estimate.tack), estimate)
        return Demand(course)

    def adjust(self, turn: float, estimate: Estimate, entering: bool) -> None:
        trial = copy(self.setpoint)
        if entering:
            trial.take_over(estimate)
        before = trial.angle
        trial.turn(turn, estimate)
        if abs(trial.angle - before) < LEAST_TURN < abs(turn):
            raise RefusedError("Wind mode goes no nearer the wind or a dead run. Use heading mode.")
        super().adjust(turn, estimate, entering)

    def save(self, estimate: Estimate) -> dict[str, Any]:
        return {"wind_angle": self.setpoint.angle}

    def restore(self, memory: Memory, estimate: Estimate) -> None:
        self.setpoint.angle = memory.wind_angle

    def _angle(self, breeze: Breeze) -> float:
        return self.setpoint.angle


class LastWind(WindMode):
    """Sails by the last wind that was measured, which amounts to a fixed heading."""

    spec = ModeSpec(
        "last-wind",
        Need.DRIVE | Need.STEERING | Need.NORTH,
        under_sail=True,
        shown_as="heading",
        adjusts_as="heading",
    )

    _blind_at = -math.inf

    def demand(self, estimate: Estimate, nav: Navigation, turning: Turning) -> Demand:
        """Wind that is measured and yet ruled out is a calm, or has only just come back.

        Either way she holds her heading. A vane that was doubted may have kept her off the old
        wind's course, so that heading is the one that she has when the wind comes back.
        """
        if estimate.wind is None:
            self._blind_at = estimate.t
        if estimate.wind is None or turning.manoeuvre:
            return super().demand(estimate, nav, turning)
        if estimate.t - self._blind_at < 2 * estimate.dt:
            self.setpoint.hold_heading(estimate.heading, estimate)
        return Demand(Bearing(self.setpoint.heading(estimate)))

    def _angle(self, breeze: Breeze) -> float:
        return breeze.safe_unseen(self.setpoint.angle)
