"""Tells sternway from headway on a sailing boat that has lost her GPS or her compass.

A paddle wheel reads the same both ways. But sails that are not drawing cannot start a boat that has
stopped, so whatever way she gathers head to wind is astern. That does not hold under motor.
"""

import cmath
import math

from policies.polar import CLOSE_HAULED
from policies.units import DEGREE, wrap

STOPPED = 0.25
"""A boat that changes from headway to sternway gives at least one reading below this, in m/s."""
CARRIES_S = 6.0
"""A light boat has lost her way after this long head to wind."""
DRAWING = 30 * DEGREE
"""Sails draw once the true wind is this far off the bow."""
GATHERS_WAY = 48 * DEGREE
"""One that is going astern must fall off this far before her sails can drive her ahead."""
WELL_OVER = 10 * DEGREE
SWINGING = 2 * DEGREE
"""A boat that turns by less than this a second says nothing of which way her rudder works."""
ASTERN = 120 * DEGREE
"""No leeway takes her track this far from her heading."""
ASKEW = 60 * DEGREE
"""A track that is further than this from her heading is not plainly headway."""
BLOWN_WITHIN = 100 * DEGREE
"""Only a wind that is within this angle of the bow can blow her astern."""


class SternwayCheck:
    """Remembers whether the boat last stopped head to wind, and so is now going astern."""

    def __init__(self) -> None:
        self._astern = False
        self._drew_at = self._asked_at = 0.0
        self._against = 0.0
        """She was last turning this fast against her rudder."""
        self._backed_at: float | None = None
        """Her track lay this far off the bow when she was found to be going astern."""

    def is_backing(self, track: complex, wind_angle: float | None, by_vane: bool) -> bool:
        """Says whether a GPS track, as ahead + i starboard, is that of a boat going astern.

        `wind_angle` is None where this check does not apply. With `by_vane` her heading is kept
        by the wind, for want of way, and so is out by any shift. The sails then tell instead.
        """
        speed, off_bow = cmath.polar(track)
        if wind_angle is None or abs(wind_angle) > BLOWN_WITHIN or abs(off_bow) < ASKEW:
            self._backed_at = None
            return False
        if speed < STOPPED or not by_vane:
            self._backed_at = None
        elif self._backed_at is None or abs(wrap(off_bow - self._backed_at)) > math.pi / 2:
            self._backed_at = off_bow if abs(wind_angle) < DRAWING else None
        return abs(off_bow) > ASTERN or self._backed_at is not None

    def is_blown_astern(self, t: float, wind_angle: float, rudder: float, yaw_rate: float) -> bool:
        """Guesses for a light boat that has no measure of her speed at all."""
        # A rudder that is meeting a turn slows it. Only in sternway does it make one grow.
        against = -yaw_rate * math.copysign(1.0, rudder) if abs(rudder) > WELL_OVER else 0.0
        grows, self._against = against > self._against > SWINGING, against
        if grows and abs(wind_angle) < GATHERS_WAY:
            self._drew_at = -math.inf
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
