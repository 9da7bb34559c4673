"""Arithmetic on columns of a logbook, which have a row a second and NaN for what is not known."""

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Reals

Mask = NDArray[np.bool_]


def smoothed(values: Reals, rows: float, weights: Reals | Mask | float = 1.0) -> Reals:
    """Gives a centred mean over about that many rows, which bridges those that are not known."""
    if not values.size:
        return values
    window = np.ones(min(round(rows) | 1, values.size))
    weights = np.where(np.isnan(values), 0.0, weights)
    total = np.convolve(np.nan_to_num(values) * weights, window, "same")
    weight = np.convolve(weights, window, "same")
    return np.asarray(total / np.where(weight > 1e-9, weight, np.nan))


def smoothed_bearing(angles: Reals, rows: float, weights: Reals | float = 1.0) -> Reals:
    east, north = (smoothed(part(angles), rows, weights) for part in (np.sin, np.cos))
    return np.asarray(np.arctan2(east, north))


def mean_bearing(angles: Reals) -> float:
    return float(np.angle(np.nansum(np.exp(1j * angles))))


def stretches(mask: Mask) -> list[slice]:
    """Gives each run of rows that are true."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return [slice(*pair) for pair in zip(edges[::2], edges[1::2], strict=True)]


def length(rows: slice) -> int:
    return int(rows.stop - rows.start)
