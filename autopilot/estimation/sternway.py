"""Tells sternway from headway on a sailing boat that has lost her GPS or her compass.

A paddle wheel reads the same both ways. But sails that are not drawing cannot start a boat that has
stopped, so whatever way she gathers head to wind is astern. That does not hold under motor.
"""

import math
from enum import Enum, auto

from policies.polar import CLOSE_HAULED
from policies.units import DEGREE

STOPPED = 0.25
"""A boat that changes from headway to sternway gives at least one reading below this, in m/s."""
CARRIES_S = 6.0
"""A light boat has lost her way after this long head to wind."""
LUFFING = 25 * DEGREE
"""No sail draws this near the true wind, even allowing for the vane's error."""
DRAWING = 30 * DEGREE
"""Sails draw once the true wind is this far off the bow."""
GATHERS_WAY = 48 * DEGREE
"""One that is going astern must fall off this far before her sails can drive her ahead."""
WELL_OVER = 10 * DEGREE
SWINGING = 2 * DEGREE
"""A boat that turns by less than this a second says nothing of which way her rudder works."""
ASTERN = 120 * DEGREE
"""No leeway takes her track this far from her heading."""
BLOWN_WITHIN = 100 * DEGREE
"""Only a wind that is within this angle of the bow can blow her astern."""
DRIVES = 80 * DEGREE
"""A wind that is further than this off the bow cannot add to her sternway, even if sails flog."""
GATHERED = 0.25
"""A GPS speed that has grown by this many m/s has really done so."""


class Way(Enum):
    AHEAD = auto()
    ASTERN = auto()


def is_sternway(track_off_bow: float, wind_angle: float) -> bool:
    """Says whether a track that disagrees with the heading is explained by her going astern."""
    return abs(track_off_bow) > ASTERN and abs(wind_angle) < BLOWN_WITHIN


class GatheringCheck:
    """Tells which way a boat is going from the way that she gathers, with no need of a heading.

    Her speed grows only toward where the wind pushes her, and the vane shows which end that is.
    """

    def __init__(self) -> None:
        self._pushed: Way | None = None
        self._slowest = math.inf

    def way(self, speed: float, wind_angle: float) -> Way | None:
        """Takes each speed, which has no sign, and gives None while there is no telling."""
        off_wind = abs(wind_angle)
        pushed = Way.ASTERN if off_wind < LUFFING else Way.AHEAD if off_wind > DRIVES else None
        self._slowest = min(self._slowest, speed) if pushed is self._pushed else speed
        self._pushed = pushed
        return pushed if speed > self._slowest + GATHERED else None


class SternwayCheck:
    """Remembers whether the boat last stopped head to wind, and so is now going astern."""

    def __init__(self) -> None:
        self._astern = False
        self._drew_at = self._asked_at = 0.0
        self._against = 0.0
        """She was last turning this fast against her rudder."""

    def is_blown_astern(self, t: float, wind_angle: float, rudder: float, yaw_rate: float) -> bool:
        """Guesses for a light boat that has no measure of her speed at all."""
        # Only in sternway does a turn grow against the rudder, and only in headway with it.
        against = -yaw_rate * math.copysign(1.0, rudder) if abs(rudder) > WELL_OVER else 0.0
        before, self._against = self._against, against
        if against > before > SWINGING and abs(wind_angle) < GATHERS_WAY:
            self._drew_at = -math.inf
        elif against < before < -SWINGING and abs(wind_angle) > LUFFING:
            self._drew_at = t
        draws_at = GATHERS_WAY if t - self._drew_at > CARRIES_S else DRAWING
        if abs(wind_angle) > draws_at or t - self._asked_at > CARRIES_S:
            self._drew_at = t
        self._asked_at = t
        return t - self._drew_at > CARRIES_S

    def signed(self, speed: float, wind_angle: float | None) -> float:
        """Gives the log's speed its sign. `wind_angle` is None where this check does not apply."""
        if wind_angle is None or abs(wind_angle) > CLOSE_HAULED:
            self._astern = False
        elif abs(speed) < STOPPED:
            self._astern = abs(wind_angle) < DRAWING
        return -abs(speed) if self._astern else speed
