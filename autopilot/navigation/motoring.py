"""Advises the heading that holds the leg under motor."""

import cmath
import math

from autopilot.frame.advice import CourseChange, MotorAdvice
from autopilot.frame.estimate import Estimate
from autopilot.navigation.progress import Target
from autopilot.navigation.steadying import (
    CURVE,
    CURVE_S,
    LARGE_TURN,
    LONGEST_NOTICE_S,
    NEW_AIM_TURN,
)
from autopilot.navigation.track import LegLine
from policies.units import DEGREE, blend, clamp, vector, wrap

MOST_CRAB = 60 * DEGREE
"""A current that needs more than this cannot be stemmed, however far she points into it."""
SPEED_S = 8.0
SLOWEST = 0.05


class MotorAdviser:
    """Allows for the current, and gives notice of a large turn."""

    def __init__(self, warning: float) -> None:
        self._warning = warning
        self._t = -math.inf
        self._speed = self._mean_heading = self._heading = 0.0
        self._held_until, self._holding = -math.inf, False

    def give_notice(self, t: float) -> None:
        """Holds the heading until the crew has been told of the turn that a new plan makes."""
        if t - self._t < 1.0 and not self._holding:
            self._held_until = t + min(self._warning, LONGEST_NOTICE_S)

    def advise(
        self, estimate: Estimate, line: LegLine, target: Target, to_aim: complex
    ) -> MotorAdvice:
        dt, self._t = estimate.t - self._t, estimate.t
        speed = max(estimate.likely_speed, 2 * estimate.hull.steerage)
        self._speed += (speed - self._speed) * blend(dt, SPEED_S)
        track = line.track(self._speed)
        across = (estimate.current / vector(track, 1.0)).imag / self._speed
        heading = (track - clamp(math.asin(clamp(across, -1, 1)), -MOST_CRAB, MOST_CRAB)) % math.tau
        coming, wait = wrap(heading - self._heading), self._held_until - estimate.t
        self._holding = wait > 0 and abs(coming) > NEW_AIM_TURN
        if self._holding:
            heading = self._heading
        self._heading = heading
        self._mean_heading += wrap(heading - self._mean_heading) * blend(dt, CURVE_S)

        over_ground = vector(heading, estimate.likely_speed) + estimate.current
        closing = (over_ground / vector(cmath.phase(to_aim), 1.0)).real
        eta = max(abs(to_aim) - target.reached_within, 0.0) / closing if closing > SLOWEST else None
        change = None
        if self._holding:
            change = CourseChange(coming, wait)
        elif abs(curve := wrap(heading - self._mean_heading)) > CURVE:
            change = CourseChange(curve, 0.0)
        elif target.next_leg and eta is not None and eta <= self._warning:
            turn = wrap(cmath.phase(target.next_leg) - track)
            change = CourseChange(turn, eta) if abs(turn) > LARGE_TURN else None
        return MotorAdvice(heading, eta, change, (to_aim, target.reached_within, target.next_leg))
