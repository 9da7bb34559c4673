"""Which policies a boat needs, and where they are kept.

The open-water grids do not depend on where the mark is, so one policy for each wind speed serves
every leg. A file is named after a digest of its problem: if it is there, it is current.
"""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from policies.files.errors import InputError
from policies.files.policy_file import load_policy
from policies.polar import Polar
from policies.radial import RadialPolicy, RadialProblem
from policies.units import DEGREE, KNOT, NAUTICAL_MILE

SHIPPED = Path(__file__).parent / "library"

WIND_SPEEDS_KN = (3, 4.5, 6, 8, 10, 12, 14, 16, 19, 22, 26, 32)
WIND_WANDER = 5 * DEGREE / math.sqrt(600)
"""Five degrees in ten minutes: enough to keep a boat out of the corners of a beat."""
OUTER_RADIUS = 20 * NAUTICAL_MILE
RING_GROWTH = 1.03
WIDEST_RING_M = 600.0
"""A few minutes' sailing, in which the wind moves a few degrees."""
BEARINGS = 360
SLOWEST_SPEED = 0.05
"""A polar that is slower than this, in m/s, is saying that the boat does not sail in that wind."""


@dataclass(frozen=True)
class Catalogue:
    """A boat, as far as the planners need to know it."""

    polar: Polar
    tack_loss: float
    gybe_loss: float
    target_radius: float

    def problems(self) -> list[RadialProblem]:
        curves = [self.polar.curve(knots * KNOT).sailable() for knots in WIND_SPEEDS_KN]
        return [
            RadialProblem(
                wind_speed=curve.wind_speed,
                angles=tuple(curve.angles.tolist()),
                speeds=tuple(curve.speeds.tolist()),
                sigma=WIND_WANDER,
                veer=0.0,
                tack_loss=self.tack_loss,
                gybe_loss=self.gybe_loss,
                target_radius=self.target_radius,
                outer_radius=OUTER_RADIUS,
                ring_growth=RING_GROWTH,
                widest_ring=WIDEST_RING_M,
                bearings=BEARINGS,
            )
            for curve in curves
            if min(curve.speed(curve.beat), curve.speed(curve.run)) > SLOWEST_SPEED
        ]

    def load(self, folders: Sequence[Path]) -> "Shelf":
        """Takes each policy from the first folder that has it. A damaged one counts as missing."""
        policies, missing, damage = [], [], []
        for problem in self.problems():
            paths = (folder / file_name(problem) for folder in folders)
            try:
                policies.append(load_policy(next(filter(os.path.exists, paths))))
            except StopIteration:
                missing.append(problem)
            except InputError as error:
                missing.append(problem)
                damage.append(str(error))
        return Shelf(tuple(policies), tuple(missing), tuple(damage))


@dataclass(frozen=True)
class Shelf:
    """What was found of a boat's policies."""

    policies: tuple[RadialPolicy, ...]
    missing: tuple[RadialProblem, ...]
    damage: tuple[str, ...]
    """A message for each file that would not load."""


def file_name(problem: RadialProblem) -> str:
    return f"radial-{problem.wind_speed / KNOT:04.1f}kn-{problem.digest}.npz"
