"""The grid on which the upwind race is solved by dynamic programming, and the policy that results.

Places are a range and a bearing from the mark. The bearings start and end on the finish line, where
the time to go jumps, so nothing is ever interpolated across it.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Reals
from policies.axes import either_side
from policies.learning.race import LIGHTEST, Boats, Race
from policies.radial import rings
from policies.units import wrap

HEADINGS = 72
"""The grid has this many headings.

Shifts are a whole number of headings apart, so wind angles lie on the same grid.
"""
BEARINGS = 144
"""The grid has this many cells round the mark."""
WIDEST_SDS = 3.0
"""The grid covers shifts of about this many standard deviations each way."""
MOST_SHIFTS_EACH_WAY = 8
"""The step in shift is widened to keep to about this many steps each way."""
GUSTS = (-2.0, -1.0, 0.0, 1.0, 2.0)
"""The grid's wind speeds lie this many standard deviations from the mean."""
FIRST_RING = 0.1
"""The innermost ring has a radius of this many strides."""
WIDEST_RING = 0.9
"""Rings are at most this many strides apart."""
RING_GROWTH = 1.25
"""Each ring is at most this many times as large as the one inside it."""
BEYOND_START = 1.1
"""The rings reach out to this many lengths of the race, and five strides more."""


@dataclass(frozen=True)
class Grid:
    race: Race

    @cached_property
    def radii(self) -> Reals:
        race = self.race
        outer = BEYOND_START * race.length + 5 * race.stride
        return rings(FIRST_RING * race.stride, outer, RING_GROWTH, WIDEST_RING * race.stride)

    @cached_property
    def bearings(self) -> Reals:
        """The bearings of the boat from the mark."""
        return np.linspace(0, math.tau, BEARINGS + 1)

    @cached_property
    def headings(self) -> Reals:
        return np.linspace(0, math.tau, HEADINGS, endpoint=False)

    @cached_property
    def shifts(self) -> Reals:
        cell, widest = math.tau / HEADINGS, min(WIDEST_SDS * self.race.shift_sd, math.pi / 2)
        step = cell * max(round(widest / cell / MOST_SHIFTS_EACH_WAY), 1)
        each_way = max(round(widest / step), 1)
        return np.arange(-each_way, each_way + 1.0) * step

    @cached_property
    def wind_speeds(self) -> Reals:
        race = self.race
        return np.unique(np.maximum(race.wind_speed + race.gust_sd * np.array(GUSTS), LIGHTEST))


@dataclass(frozen=True, eq=False)
class GridPolicy:
    """The dynamic programming policy for the upwind race of Suda and Nikovski (2022).

    It tries each turn that is allowed, and takes the one that leaves the fewest expected steps in
    the value grid that `policies.solvers.upwind` fills.
    """

    grid: Grid
    discrete: bool
    value: NDArray[np.float32]
    """The steps to go that are expected once a turn is made, before the wind has changed.

    It is indexed by ring, bearing, heading, shift and wind speed.
    """
    residual: float
    """The most that the last sweep changed any value to leeward of the mark."""

    @property
    def time_to_go(self) -> float:
        """The expected seconds from the start to the finish, according to the grid."""
        race = self.grid.race
        start = race.start(1)
        return float(self._steps_after(start, self(start)[:, None]).item() + 1) * race.step_s

    def __call__(self, boats: Boats) -> Reals:
        race, count = self.grid.race, len(boats.heading)
        if self.discrete:
            sides = (race.turn_onto(boats, np.full(count, side)) for side in (False, True))
            turns = np.column_stack(list(sides))
        else:
            reach = math.ceil(race.turn_limit / math.tau * HEADINGS)
            cells = (
                np.rint(boats.heading / math.tau * HEADINGS)[:, None] + np.r_[-reach : reach + 1]
            )
            turns = wrap(cells * math.tau / HEADINGS - boats.heading[:, None])
        turns = np.clip(turns, -race.turn_limit, race.turn_limit)
        return np.asarray(turns[np.arange(count), self._steps_after(boats, turns).argmin(axis=1)])

    def _steps_after(self, boats: Boats, turns: Reals) -> Reals:
        grid, to_mark = self.grid, self.grid.race.sailed(boats)[:, None]
        below, above = np.divmod((boats.heading[:, None] + turns) / math.tau * HEADINGS, 1)
        cells, steps = below.astype(np.intp), np.zeros(turns.shape)
        for (ring, a), (bearing, b), (heading, c), (shift, d), (speed, e) in product(
            either_side(grid.radii, np.abs(to_mark)),
            either_side(grid.bearings, np.angle(-to_mark) % math.tau),
            [(cells % HEADINGS, 1 - above), ((cells + 1) % HEADINGS, above)],
            either_side(grid.shifts, boats.wind[:, None]),
            either_side(grid.wind_speeds, boats.wind_speed[:, None]),
        ):
            steps += a * b * c * d * e * self.value[ring, bearing, heading, shift, speed]
        return steps
