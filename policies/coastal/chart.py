"""The policy that solves the coastal problem of Festa and Ferretti (2017)."""

import cmath
import math
from bisect import insort
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Reals
from policies.coastal.inshore import Option, is_inshore, look_ahead, nearest_afloat
from policies.coastal.sheet import Sheet, Water, nodes_of
from policies.coastal.shifts import WindModel, between_layers
from policies.interface import Decision, Situation, Tack
from policies.polar import DEEPEST_ANGLE, Polar, SpeedCurve
from policies.radial import TACK_INDEX
from policies.shifting import ONE_COURSE
from policies.units import DEGREE, wrap

CONTROLS = 32
"""The boat chooses from this many wind angles, for each sail and band of wind speed."""
RARELY_SAILED = 0.1
"""When the controls are chosen, pinching and running deep have this weight against 1."""
WIND_BANDS = 64
"""The speeds in a wind field are rounded to at most this many different values."""
NEARLY_BARRED = 0.7
"""A state whose time to go is over this share of `ChartProblem.never` has no way to the mark."""


class Wardrobe(NamedTuple):
    """A boat's sails, and the time that it loses in changing tack or sail.

    Mode 2s is sail s on starboard tack, and mode 2s + 1 is the same sail on port.
    """

    sails: Sequence[Polar]
    to_windward: Reals
    """The seconds lost in going from each mode to each other, where the way lies to windward."""
    to_leeward: Reals
    deepest: float = DEEPEST_ANGLE
    """The widest wind angle that may be sailed."""

    @classmethod
    def of(
        cls, sails: Sequence[Polar], tack_loss: float, gybe_loss: float, change_loss: float = 0.0
    ) -> "Wardrobe":
        sail, side = np.divmod(np.arange(2 * len(sails)), 2)
        changing, turning = change_loss * (sail[:, None] != sail), side[:, None] != side
        return cls(sails, changing + tack_loss * turning, changing + gybe_loss * turning)

    def check(self) -> None:
        """Raises ValueError unless the costs give the quasi-variational inequality one solution."""
        modes = range(2 * len(self.sails))
        for costs in (self.to_windward, self.to_leeward):
            if costs.shape != (len(modes),) * 2 or costs.diagonal().any():
                raise ValueError("the switching costs need a row and a column for each mode")
            if not all(costs[pair] > 0 for pair in permutations(modes, 2)):
                raise ValueError("every change of tack or sail must cost some time")
            for first, by, last in permutations(modes, 3):
                if costs[first, last] > costs[first, by] + costs[by, last] + 1e-9:
                    raise ValueError(
                        f"going from mode {first} to {last} costs more than going by way of {by},"
                        " which breaks the triangle condition"
                    )


class Controls(NamedTuple):
    """The wind angles to choose from, and their speeds, by band of wind speed and sail."""

    angles: Reals
    speeds: Reals
    band: NDArray[np.uint8]
    """This gives the band of wind speed at each node."""

    @classmethod
    def of(
        cls, sails: Sequence[Polar], wind_speeds: Reals, deepest: float = DEEPEST_ANGLE
    ) -> "Controls":
        least, span = wind_speeds.min(), np.ptp(wind_speeds)
        bands = WIND_BANDS if span > 1e-6 else 1
        band = np.rint((wind_speeds - least) / max(span, 1e-6) * (bands - 1)).astype(np.uint8)
        winds = np.linspace(least, least + span, bands)
        table = np.array(
            [[_choices(sail.curve(wind), deepest) for sail in sails] for wind in winds]
        )
        return cls(table[:, :, 0], table[:, :, 1], band)


def _choices(curve: SpeedCurve, deepest: float) -> tuple[Reals, Reals]:
    """Chooses the wind angles that best represent a curve, and returns them with their speeds.

    It starts with the best beat, the best run and the two ends of the range. Each further angle
    goes where the chords between those already chosen miss the polar most.
    """
    best = [curve.beat, min(curve.run, deepest)]
    angles = np.union1d(np.arange(curve.no_go, deepest, DEGREE / 2), [*best, deepest])
    speeds = np.interp(angles, curve.angles, curve.speeds)
    polar, every = speeds * np.exp(1j * angles), np.arange(angles.size)
    weights = np.where((curve.beat <= angles) & (angles <= curve.run), 1.0, RARELY_SAILED)
    chosen = sorted([0, *np.searchsorted(angles, best), angles.size - 1])
    while len(chosen) < CONTROLS:
        after = np.searchsorted(chosen, every).clip(1)
        left, right = polar[chosen][after - 1], polar[chosen][after]
        missed = np.abs(((polar - left) * np.exp(-1j * np.angle(right - left))).imag)
        insort(chosen, (missed * weights).argmax())
    return angles[chosen], speeds[chosen]


@dataclass(frozen=True, eq=False)
class ChartProblem:
    """The problem of reaching a circle about the origin soonest, through open cells only."""

    sheet: Sheet
    water: NDArray[np.uint8]
    """The `Water` of each cell. The cells round the edge are shut."""
    wind: NDArray[np.complex128]
    """The mean wind at each node, as its speed on the bearing that it comes from."""
    current: NDArray[np.complex128]
    windward: NDArray[np.bool_]
    """The nodes at which a change of tack is a tack, and not a gybe."""
    model: WindModel
    shifts: Reals
    wardrobe: Wardrobe
    controls: Controls
    target_radius: float
    never: float
    """A state that takes this long is taken to have no way to the mark."""
    discount: float = 0.0
    """The paper's discount rate lambda, per second. Above 0, it makes values less than times."""

    def at(self, field: NDArray[np.complex128], place: complex) -> complex:
        return complex(sum(w * field.item(row, col) for w, row, col in self.sheet.corners(place)))

    def water_at(self, place: complex) -> int:
        return int(self.water.item(self.sheet.locate(place)[:2]))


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
            wanted, staying = look_ahead(self, place, situation, shift, mode, costs)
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
