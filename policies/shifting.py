"""The open-water problem in wind that oscillates about a mean, and the policy that solves it.

The shift, from the mean wind to the present one, is an Ornstein-Uhlenbeck process, as in Suda and
Nikovski (2022). The mean itself wanders like the radial problem's wind. The state is the range, the
bearing of the mark off the mean wind, the shift and the tack. Port tack is the mirror image of
starboard, so the grids hold starboard alone.
"""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from operator import mul

from policies.interface import Decision, Situation
from policies.radial import Grids, RadialProblem
from policies.units import DEGREE, clamp, wrap

ONE_COURSE = 12 * DEGREE
"""Neighbouring courses that differ by more than this are different plans, and are not blended."""


@dataclass(frozen=True)
class ShiftingProblem(RadialProblem):
    """The radial problem, with a wind that also oscillates about its mean.

    Here `sigma` is the diffusion of the mean wind, and there is no `veer`.
    """

    shift_sd: float
    shift_time: float
    shift_cells: int
    """The grid's step in shift, as a number of its steps in bearing."""
    shifts_each_way: int
    substeps: int
    """The solver works out this many rings for each one that it keeps.

    Long steps would hide the option of waiting, and make the boat tack too soon.
    """

    @cached_property
    def shift_step(self) -> float:
        return self.shift_cells * math.tau / self.bearings

    @property
    def shifts(self) -> int:
        return 2 * self.shifts_each_way + 1


class ShiftingPolicy(Grids[ShiftingProblem]):
    """A policy for open water in a wind that oscillates about a wandering mean.

    It extends the policy of Miles and Vladimirsky (2021) with the shift as a further state, and
    interpolates the grids that `policies.solvers.shifting` fills. Each grid is for starboard tack,
    and is indexed by shift, ring and bearing.
    """

    planner = "shifting"

    def time_to_go(self, situation: Situation) -> float:
        return self.time_to_go_after(situation, 0.0)

    def time_to_go_after(self, situation: Situation, seconds: float) -> float:
        distance, bearing, shift = self._reduce(situation)
        kept = math.exp(-seconds / self.problem.shift_time)
        spread = self.problem.shift_sd * math.sqrt(1 - kept * kept)
        total, shifts = 0.0, {shift * kept - spread, shift * kept + spread}
        for each in shifts:
            weights, points = self._corners(distance, bearing, each)
            total += sum(map(mul, weights, map(self.value.item, points)))
        return total / len(shifts) * self.problem.beyond(distance)

    def decide(self, situation: Situation) -> Decision:
        """Switches when the surrounding points say so, weighted by how near they are."""
        problem, (distance, bearing, shift) = self.problem, self._reduce(situation)
        weights, points = self._corners(distance, bearing, shift)
        votes = sum(compress(weights, map(self.switchgrid.item, points)))
        controls = list(map(self.direction.item, points))
        nearest, angles = controls[weights.index(max(weights))], problem.angles
        angle = angles[nearest]
        if 0 < angles[max(controls)] - angles[min(controls)] < ONE_COURSE + problem.shift_step:
            angle = sum(map(mul, weights, map(angles.__getitem__, controls)))
        course = (situation.wind - situation.tack * angle) % math.tau
        loss = problem.switch_loss(bearing)
        return Decision(votes > 0.5, course, problem.speeds[nearest], loss, self, situation)

    def _reduce(self, situation: Situation) -> tuple[float, float, float]:
        """Returns the range, the mark's bearing off the mean wind and the shift, as on starboard.

        Any part of the shift that is beyond the grid is taken as a move of the mean.
        """
        most = self.problem.shifts_each_way * self.problem.shift_step
        shift = clamp(situation.tack * wrap(situation.wind - situation.mean_wind), -most, most)
        off_wind = situation.tack * (cmath.phase(situation.to_mark) - situation.wind)
        return abs(situation.to_mark), off_wind + shift, shift

    def _corners(
        self, distance: float, bearing: float, shift: float
    ) -> tuple[list[float], list[int]]:
        """The weights and flat indices of the eight grid points round a state."""
        problem, (shifts, rings, bearings) = self.problem, self.value.shape
        ring, outward, left, right, across = problem.locate(distance, bearing)
        place = clamp(shift / problem.shift_step + problem.shifts_each_way, 0.0, shifts - 1.000001)
        layer, upward = divmod(place, 1.0)
        weights: list[float] = []
        points: list[int] = []
        for weight, row in (
            ((1 - upward) * (1 - outward), 0),
            ((1 - upward) * outward, 1),
            (upward * (1 - outward), rings),
            (upward * outward, rings + 1),
        ):
            first = (int(layer) * rings + ring + row) * bearings
            weights += weight * (1 - across), weight * across
            points += first + left, first + right
        return weights, points
