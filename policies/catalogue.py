"""Which policies a boat needs, and where they are kept.

The open-water grids do not depend on where the mark is, so one policy for each climate serves every
leg. A file is named after a digest of its problem: if it is there, it is current.
"""

import math
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

from policies.files.errors import InputError
from policies.files.policy_file import load_solved
from policies.polar import Polar, SpeedCurve
from policies.radial import RadialPolicy, RadialProblem
from policies.reshaping import Reshaping, reshaped
from policies.shifting import ShiftingPolicy, ShiftingProblem
from policies.units import DEGREE, KNOT, NAUTICAL_MILE

SHIPPED = Path(__file__).parent / "library"
RESHAPED_PREFIX = "reshaped-"
"""It starts the name of a policy for a learnt polar or the crew's angles, which soon goes stale."""

WIND_SPEEDS_KN = (3, 4.5, 6, 8, 10, 12, 14, 16, 19, 22, 26, 32)
SHIFTS_DEG = (5, 8, 12)
"""The library has policies for shifts with these standard deviations.

Other climates are solved when they are met.
"""
SHIFT_TIME_S = 120
"""Every shifting policy in the library assumes shifts with this time constant."""
SLOWEST_SPEED = 0.05
"""A polar that is slower than this, in m/s, is saying that the boat does not sail in that wind."""

WIND_WANDER = 5 * DEGREE / math.sqrt(600)
"""The wind wanders five degrees in ten minutes, which keeps a boat out of a beat's corners."""
OUTER_RADIUS = 20 * NAUTICAL_MILE
RING_GROWTH = 1.03
WIDEST_RING_M = 600.0
"""Rings are at most a few minutes' sailing apart, in which the wind moves a few degrees."""
BEARINGS = 360

MEAN_WANDER = 2 * DEGREE / math.sqrt(600)
SHIFTING_BEARINGS = 180
"""Each ring of a shifting grid has this many cells."""
SHIFTING_GROWTH = 1.05
"""Each ring of a shifting grid is at most this many times as large as the one inside it."""
LONGEST_STEP_S = 30.0
"""The rings of a shifting grid are at most this much close-hauled sailing apart."""
LEAST_STEPS_IN_A_SHIFT = 4
"""The boat crosses at least this many rings in the time constant of a shift."""
SUBSTEPS = 3
"""The shifting solver works out this many rings for each one that it keeps."""
SHIFTING_RANGE_S = 1500.0
"""Further from the mark than this much sailing, range no longer changes the decision."""
WIDEST_SHIFT_SDS = 2.5
"""A shifting grid covers shifts of up to this many standard deviations each way."""
SHIFT_STEPS_PER_SD = 3
"""A shifting grid has about this many steps of shift in one standard deviation."""

Solved = RadialPolicy | ShiftingPolicy


class Climate(NamedTuple):
    """The wind and the losses that a policy is solved for.

    A climate with no oscillation gets a radial policy, and any other gets a shifting one.
    """

    wind_kn: float
    shift_deg: float = 0
    """The standard deviation of the wind's shift from its mean."""
    shift_s: float = 0
    tack_share: float = 1
    """The boat's loss in a tack, as a share of the catalogue's."""
    gybe_share: float = 1
    reshaping: Reshaping = ()
    """It says how the boat's polar differs from the catalogue's in this wind."""

    @classmethod
    def from_list(cls, figures: Sequence[Any]) -> "Climate":
        """Rebuilds a climate from the list that JSON turns it into."""
        reshaping = tuple(map(int, figures[5])) if figures[5:] else ()
        return cls(*map(float, figures[:5]))._replace(reshaping=reshaping)  # type: ignore[arg-type]

    @property
    def basic(self) -> bool:
        """Whether this is the climate of a radial policy that is always kept on board."""
        return self == Climate(self.wind_kn)


Supply = Callable[[Climate], Solved]
"""A function that returns the policy for any climate, solving it first if need be."""


@dataclass(frozen=True)
class LoadedPolicies:
    """The result of loading policies: those that were found, and those that were not."""

    policies: Mapping[Climate, Solved]
    missing: tuple[Climate, ...] = ()
    damage: tuple[str, ...] = ()
    """A message for each file that would not load."""


class _Common(TypedDict):
    """What the radial and the shifting problem of a boat have in common."""

    veer: float
    tack_loss: float
    gybe_loss: float
    target_radius: float


@dataclass(frozen=True)
class Catalogue:
    """A boat, as far as the planners need to know it."""

    polar: Polar
    tack_loss: float
    gybe_loss: float
    target_radius: float
    refinement: int = 1
    """Every spacing of the shifting grids is divided by this."""

    def steady_climates(self) -> list[Climate]:
        return [Climate(knots) for knots in WIND_SPEEDS_KN if self.sails_in(knots)]

    def climates(self) -> list[Climate]:
        """Returns every climate in the library, with the most needed first."""
        steady = self.steady_climates()
        return steady + [
            Climate(each.wind_kn, sd, SHIFT_TIME_S) for sd in SHIFTS_DEG for each in steady
        ]

    def sails_in(self, knots: float) -> bool:
        curve = self.polar.curve(knots * KNOT)
        return min(curve.speed(curve.beat), curve.speed(curve.run)) > SLOWEST_SPEED

    def problem(self, climate: Climate) -> RadialProblem:
        curve = reshaped(self.polar, climate.reshaping).curve(climate.wind_kn * KNOT)
        common = _Common(
            veer=0.0,
            tack_loss=self.tack_loss * climate.tack_share,
            gybe_loss=self.gybe_loss * climate.gybe_share,
            target_radius=self.target_radius,
        )
        if climate.shift_deg:
            return self._shifting(curve, climate, common)
        return RadialProblem(
            curve.wind_speed,
            *curve.sailable(DEGREE),
            sigma=WIND_WANDER,
            outer_radius=OUTER_RADIUS,
            ring_growth=RING_GROWTH,
            widest_ring=WIDEST_RING_M,
            bearings=BEARINGS,
            **common,
        )

    def file_name(self, climate: Climate) -> str:
        kind = f"shifting-{climate.shift_deg:02g}deg" if climate.shift_deg else "radial"
        kind = f"{RESHAPED_PREFIX}{kind}" if climate.reshaping else kind
        return f"{kind}-{climate.wind_kn:04.1f}kn-{_digest(self, climate)}.npz"

    def find(self, climate: Climate, folders: Sequence[Path]) -> Path | None:
        name = self.file_name(climate)
        return next(filter(os.path.exists, (folder / name for folder in folders)), None)

    def load(self, climates: Iterable[Climate], folders: Sequence[Path]) -> LoadedPolicies:
        """Takes each policy from the first folder that has it. A damaged one counts as missing."""
        policies, missing, damage = {}, [], []
        for climate in climates:
            try:
                if path := self.find(climate, folders):
                    policies[climate] = load_solved(path)
                    continue
            except InputError as error:
                damage.append(str(error))
            missing.append(climate)
        return LoadedPolicies(policies, tuple(missing), tuple(damage))

    def _shifting(self, curve: SpeedCurve, climate: Climate, common: _Common) -> ShiftingProblem:
        bearings, speed = SHIFTING_BEARINGS * self.refinement, curve.speed(curve.beat)
        cell, shift_sd = math.tau / bearings, climate.shift_deg * DEGREE
        cells = max(round(shift_sd / (SHIFT_STEPS_PER_SD * cell * self.refinement)), 1)
        step_s = min(LONGEST_STEP_S, climate.shift_s / LEAST_STEPS_IN_A_SHIFT)
        return ShiftingProblem(
            curve.wind_speed,
            *curve.sailable(cell),
            sigma=MEAN_WANDER,
            outer_radius=self.target_radius + SHIFTING_RANGE_S * speed,
            ring_growth=SHIFTING_GROWTH ** (1 / self.refinement),
            widest_ring=step_s * speed / self.refinement,
            bearings=bearings,
            shift_sd=shift_sd,
            shift_time=float(climate.shift_s),
            shift_cells=cells,
            substeps=SUBSTEPS,
            shifts_each_way=math.ceil(WIDEST_SHIFT_SDS * shift_sd / (cells * cell) - 1e-9),
            **common,
        )


@lru_cache(maxsize=256)
def _digest(catalogue: Catalogue, climate: Climate) -> str:
    return catalogue.problem(climate).digest
