"""Tells sternway from headway on a sailing boat that has a paddle wheel and no GPS.

The wheel reads the same both ways. But sails that are not drawing cannot start a boat that has
stopped, so whatever way she gathers head to wind is astern. That does not hold under motor.
"""

from policies.polar import CLOSE_HAULED
from policies.units import DEGREE

STOPPED = 0.25
"""A boat that changes from headway to sternway gives at least one reading below this, in m/s."""
DRAWING = 30 * DEGREE
"""Sails draw once the true wind is this far off the bow."""


class SternwayCheck:
    """Remembers whether the boat last stopped head to wind, and so is now going astern."""

    def __init__(self) -> None:
        self._astern = False

    def signed(self, speed: float, wind_angle: float | None) -> float:
        """Gives the log's speed its sign. `wind_angle` is None where this check does not apply."""
        if wind_angle is None or abs(wind_angle) > CLOSE_HAULED:
            self._astern = False
        elif abs(speed) < STOPPED:
            self._astern = abs(wind_angle) < DRAWING
        return -abs(speed) if self._astern else speed
