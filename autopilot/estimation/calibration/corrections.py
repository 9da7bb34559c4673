"""How the instruments err, and how to take that out of a reading."""

import cmath
import math
from itertools import pairwise
from typing import NamedTuple

from policies.polar import side_force
from policies.units import DEGREE, vector, wrap

_UPWASH_ANGLES = tuple(degrees * DEGREE for degrees in (0, 15, 35, 85, 125, 165, 180))
"""Apparent. Upwash is level on a beat and on a run, and fades where the sails change sides."""


class Corrections(NamedTuple):
    """But for leeway, each is what the instrument reads less the truth."""

    compass: float = 0.0
    deviation_east: float = 0.0
    """Added to the compass error on east, and taken from it on west."""
    deviation_north: float = 0.0
    log: float = 0.0
    """As a share of the speed."""
    leeway: float = 3.5 * DEGREE
    """When close-hauled."""
    vane: float = 0.0
    upwash_beat: float = 0.0
    """It widens the angle on both tacks. So does a twisting mast, and heel narrows it."""
    upwash_reach: float = 0.0
    upwash_run: float = 0.0

    def compass_error(self, read: float) -> float:
        deviation = self.deviation_east * math.sin(read) + self.deviation_north * math.cos(read)
        return self.compass + deviation

    def speed(self, read: float) -> float:
        return read / (1 + self.log)

    def slip(self, wind_angle: float) -> float:
        """From the heading to the track through the water, clockwise."""
        return -self.leeway * side_force(wind_angle)

    def wind(self, read: complex) -> complex:
        """Both are off the bow, as ahead + i starboard."""
        angle = wrap(cmath.phase(read) - self.vane)
        upwash = math.copysign(1.0, angle) * self._upwash(abs(angle))
        return vector(angle - upwash, abs(read))

    def _upwash(self, angle: float) -> float:
        beat, run = self.upwash_beat, self.upwash_run
        sizes = (0.0, beat, beat, self.upwash_reach, run, run, 0.0)
        for (near, first), (far, last) in pairwise(zip(_UPWASH_ANGLES, sizes, strict=True)):
            if angle <= far:
                return first + (last - first) * (angle - near) / (far - near)
        return 0.0


PRIOR_SD = Corrections(
    compass=6 * DEGREE,
    deviation_east=2 * DEGREE,
    deviation_north=2 * DEGREE,
    log=0.08,
    leeway=2.5 * DEGREE,
    vane=6 * DEGREE,
    upwash_beat=5 * DEGREE,
    upwash_reach=4 * DEGREE,
    upwash_run=5 * DEGREE,
)
"""How far out the instruments of a boat that nobody has calibrated may be."""
MOST_SDS = 4.5
"""No correction goes beyond this many of those. A larger error needs a spanner."""
