"""A boat's speed through the water at every wind angle and wind speed."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from policies.axes import either_side, locate
from policies.units import DEGREE, KNOT, clamp

CLOSEST_ANGLE = 30 * DEGREE
"""No boat sails closer than this, whatever speeds its table lists there."""
CLOSEST_BEAT = 35 * DEGREE
"""No boat's best upwind angle is closer than this. A table that says so was not measured."""
DEEPEST_ANGLE = 160 * DEGREE
"""The pilot chooses no course nearer a dead run: a wave and a shift together would gybe it."""
PINCH = 3 * DEGREE
"""A boat may point this far above its best upwind angle, to squeeze round a mark."""
CLOSE_HAULED = 45 * DEGREE
LIGHTEST_CURVE = 3 * KNOT
"""Polars say nothing useful about the best angles in less wind than this."""
WIDEST_LIMITS = CLOSEST_BEAT, DEEPEST_ANGLE


@dataclass(frozen=True)
class SpeedCurve:
    """Boat speed against wind angle, in one wind speed."""

    wind_speed: float
    angles: NDArray[np.float64]
    speeds: NDArray[np.float64]
    limits: tuple[float, float] = WIDEST_LIMITS
    """These are the closest and the deepest wind angles that may be chosen."""

    def speed(self, wind_angle: float) -> float:
        return float(np.interp(abs(wind_angle), self.angles, self.speeds))

    @cached_property
    def beat(self) -> float:
        """The wind angle that makes most ground to windward."""
        return float(self._sailing_angles[np.argmax(self._made_good)])

    @cached_property
    def run(self) -> float:
        """The wind angle, clear of a dead run, that makes most ground to leeward."""
        return float(self._sailing_angles[np.argmin(self._made_good)])

    @cached_property
    def slowest_vmg(self) -> float:
        """The best speed made good upwind or downwind, whichever is less."""
        return min(abs(self.speed(angle) * math.cos(angle)) for angle in (self.beat, self.run))

    @cached_property
    def no_go(self) -> float:
        """The edge of the no-go zone."""
        if self.limits[0] > CLOSEST_BEAT:
            return max(self.beat - PINCH, self.limits[0])
        return self.beat - PINCH if self.beat > CLOSEST_BEAT else self.beat

    def sailable(self, step: float) -> tuple[tuple[float, ...], tuple[float, ...]]:
        """The multiples of an angle that the pilot may choose, and the speed at each."""
        first, last = math.ceil(self.no_go / step - 1e-6), math.floor(self.limits[1] / step + 1e-6)
        angles = tuple(step * count for count in range(first, last + 1))
        return angles, tuple(np.interp(angles, self.angles, self.speeds).tolist())

    @property
    def _made_good(self) -> NDArray[np.float64]:
        angles = self._sailing_angles
        return np.interp(angles, self.angles, self.speeds) * np.cos(angles)

    @cached_property
    def _sailing_angles(self) -> NDArray[np.float64]:
        closest, deepest = (round(limit / DEGREE) for limit in self.limits)
        return np.array([degrees * DEGREE for degrees in range(closest, deepest + 1)])


@dataclass(frozen=True)
class Polar:
    """A table of speeds, read by linear interpolation.

    Angles rise from 0 to pi and wind speeds from 0. Above the last wind speed, its column holds.
    """

    angles: tuple[float, ...]
    wind_speeds: tuple[float, ...]
    speeds: tuple[tuple[float, ...], ...]
    """The table has a row for each angle, and a column for each wind speed."""
    notes: tuple[str, ...] = ()
    """Messages for the user about what the file's reader had to fill in."""
    suspects: tuple[tuple[float, float], ...] = ()
    """The angle and wind speed of each cell that looks wrong."""
    limits: tuple[float, float] = WIDEST_LIMITS
    """These are the closest and the deepest wind angles that the crew will accept."""

    def __hash__(self) -> int:
        """Hashes the axes alone, which is enough and is quick."""
        return hash((self.angles, self.wind_speeds))

    def speed(self, wind_angle: float, wind_speed: float) -> float:
        row, down = locate(self.angles, min(abs(wind_angle), math.pi))
        column, along = locate(self.wind_speeds, wind_speed)
        above, below = self.speeds[row], self.speeds[row + 1]
        upper = above[column] + along * (above[column + 1] - above[column])
        lower = below[column] + along * (below[column + 1] - below[column])
        return upper + down * (lower - upper)

    def speeds_at(
        self, wind_angles: NDArray[np.float64], wind_speeds: NDArray[np.float64]
    ) -> NDArray[np.float64]:
        """Does what `speed` does, for arrays of angles and wind speeds."""
        corners = product(
            either_side(self.angles, np.abs(wind_angles)),
            either_side(self.wind_speeds, wind_speeds),
        )
        return np.asarray(sum(a * b * self._table[row, col] for (row, a), (col, b) in corners))

    def curve(self, wind_speed: float) -> SpeedCurve:
        column, along = locate(self.wind_speeds, wind_speed)
        speeds = self._table[:, column] * (1 - along) + self._table[:, column + 1] * along
        return SpeedCurve(wind_speed, np.array(self.angles), speeds, self.limits)

    def within(self, closest: float, deepest: float) -> "Polar":
        """Gives the same speeds with other limits, to whole degrees. They cannot be widened."""
        closest, deepest = (round(limit / DEGREE) * DEGREE for limit in (closest, deepest))
        limits = max(closest, CLOSEST_BEAT), min(deepest, DEEPEST_ANGLE)
        return self if limits == self.limits else replace(self, limits=limits)

    def by_track(self, leeway: float, performance: float) -> "Polar":
        """Gives a share of these speeds, by the angle of the track through the water.

        `leeway` is that when close-hauled.
        """
        return replace(
            self,
            angles=tuple(angle + leeway * side_force(angle) for angle in self.angles),
            speeds=tuple(tuple(speed * performance for speed in row) for row in self.speeds),
        )

    def rounded_curve(self, wind_speed: float) -> SpeedCurve:
        """Returns the curve for the nearest half knot, which is cached with its best angles."""
        return _half_knot_curve(self, round(max(wind_speed, LIGHTEST_CURVE) / KNOT * 2))

    @cached_property
    def _table(self) -> NDArray[np.float64]:
        return np.array(self.speeds)


def side_force(wind_angle: float) -> float:
    """The sails' push to leeward as a share of that when close-hauled, signed like the angle.

    Leeway and weather helm both follow it. It fades head to wind, where the sails flap, and on a
    run, where they push ahead.
    """
    filled = clamp(wind_angle / (30 * DEGREE), -1.0, 1.0)
    return filled * (1 + math.cos(wind_angle)) / (1 + math.cos(CLOSE_HAULED))


@lru_cache(maxsize=128)
def _half_knot_curve(polar: Polar, half_knots: int) -> SpeedCurve:
    return polar.curve(half_knots / 2 * KNOT)
