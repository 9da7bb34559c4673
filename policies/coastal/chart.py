"""The policy that solves the coastal problem of Festa and Ferretti (2017)."""

import cmath
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from policies.coastal.inshore import Option, is_inshore, look_ahead, nearest_afloat
from policies.coastal.problem import ChartProblem
from policies.coastal.sheet import Water, nodes_of
from policies.coastal.shifts import between_layers
from policies.interface import Decision, Situation, Tack
from policies.radial import TACK_INDEX
from policies.shifting import ONE_COURSE
from policies.units import wrap

NEARLY_BARRED = 0.7
"""A state whose time to go is over this share of `ChartProblem.never` has no way to the mark."""


@dataclass(frozen=True, eq=False)
class ChartPolicy:
    """A policy for a leg with land, current and a shifting wind (Festa and Ferretti, 2017).

    It reads the grids that `policies.solvers.chart` fills. In open water, the states round the boat
    vote on the mode and their courses are blended. Beside land, it tries every control from the
    boat's own place. Each grid is indexed by row, column, mode and shift.
    """

    problem: ChartProblem
    value: NDArray[np.float32]
    switchgrid: NDArray[np.uint8]
    """The best mode to be in, from each state."""
    direction: NDArray[np.uint8]
    """The best control if the boat stays in the present mode."""
    residual: float
    """The largest share of the time to go that one more update would change, in a sample."""

    planner = "chart"

    @property
    def wind_speed(self) -> float:
        return abs(self.problem.at(self.problem.wind, 0j))

    def covers(self, situation: Situation) -> bool:
        """Whether the boat is on the policy's water, with a way from there to the mark."""
        afloat = self.problem.water_at(self._place(situation)) != Water.SHUT
        return afloat and self.time_to_go(situation) < NEARLY_BARRED * self.problem.never

    def time_to_go(self, situation: Situation) -> float:
        return self.time_to_go_after(situation, 0.0)

    def time_to_go_after(self, situation: Situation, seconds: float) -> float:
        mean, spread = self.problem.model.after(self._shift(situation), seconds)
        place, mode = self._place(situation), _mode(situation)
        shifts = {mean - spread, mean + spread}
        return sum(
            weight * self.value.item(row, column, mode, layer)
            for shift in shifts
            for weight, row, column, layer in self._corners(place, mode, shift)
        ) / len(shifts)

    def decide(self, situation: Situation) -> Decision:
        place, mode, shift = self._place(situation), _mode(situation), self._shift(situation)
        problem, corners = self.problem, sorted(self._corners(place, mode, shift), reverse=True)
        wardrobe, (_, row, column, _) = problem.wardrobe, corners[0]
        costs = wardrobe.to_windward if problem.windward[row, column] else wardrobe.to_leeward
        if is_inshore(problem.sheet, problem.water, place):
            wanted, staying = look_ahead(problem, self.value, place, situation, shift, mode, costs)
        else:
            wanted, staying = self._vote(corners, mode), self._blend(corners, mode)
        return Decision(
            switch=wanted % 2 != mode % 2,
            course=(situation.wind - situation.tack * staying.angle) % math.tau,
            speed=staying.speed,
            loss=costs.item(mode, mode ^ 1 if wanted == mode else wanted),
            policy=self,
            situation=situation,
            sail=wanted // 2,
        )

    def in_shift(self, shift: float) -> "tuple[np.ma.MaskedArray[Any, Any], NDArray[np.uint8]]":
        """Returns the values and the switchgrid in the layer that is nearest to a shift.

        Values are masked outside open water, and where there is no way to the mark.
        """
        problem, (_, layer) = self.problem, max(between_layers(self.problem.shifts, shift))
        value, ashore = self.value[..., layer], ~nodes_of(problem.water == Water.OPEN)
        hidden = ashore[..., None] | (value > NEARLY_BARRED * problem.never)
        return np.ma.masked_array(value, hidden), self.switchgrid[..., layer]

    def _place(self, situation: Situation) -> complex:
        return nearest_afloat(self.problem.sheet, self.problem.water, -situation.to_mark)

    def _shift(self, situation: Situation) -> float:
        """Returns the wind's shift from the mean that the policy was solved for.

        The situation's own estimate of the mean is ignored.
        """
        mean = self.problem.at(self.problem.wind, -situation.to_mark)
        return wrap(situation.wind - cmath.phase(mean))

    def _corners(
        self, place: complex, mode: int, shift: float
    ) -> list[tuple[float, int, int, int]]:
        """Returns the weight, row, column and layer of each grid state round the boat's.

        States with no way to the mark are left out, unless that would leave none.
        """
        layers = between_layers(self.problem.shifts, shift)
        barred = NEARLY_BARRED * self.problem.never
        corners = [
            (weight * share + 1e-12, row, column, layer)
            for weight, row, column in self.problem.sheet.corners(place)
            for share, layer in layers
        ]
        live = [each for each in corners if self.value.item(*each[1:3], mode, each[3]) < barred]
        total = sum(each[0] for each in live or corners)
        return [(weight / total, row, col, layer) for weight, row, col, layer in live or corners]

    def _vote(self, corners: list[tuple[float, int, int, int]], mode: int) -> int:
        votes: dict[int, float] = {}
        for weight, row, column, layer in corners:
            wanted = self.switchgrid.item(row, column, mode, layer)
            votes[wanted] = votes.get(wanted, 0.0) + weight
        return max(votes, key=votes.__getitem__)

    def _blend(self, corners: list[tuple[float, int, int, int]], mode: int) -> Option:
        """Averages the angles and speeds of the corners that agree with the nearest one."""
        angles, speeds, band = self.problem.controls
        each = []
        for weight, row, column, layer in corners:
            at = band.item(row, column), mode // 2, self.direction.item(row, column, mode, layer)
            each.append((weight, angles.item(at), speeds.item(at)))
        alike = [corner for corner in each if abs(corner[1] - each[0][1]) < ONE_COURSE]
        total = sum(weight for weight, _, _ in alike)
        angle, speed = (sum(corner[0] * corner[part] for corner in alike) for part in (1, 2))
        return Option(angle / total, speed / total)


def _mode(situation: Situation) -> int:
    return 2 * situation.sail + TACK_INDEX[Tack(situation.tack)]
