"""A hand on the tiller that knows the boat and feels exactly how it moves."""

import math

from hil.boat import HELM_STATED_AT, Boat
from hil.scenario import Hull
from policies.units import DEGREE, blend, clamp

MOST_RUDDER = 25 * DEGREE
GAIN = 1.2
FEEL_S = 2.0
"""The hand holds the weather helm of the mean heel, and lets each roll pass."""


class Hand:
    def __init__(self, hull: Hull) -> None:
        self._hull = hull
        self._heel = 0.0

    def rudder(self, dt: float, turn: float, boat: Boat, rate: float) -> float:
        """Returns the rudder angle for a turn to starboard, with a rudder that moves at `rate`."""
        hull, speed = self._hull, max(abs(boat.speed), 0.5)
        self._heel += (boat.heel - self._heel) * blend(dt, FEEL_S)
        miss = turn - boat.yaw_rate * (0.3 + hull.turning_lag * hull.length_m / speed)
        recoverable = math.sqrt(2 * rate * abs(miss) * hull.length_m / (hull.turning * speed))
        most = min(recoverable, MOST_RUDDER)
        helm = hull.weather_helm_deg * DEGREE * self._heel / HELM_STATED_AT
        return math.copysign(1.0, boat.speed) * clamp(GAIN * miss, -most, most) + helm
