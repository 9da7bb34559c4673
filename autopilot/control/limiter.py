"""The last word on the rudder order: finite, and within its angle and rate."""

import math

from autopilot.messages import TICK_S
from policies.units import clamp


class RudderLimiter:
    def __init__(self, most: float, fastest: float) -> None:
        self._most, self._fastest = most, fastest
        self.order = 0.0

    def follow(self, rudder: float) -> None:
        """Tracks the real rudder while nothing is ordered, so that engaging gives no jolt."""
        self.order = clamp(rudder, -self._most, self._most)

    def limit(self, dt: float, wanted: float) -> float:
        if math.isfinite(wanted):
            step = self._fastest * min(dt, 2 * TICK_S)
            wanted = clamp(wanted, -self._most, self._most)
            self.order = clamp(wanted, self.order - step, self.order + step)
        return self.order
