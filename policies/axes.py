"""Finds where a value lies on a rising axis, for linear interpolation.

A value beyond either end of the axis is treated as lying at that end.
"""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Reals


def locate(axis: Sequence[float], value: float) -> tuple[int, float]:
    """The interval that holds a value, and how far along it the value lies."""
    index = min(max(bisect_right(axis, value) - 1, 0), len(axis) - 2)
    share = (value - axis[index]) / (axis[index + 1] - axis[index])
    return index, min(max(share, 0.0), 1.0)


def either_side(
    axis: Sequence[float] | Reals, values: Reals
) -> list[tuple[NDArray[np.intp], Reals]]:
    """Returns the indices and weights of the points on either side of each value.

    An axis with only one point gives only that point.
    """
    place = np.interp(values, axis, np.arange(len(axis)))
    below = np.minimum(place.astype(np.intp), max(len(axis) - 2, 0))
    return [(below, 1 - (place - below)), (below + 1, place - below)][: len(axis)]
