"""The compiled loops of the radial solver, which fill the grids one ring at a time, outward.

Equation numbers are those of Miles and Vladimirsky (2021). Angles are counted in cells.

The best control changes little from ring to ring. So every step is tried only on a few rings, in a
survey, which leaves a shortlist of those that won there or nearby for the rings that follow.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from policies.arrays import Floats
from policies.solvers.compiled import kernel
from policies.solvers.steps import UNREACHED

Indices = NDArray[np.int32]
Flags = NDArray[np.bool_]
Pairs = NDArray[np.uint64]
"""Each word holds a cell's value and the rise to the next, so that one scattered load gets both."""
Scales = tuple[np.float32, np.float32, np.float32]
"""These are a ring's radius, the wind's drift, and its diffusion times the root of the radius."""

_ONE = np.float32(1.0)
_HALF = np.float32(0.5)
_BETTER = np.float32(1 - 1e-6)
_MAX_SWITCHES = 100
"""A switch that pays only after this many others in a row is missed; the residual shows it."""
_ARC = 128
"""A survey passes over each arc of this many cells in which a control never closes the mark."""
_SURVEYS_NEAR_MARK = 4
"""Controls change fast near the target, so surveys there come this often in each doubling."""

_inner = njit(fastmath=True, error_model="numpy")
_inline = njit(fastmath=True, error_model="numpy", inline="always")
_index = np.uint64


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


class _Shortlist(NamedTuple):
    """The steps to try, by tack. First comes the winner in each cell, and then the runners-up."""

    sizes: Indices
    cell: Indices
    control: Indices
    landing: Floats
    pace: Floats
    root_pace: Floats


class _Work(NamedTuple):
    """Room in which to time some steps. All but `times` hold two readings for each."""

    times: Floats
    cells: Indices
    shares: Floats
    pairs: Pairs


@kernel(fastmath=True, error_model="numpy", nogil=True)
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

    `survey` gives the most rings between surveys, and the cells by which a step may stray from
    where it won.
    """
    (steps, sidesteps, switches), (every, stray), count = moves, survey, value.shape[2]
    inner, other = np.empty((2, count + 2), np.uint64), np.empty(2 * count + 2, np.float32)
    shortlist, surveys_at = _new_shortlist(count * (2 * stray + 1)), first
    work, closes = _new_work(shortlist.pace.shape[1]), _closing_arcs(steps.pace)
    won = np.zeros(len(sidesteps.tack), np.bool_)
    every_sidestep = listed = np.arange(len(won))
    for ring in range(first, last + 1):
        radius, surveying = np.float32(rings[ring]), ring == surveys_at
        scales = radius, np.float32(wind[0]), np.float32(wind[1] * math.sqrt(radius))
        if surveying:
            surveys_at += max(min(ring // _SURVEYS_NEAR_MARK, every), 1)
        for tack in range(2):
            _pair_up(value[tack, ring - 1], inner[tack])
            best, choice = value[tack, ring], direction[tack, ring]
            if surveying:
                _survey(inner[tack], steps, tack, closes[tack], scales, work, best, choice)
                if surveys_at > ring + 1:
                    _draw_up(shortlist, steps, tack, choice, stray)
            else:
                _try_shortlist(inner[tack], shortlist, tack, scales, work, best, choice)
        # The two tacks read each other within the ring, so take turns until neither changes.
        for turn in range(_MAX_SWITCHES):
            tack = turn % 2
            _lay_out_twice(value[1 - tack, ring], other)
            if not _try_switch(other, switches, value[tack, ring], switch[tack, ring]) and turn:
                break
        tried = every_sidestep if surveying else listed
        _try_sidesteps(sidesteps, tried, won, scales, ring, value, switch, direction)
        if surveying:
            listed = _near_winners(won, stray)


@_inner
def _pair_up(ring: Floats, pairs: Pairs) -> None:
    """The pairs start one cell early and end one late, for a place that rounds over an end."""
    halves, count = pairs.view(np.float32), ring.size
    for j in range(count - 1):
        halves[2 * j + 2], halves[2 * j + 3] = ring[j], ring[j + 1] - ring[j]
    halves[2 * count], halves[2 * count + 1] = ring[-1], ring[0] - ring[-1]
    pairs[0], pairs[-1] = pairs[count], pairs[1]


@_inline
def _wrapped(place: np.float32, turn: np.float32) -> np.float32:
    return place - turn * np.floor(place * (_ONE / turn))  # type: ignore[no-any-return]


@_inline
def _locate(place: np.float32, turn: np.float32) -> tuple[np.int32, np.float32]:
    """Gives the pair to read, and the share of its rise."""
    place = min(max(_wrapped(place, turn) + _ONE, _HALF), turn + _ONE)
    cell = np.int32(place)
    return cell, place - np.float32(cell)


@_inner
def _time_steps(
    inner: Pairs, landing: Floats, pace: Floats, root_pace: Floats, scales: Scales, work: _Work
) -> None:
    """Gives each step's time to go (equation 11), with two Gauss-Hermite points (equation 14).

    The scattered loads have a loop of their own, which lets the other two be vectorised.
    """
    (radius, drift, sigma), turn = scales, np.float32(inner.size - 2)
    (times, cells, shares, pairs), size = work, _index(pace.size)
    for j in range(size):
        centre = landing[j] + drift * radius * pace[j]
        spread = min(sigma * root_pace[j], _HALF * turn)
        cells[j], shares[j] = _locate(centre - spread, turn)
        cells[size + j], shares[size + j] = _locate(centre + spread, turn)
    for j in range(size + size):
        pairs[j] = inner[np.uint32(cells[j])]
    halves, one = pairs.view(np.float32), _index(1)
    for j in range(size + size):
        shares[j] = halves[j + j] + shares[j] * halves[j + j + one]
    for j in range(size):
        time = pace[j] * radius + _HALF * (shares[j] + shares[size + j])
        times[j] = time if pace[j] > 0 else UNREACHED


@_inner
def _closing_arcs(pace: Floats) -> Flags:
    tacks, controls, count = pace.shape
    closes = np.zeros((tacks, controls, (count + _ARC - 1) // _ARC), np.bool_)
    for tack, control, j in np.ndindex(pace.shape):
        closes[tack, control, j // _ARC] |= pace[tack, control, j] > 0
    return closes


@_inner
def _survey(
    inner: Pairs,
    steps: Steps,
    tack: int,
    closes: Flags,
    scales: Scales,
    work: _Work,
    best: Floats,
    choice: NDArray[np.uint8],
) -> None:
    times = work.times
    for j in range(best.size):
        best[j], choice[j] = UNREACHED, steps.fallback[tack, j]
    for control, arc in np.ndindex(closes.shape):
        if closes[control, arc]:
            start, stop = arc * _ARC, min((arc + 1) * _ARC, best.size)
            landing, pace = steps.landing[tack, control], steps.pace[tack, control]
            root_pace = steps.root_pace[tack, control, start:stop]
            _time_steps(inner, landing[start:stop], pace[start:stop], root_pace, scales, work)
            for j in range(_index(stop - start)):
                at = _index(start) + j
                better = times[j] < best[at]
                choice[at] = np.uint8(control) if better else choice[at]
                best[at] = times[j] if better else best[at]


@_inner
def _new_work(most: int) -> _Work:
    times, shares = np.empty(most, np.float32), np.empty(2 * most, np.float32)
    return _Work(times, np.empty(2 * most, np.int32), shares, np.empty(2 * most, np.uint64))


@_inner
def _new_shortlist(most: int) -> _Shortlist:
    whole, real = np.empty((2, 2, most), np.int32), np.empty((3, 2, most), np.float32)
    return _Shortlist(np.zeros(2, np.int32), whole[0], whole[1], real[0], real[1], real[2])


@_inner
def _draw_up(
    listed: _Shortlist, steps: Steps, tack: int, won: NDArray[np.uint8], stray: int
) -> None:
    """Lists each cell's winner, and offers it to the cells just beyond each end of its arc."""
    size = count = won.size
    cells, controls = listed.cell[tack], listed.control[tack]
    for j in range(count):
        cells[j], controls[j] = j, won[j]
        if won[j] != won[j - 1]:
            for away in range(stray):
                cells[size], controls[size] = (j + away) % count, won[j - 1]
                cells[size + 1], controls[size + 1] = (j - 1 - away) % count, won[j]
                size += 2
    listed.sizes[tack] = size
    for at in range(size):
        step = tack, controls[at], cells[at]
        listed.landing[tack, at], listed.pace[tack, at] = steps.landing[step], steps.pace[step]
        listed.root_pace[tack, at] = steps.root_pace[step]


@_inner
def _try_shortlist(
    inner: Pairs,
    listed: _Shortlist,
    tack: int,
    scales: Scales,
    work: _Work,
    best: Floats,
    choice: NDArray[np.uint8],
) -> None:
    size, cells, controls = listed.sizes[tack], listed.cell[tack], listed.control[tack]
    pace, times = listed.pace[tack, :size], work.times
    _time_steps(inner, listed.landing[tack], pace, listed.root_pace[tack], scales, work)
    for j in range(best.size):
        best[j], choice[j] = times[j], controls[j]
    for at in range(_index(best.size), _index(size)):
        cell = _index(cells[at])
        if times[at] < best[cell]:
            best[cell], choice[cell] = times[at], controls[at]


@_inner
def _lay_out_twice(ring: Floats, laid_out: Floats) -> None:
    second = laid_out[ring.size :]
    for j in range(ring.size):
        laid_out[j] = second[j] = ring[j]
    laid_out[-2], laid_out[-1] = ring[0], ring[1]


@_inner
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


@_inner
def _try_sidesteps(
    sides: Sidesteps,
    tried: NDArray[np.intp],
    won: Flags,
    scales: Scales,
    ring: int,
    value: Floats,
    switch: Flags,
    direction: NDArray[np.uint8],
) -> None:
    """Tries the steps along a ring by Gauss-Seidel, working back from each layline."""
    (radius, drift, sigma), count = scales, value.shape[2]
    turn = np.float32(count)
    for at in tried:
        tack, j, time = sides.tack[at], sides.start[at], sides.pace[at] * radius
        centre = sides.landing[at] + drift * time
        spread = min(sigma * np.sqrt(sides.pace[at]), _HALF * turn)
        for place in (_wrapped(centre - spread, turn), _wrapped(centre + spread, turn)):
            left = min(max(int(place), 0), count - 1)
            right, across = (left + 1) * (left + 1 < count), place - np.float32(left)
            for row, weight in ((ring, sides.here[at]), (ring - 1, sides.inner[at])):
                read = value[tack, row, left]
                time += _HALF * weight * (read + across * (value[tack, row, right] - read))
        won[at] = time < value[tack, ring, j]
        if won[at]:
            value[tack, ring, j], switch[tack, ring, j] = time, False
            direction[tack, ring, j] = sides.control[at]


@_inner
def _near_winners(won: Flags, stray: int) -> NDArray[np.intp]:
    near = np.zeros_like(won)
    for at in np.flatnonzero(won):
        near[max(at - stray, 0) : at + stray + 1] = True
    return np.flatnonzero(near)
