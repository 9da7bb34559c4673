"""How the instruments err, and how to take that out of a reading."""

import cmath
import math
from itertools import pairwise
from typing import NamedTuple

from policies.polar import side_force
from policies.units import DEGREE, vector, wrap

_UPWASH_ANGLES = tuple(degrees * DEGREE for degrees in (0, 15, 35, 85, 125, 165, 180))
"""The apparent wind angles between which upwash is interpolated.

Upwash is level on a beat and on a run, and fades where the sails change sides.
"""


class Corrections(NamedTuple):
    """The instruments' errors. Except for leeway, each is the reading less the truth."""

    compass: float = 0.0
    deviation_east: float = 0.0
    """This is added to the compass error when heading east, and taken from it when heading west."""
    deviation_north: float = 0.0
    log: float = 0.0
    """The log's error, as a share of the speed."""
    leeway: float = 3.5 * DEGREE
    """The leeway when close-hauled."""
    vane: float = 0.0
    upwash_beat: float = 0.0
    """Upwash widens the wind angle on both tacks. So does a twisting mast, and heel narrows it."""
    upwash_reach: float = 0.0
    upwash_run: float = 0.0

    def compass_error(self, read: float) -> float:
        deviation = self.deviation_east * math.sin(read) + self.deviation_north * math.cos(read)
        return self.compass + deviation

    def speed(self, read: float) -> float:
        return read / (1 + self.log)

    def slip(self, wind_angle: float) -> float:
        """Gives the clockwise angle from the heading to the track through the water."""
        return -self.leeway * side_force(wind_angle)

    def wind(self, read: complex) -> complex:
        """Corrects an apparent wind. It is taken and given off the bow, as ahead + i starboard."""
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
"""The standard deviation of each error on a boat that nobody has calibrated."""
MOST_SDS = 4.5
"""No correction goes beyond this many times `PRIOR_SD`. A larger error must be fixed by hand."""
