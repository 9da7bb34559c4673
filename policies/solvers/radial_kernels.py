"""The compiled loops of the radial solver, which fill the grids one ring at a time, outward.

Equation numbers are those of Miles and Vladimirsky (2021).

Angles are counted in cells. A ring is read through a copy laid three times end to end, so that
no index needs wrapping.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from policies.arrays import Floats
from policies.solvers.steps import UNREACHED

Indices = NDArray[np.int32]
Flags = NDArray[np.bool_]

_ONE = np.float32(1.0)
_HALF = np.float32(0.5)
_BETTER = np.float32(1 - 1e-6)
_MAX_SWITCHES = 100
"""A switch that pays only after this many others in a row is missed; the residual shows it."""


class Steps(NamedTuple):
    """The steps from a ring of radius 1 to the next one in, by tack, control and theta."""

    landing: Floats
    pace: Floats
    """The time that each step takes, or 0 if it never reaches the next ring."""
    root_pace: Floats
    fallback: Indices
    """The control to use where none reaches the next ring, by tack and theta."""


class Sidesteps(NamedTuple):
    """The steps along a ring, ordered so that each reads what the one before has written."""

    tack: Indices
    start: Indices
    control: Indices
    landing: Floats
    pace: Floats
    here: Floats
    inner: Floats


class Switches(NamedTuple):
    """The switches of tack, by arcs of theta within which a switch costs the same."""

    edges: Indices
    loss: Floats
    nodes: Floats
    """The three cells of theta where a switch from an arc's first cell may end."""


@njit(inline="always", fastmath=True)
def _read(laid_out: Floats, position: np.float32) -> np.float32:
    cell = np.uint32(position)
    left = laid_out[cell]
    share = position - np.float32(cell)
    return left + share * (laid_out[cell + np.uint32(1)] - left)  # type: ignore[no-any-return]


@njit(inline="always", fastmath=True)
def _expect(laid_out: Floats, centre: np.float32, spread: np.float32) -> np.float32:
    """Takes the expectation over the wind with two Gauss-Hermite points (equation 14)."""
    turn = np.float32((laid_out.size - 1) // 3)
    centre += turn * (_ONE - np.floor(centre / turn))
    spread = min(spread, _HALF * turn)
    return _HALF * (_read(laid_out, centre - spread) + _read(laid_out, centre + spread))


@njit(inline="always")
def _lay_out(ring: Floats, laid_out: Floats) -> None:
    for copy in range(3):
        part = laid_out[copy * ring.size :]
        for j in range(ring.size):
            part[j] = ring[j]
    laid_out[-1] = ring[0]


@njit(fastmath=True, error_model="numpy")
def _try_control(
    inner: Floats,
    steps: Steps,
    tack: int,
    control: int,
    start: int,
    stop: int,
    scales: tuple[np.float32, np.float32, np.float32],
    best: Floats,
    choice: Indices,
) -> None:
    """Tries one control along one arc, and keeps it wherever it is better (equation 11)."""
    radius, drift, sigma = scales
    landing, pace = steps.landing[tack, control, start:stop], steps.pace[tack, control, start:stop]
    root_pace = steps.root_pace[tack, control, start:stop]
    best, choice = best[start:stop], choice[start:stop]
    for j in range(best.size):
        step = pace[j] * radius
        time = step + _expect(inner, landing[j] + drift * step, sigma * root_pace[j])
        better = (time < best[j]) & (step > 0)
        choice[j] = control if better else choice[j]
        best[j] = time if better else best[j]


@njit(fastmath=True)
def _try_switch(other: Floats, switches: Switches, value: Floats, switch: Flags) -> bool:
    """Tries a switch, by equation 15 with three Gauss-Hermite points. Says if any value fell."""
    fell = False
    for arc, loss in enumerate(switches.loss):
        start, stop = switches.edges[arc], switches.edges[arc + 1]
        values, flags, nodes = value[start:stop], switch[start:stop], switches.nodes[arc]
        left, middle, right = other[int(nodes[0]) :], other[int(nodes[1]) :], other[int(nodes[2]) :]
        a, b, c = nodes[0] % _ONE, nodes[1] % _ONE, nodes[2] % _ONE
        for j in range(values.size):
            sides = left[j] + a * (left[j + 1] - left[j]) + right[j] + c * (right[j + 1] - right[j])
            centre = middle[j] + b * (middle[j + 1] - middle[j])
            time = loss + np.float32(1 / 6) * sides + np.float32(2 / 3) * centre
            better = time < values[j] * _BETTER
            values[j] = time if better else values[j]
            flags[j] |= better
            fell |= better
    return fell


@njit(fastmath=True, error_model="numpy")
def _try_sidesteps(
    sides: Sidesteps,
    scales: tuple[np.float32, np.float32, np.float32],
    inner: Floats,
    here: Floats,
    value: Floats,
    switch: Flags,
    direction: NDArray[np.uint8],
) -> None:
    """Tries the steps along a ring by Gauss-Seidel, working back from each layline."""
    (radius, drift, sigma), count = scales, value.shape[1]
    for at, tack in enumerate(sides.tack):
        j, step = sides.start[at], sides.pace[at] * radius
        centre, spread = sides.landing[at] + drift * step, sigma * math.sqrt(sides.pace[at])
        time = step + sides.here[at] * _expect(here[tack], centre, spread)
        time += sides.inner[at] * _expect(inner[tack], centre, spread)
        if time < value[tack, j]:
            value[tack, j], switch[tack, j], direction[tack, j] = time, False, sides.control[at]
            here[tack, j] = here[tack, j + count] = here[tack, j + 2 * count] = time


@njit(fastmath=True, nogil=True)
def sweep(
    first: int,
    last: int,
    rings: NDArray[np.float64],
    moves: tuple[Steps, Sidesteps, Switches],
    wind: tuple[float, float],
    survey: tuple[int, int],
    value: Floats,
    switch: Flags,
    direction: NDArray[np.uint8],
) -> None:
    """Fills rings `first` to `last`, outward. Each reads only itself and the ring inside it.

    The best control changes little from ring to ring. So `survey` gives the rings between trials
    of every control, and the cells by which, on the others, each may stray from where it last won.
    """
    (steps, sidesteps, switches), (every, stray), count = moves, survey, value.shape[2]
    inner, here = np.empty((2, 3 * count + 1), np.float32), np.empty((2, 3 * count + 1), np.float32)
    choices = np.empty((2, 2, count), np.int32)
    for ring in range(first, last + 1):
        radius = np.float32(rings[ring])
        scales = radius, np.float32(wind[0]), np.float32(wind[1] * math.sqrt(radius))
        for tack in range(2):
            _lay_out(value[tack, ring - 1], inner[tack])
            best, choice, won = (
                value[tack, ring],
                choices[ring % 2, tack],
                choices[1 - ring % 2, tack],
            )
            fallback, directions = steps.fallback[tack], direction[tack, ring]
            for j in range(count):
                best[j], choice[j] = UNREACHED, fallback[j]
            if (ring - first) % every == 0 or ring < every:
                for control in range(steps.pace.shape[1]):
                    _try_control(inner[tack], steps, tack, control, 0, count, scales, best, choice)
            else:
                start = 0
                for stop in range(1, count + 1):
                    if stop == count or won[stop] != won[start]:
                        control = int(won[start])
                        # The arc may run over either end of the ring.
                        for turn in (-count, 0, count):
                            low, high = (
                                max(start - stray + turn, 0),
                                min(stop + stray + turn, count),
                            )
                            if low < high:
                                _try_control(
                                    inner[tack],
                                    steps,
                                    tack,
                                    control,
                                    low,
                                    high,
                                    scales,
                                    best,
                                    choice,
                                )
                        start = stop
            for j in range(count):
                directions[j] = choice[j]
        # The two tacks read each other within the ring, so take turns until neither changes.
        for turn in range(_MAX_SWITCHES):
            tack = turn % 2
            _lay_out(value[1 - tack, ring], here[1 - tack])
            fell = _try_switch(here[1 - tack], switches, value[tack, ring], switch[tack, ring])
            if turn and not fell:
                break
        _try_sidesteps(
            sidesteps, scales, inner, here, value[:, ring], switch[:, ring], direction[:, ring]
        )
