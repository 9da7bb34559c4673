"""The forces on a sail whose sheet the pilot has, from its angle of attack.

Lift rises to a stall and then falls away, and drag grows as on a flat plate. The polar is for the
best trim, so the drive is given as a share of the most that any trim would give.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from policies.units import DEGREE, clamp

HARD_IN = 5 * DEGREE
RIGHT_OUT = 85 * DEGREE
FLOGS_WITHIN = 10 * DEGREE
"""At a smaller angle of attack than this, part of the sail is flogging."""
MOST_LIFT = 1.3
LEAST_DRAG = 0.05
PLATE_DRAG = 1.3
_LIFT_CURVE = (
    np.radians([0, 3, 18, 24, 40, 60, 90]),
    MOST_LIFT * np.array([0, 0, 0.9, 1, 0.85, 0.6, 0]),
)


class Forces(NamedTuple):
    drive: float
    """It is 1 at the best trim."""
    side: float
    """It is about 1 when she is close-hauled and well trimmed."""
    drawing: float
    """It is 0 when the sail flogs."""
    stalled: float
    """It runs up to 1 for a sail that is far too tight, which turns her bow to the wind."""


def forces(apparent: float, boom: float) -> Forces:
    """Both angles are from the centre line, and are positive for the tack that she is on."""
    ahead, side = _coefficients(round(apparent / DEGREE), round(boom / DEGREE))
    best_boom, most = best_trim(round(apparent / DEGREE))
    return Forces(
        clamp(ahead / max(most, LEAST_DRAG), -1.0, 1.0),
        side / MOST_LIFT,
        clamp(abs(apparent - boom) / FLOGS_WITHIN, 0.0, 1.0),
        clamp((best_boom - boom - FLOGS_WITHIN) / (RIGHT_OUT / 2), 0.0, 1.0),
    )


@cache
def best_trim(apparent_deg: int) -> tuple[float, float]:
    """Gives the boom's best angle, and the coefficient of drive there."""
    booms = range(round(HARD_IN / DEGREE), round(RIGHT_OUT / DEGREE) + 1)
    drive, boom = max((_coefficients(apparent_deg, boom)[0], boom) for boom in booms)
    return boom * DEGREE, drive


@cache
def _coefficients(apparent_deg: int, boom_deg: int) -> tuple[float, float]:
    apparent, attack = apparent_deg * DEGREE, (apparent_deg - boom_deg) * DEGREE
    lift = math.copysign(float(np.interp(abs(attack), *_LIFT_CURVE)), attack)
    drag = LEAST_DRAG * (abs(lift) > 0) + PLATE_DRAG * math.sin(attack) ** 2
    along, across = math.cos(apparent), math.sin(apparent)
    return lift * across - drag * along, lift * along + drag * across
