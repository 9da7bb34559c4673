"""Counts broaches: the rudder loses its grip, and the boat rounds up."""

import math

from hil.boat import Boat
from policies.units import DEGREE

LOST_GRIP = 0.5
ROUNDS_UP = 20 * DEGREE
"""It is a broach if she then comes this much nearer the wind."""
WITHIN_S = 10.0
RECOVERS_S = 20.0
"""Whatever follows within this time is part of the same broach."""


class BroachWatch:
    def __init__(self) -> None:
        self.broaches = 0
        self._lost_at = self._broached_at = -math.inf
        self._widest = 0.0

    def follow(self, t: float, boat: Boat) -> None:
        angle = abs(boat.wind_angle)
        if boat.grip < LOST_GRIP:
            self._widest = max(self._widest, angle) if t - self._lost_at < WITHIN_S else angle
            self._lost_at = t
        rounded_up = t - self._lost_at < WITHIN_S and self._widest - angle > ROUNDS_UP
        if rounded_up:
            self.broaches += t - self._broached_at > RECOVERS_S
            self._broached_at, self._lost_at = t, -math.inf
