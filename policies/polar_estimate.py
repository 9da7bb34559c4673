"""Estimates a polar for a boat that has none, from her length, type and displacement.

At each wind angle she sails at a share of a light wind's speed, and no faster than a ceiling that
her length sets. The figures are round ones that lie among published polars of each type.
"""

import math
from typing import Literal, NamedTuple

import numpy as np

from policies.polar import Polar
from policies.units import DEGREE, KNOT, clamp

BoatType = Literal["heavy", "cruiser", "racer", "multihull"]

ANGLES_DEG = (0, 25, 30, 35, 40, 45, 52, 60, 75, 90, 105, 120, 135, 150, 165, 180)
WINDS_KN = (0, 3, 4.5, 6, 8, 10, 12, 14, 16, 20, 25, 32)

_AT_DEG = (25, 30, 35, 40, 45, 52, 60, 90, 120, 150, 180)
_SHARE_OF_WIND = (0.0, 0.48, 0.61, 0.70, 0.77, 0.85, 0.92, 0.98, 0.90, 0.63, 0.48)
"""These are for a 10 m cruiser, at each of `_AT_DEG`."""
_CEILING_KN = (3.4, 4.8, 5.75, 6.25, 6.55, 6.9, 7.2, 8.1, 8.7, 8.7, 8.1)
SHARPNESS = 3.0
"""This sets how abruptly the speed levels off at its ceiling."""
LIGHT_AIR_EXPONENT = 0.3
"""The share of the wind's speed grows with length to this power, and the ceiling with its root."""
WEIGHT_EXPONENT = 2.6
"""The usual displacement grows with length to this power, since small boats are built stouter."""
MOST_UNUSUAL = 2.5
"""A displacement counts as no more than this many times the usual one, or that much less."""


class _Type(NamedTuple):
    light_air: float
    upwind: float
    """This and the next multiply the ceiling."""
    downwind: float
    points_lower_deg: float
    displacement_kg: float
    """This is the usual one at 10 m."""


_TYPES: dict[BoatType, _Type] = {
    "heavy": _Type(0.82, 0.94, 0.92, 5, 7500),
    "cruiser": _Type(1.0, 1.0, 1.0, 0, 5000),
    "racer": _Type(1.25, 1.12, 1.35, -2, 2600),
    "multihull": _Type(1.0, 1.12, 1.35, 7, 4000),
}


def estimate_polar(
    length: float, kind: BoatType = "cruiser", displacement: float | None = None
) -> Polar:
    """`length` is overall, in metres, and `displacement` is in kilograms."""
    boat, size = _TYPES[kind], length / 10
    usual = boat.displacement_kg * size**WEIGHT_EXPONENT
    lightness = clamp(usual / (displacement or usual), 1 / MOST_UNUSUAL, MOST_UNUSUAL)
    angles = np.array(ANGLES_DEG, float)
    like_cruiser = angles - boat.points_lower_deg * np.clip((90 - angles) / 45, 0, 1)
    share = np.interp(like_cruiser, _AT_DEG, _SHARE_OF_WIND) * (angles > _AT_DEG[0])
    share *= boat.light_air * size**LIGHT_AIR_EXPONENT * lightness ** (1 / 3)
    ceiling = np.interp(like_cruiser, _AT_DEG, _CEILING_KN) * math.sqrt(size) * lightness**0.1
    ceiling *= np.interp(angles, (50, 120), (boat.upwind, boat.downwind))
    free = share[:, None] * np.array(WINDS_KN)
    knots = free / (1 + (free / ceiling[:, None]) ** SHARPNESS) ** (1 / SHARPNESS)
    return Polar(
        tuple((angles * DEGREE).tolist()),
        tuple(wind * KNOT for wind in WINDS_KN),
        tuple(map(tuple, (knots.round(2) * KNOT).tolist())),
    )
