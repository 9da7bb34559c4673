"""The coastal problem of Festa and Ferretti (2017).

The state is the place, the wind's shift from its mean there, and the mode: a tack with a sail.
Their third coordinate runs counter-clockwise, and the shift here runs clockwise.
"""

from bisect import insort
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Reals
from policies.coastal.sheet import Sheet
from policies.coastal.shifts import WindModel
from policies.polar import DEEPEST_ANGLE, Polar, SpeedCurve
from policies.units import DEGREE

CONTROLS = 32
"""The boat chooses from this many wind angles, for each sail and band of wind speed."""
RARELY_SAILED = 0.1
"""When the controls are chosen, pinching and running deep have this weight against 1."""
WIND_BANDS = 64
"""The speeds in a wind field are rounded to at most this many different values."""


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
    deepest = min(deepest, curve.limits[1])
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
