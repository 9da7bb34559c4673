"""Units and angles.

Inside the project everything is in SI units and radians. Bearings run clockwise from true north,
wind is named by where it comes from and current by where it goes. A positive wind angle has the
wind on starboard, and positive rudder turns the boat to starboard.
"""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Angle = TypeVar("Angle", float, NDArray[np.float64])

DEGREE = math.pi / 180
NAUTICAL_MILE = 1852.0
HOUR = 3600.0
KNOT = NAUTICAL_MILE / HOUR


def wrap(angle: Angle) -> Angle:
    """Returns the same angle in the range from -pi up to pi."""
    return (angle + math.pi) % math.tau - math.pi


def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


def blend(dt: float, time_constant: float) -> float:
    """The weight of a new sample in a first-order low-pass filter."""
    return 1.0 - math.exp(-dt / time_constant)


def vector(bearing: float, length: float) -> complex:
    """A vector on the water, as north + i east.

    With the axes in that order, `cmath.phase` is a compass bearing, `abs` is a length, and
    multiplying by `vector(angle, 1)` turns clockwise.
    """
    return complex(length * math.cos(bearing), length * math.sin(bearing))


def split(way: complex, first: complex, second: complex) -> tuple[float, float] | None:
    """Gives the times on each of two velocities that add up to a way. Parallel ones have none."""
    across = (first.conjugate() * second).imag
    if abs(across) < 1e-9:
        return None
    return (way.conjugate() * second).imag / across, (first.conjugate() * way).imag / across
