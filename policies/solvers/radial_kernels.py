"""The inner loops of the radial solver. Equation numbers are Miles and Vladimirsky's.

Angles are counted in cells. A ring is read through a copy laid three times end to end, so that
no index needs wrapping.
"""

import math

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Indices = NDArray[np.int32]

UNREACHED = np.float32(1e12)
"""Stands for infinity, which interpolation would turn into NaN."""

_ONE = np.float32(1.0)
_HALF = np.float32(0.5)
_MAX_SWITCHES = 100
"""A switch that pays only after this many others in a row is missed; the residual shows it."""


@njit(inline="always", fastmath=True)
def _read(laid_out: Floats, position: np.float32) -> np.float32:
    cell = np.uint32(position)
    left = laid_out[cell]
    share = position - np.float32(cell)
    return left + share * (laid_out[cell + np.uint32(1)] - left)  # type: ignore[no-any-return]


@njit(inline="always")
def _lay_out(ring: Floats, laid_out: Floats) -> None:
    count = ring.size
    for j in range(count):
        laid_out[j] = laid_out[j + count] = laid_out[j + 2 * count] = ring[j]
    laid_out[3 * count] = ring[0]


@njit(fastmath=True)
def _try_control(
    inner: Floats,
    landing: Floats,
    pace: Floats,
    root_pace: Floats,
    radius: np.float32,
    drift: np.float32,
    sigma: np.float32,
    control: np.int32,
    best: Floats,
    choice: Indices,
) -> None:
    """Equations 11 and 14 for one control along one arc, with two Gauss-Hermite points."""
    turn = np.float32((inner.size - 1) // 3)
    for j in range(best.size):
        step = pace[j] * radius
        centre = landing[j] + drift * step
        centre += turn * (_ONE - np.floor(centre / turn))
        spread = min(sigma * root_pace[j], _HALF * turn)
        time = step + _HALF * (_read(inner, centre - spread) + _read(inner, centre + spread))
        better = time < best[j]
        choice[j] = control if better else choice[j]
        best[j] = time if better else best[j]


@njit(fastmath=True)
def _try_switch(
    other: Floats, loss: Floats, nodes: Floats, value: Floats, switch: NDArray[np.bool_]
) -> bool:
    """Equation 15, with three Gauss-Hermite points. Says whether any value fell."""
    fell = False
    for j in range(value.size):
        sides = _read(other, nodes[0, j]) + _read(other, nodes[2, j])
        time = loss[j] + np.float32(1 / 6) * sides + np.float32(2 / 3) * _read(other, nodes[1, j])
        better = time < value[j] * np.float32(1 - 1e-6)
        value[j] = time if better else value[j]
        switch[j] |= better
        fell |= better
    return fell


@njit(fastmath=True)
def sweep(
    first: int,
    last: int,
    rings: NDArray[np.float64],
    arcs: Indices,
    landing: Floats,
    pace: Floats,
    root_pace: Floats,
    fallback: Indices,
    drift: float,
    sigma: float,
    loss: Floats,
    nodes: Floats,
    value: Floats,
    switch: NDArray[np.bool_],
    direction: NDArray[np.uint8],
) -> None:
    """Fills rings `first` to `last`, outward. Each reads only the finished ring inside it."""
    count = value.shape[2]
    laid_out = np.empty(3 * count + 1, np.float32)
    choice = np.empty((2, count), np.int32)
    for ring in range(first, last + 1):
        radius, spread = np.float32(rings[ring]), np.float32(sigma * math.sqrt(rings[ring]))
        for tack in range(2):
            _lay_out(value[tack, ring - 1], laid_out)
            best = value[tack, ring]
            for j in range(count):
                best[j], choice[tack, j] = UNREACHED, fallback[tack, j]
            for arc in range(arcs.shape[0]):
                arc_tack, control, start, stop = arcs[arc]
                if arc_tack == tack:
                    _try_control(
                        laid_out,
                        landing[tack, control, start:stop],
                        pace[tack, control, start:stop],
                        root_pace[tack, control, start:stop],
                        radius,
                        np.float32(drift),
                        spread,
                        control,
                        best[start:stop],
                        choice[tack, start:stop],
                    )
            for j in range(count):
                direction[tack, ring, j] = choice[tack, j]
        # The two tacks read each other within the ring, so take turns until neither changes.
        for turn in range(_MAX_SWITCHES):
            tack = turn % 2
            _lay_out(value[1 - tack, ring], laid_out)
            if (
                not _try_switch(laid_out, loss, nodes, value[tack, ring], switch[tack, ring])
                and turn
            ):
                break
