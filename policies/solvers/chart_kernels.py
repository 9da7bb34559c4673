"""The compiled loops of the chart solver, for the problem of Festa and Ferretti (2017).

They sweep lines of nodes by Gauss-Seidel, with policy iteration at each node. The equation that
they solve is set out in `policies.solvers.chart`.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from policies.arrays import Floats, Reals
from policies.coastal.problem import CONTROLS
from policies.solvers.compiled import kernel

Bytes = NDArray[np.uint8]
Flags = NDArray[np.bool_]
Singles = tuple[np.float32, ...]

BARRED = 1e18
"""A second in a shut cell costs this much."""
WAITING_COST = 20.0
"""A second costs this much where no control is open and the boat must wait for a shift."""
STILL = 1e-9
"""This is added to every rate, so that a boat that cannot move causes no division by zero."""
MOST_IMPROVEMENTS = 8
"""Policy iteration improves the controls at most this many times in one visit to a node."""
MOST_RELAXATIONS = 200
"""One evaluation of a node's controls takes at most this many passes over its shifts."""
MOST_PASSES = 6
"""A sweep goes along each line at most this many times."""

_outer = kernel(fastmath=True, nogil=True, error_model="numpy")
_inner = njit(fastmath=True, nogil=True, error_model="numpy")


class Scheme(NamedTuple):
    """A chart problem as the arrays that the loops read. Vectors are up + i right on the sheet."""

    rows: Reals
    columns: Reals
    costs: Floats
    """The cost of a second in each cell round a node: down left, down right, up left, up right."""
    free: Flags
    """The nodes whose values are unknown."""
    wind: NDArray[np.complex64]
    """The direction of the mean wind at each node, as a vector of unit length."""
    current: NDArray[np.complex64]
    band: Bytes
    ahead: Floats
    """The velocity toward the mean wind, by band, mode, shift and control."""
    aside: Floats
    up: Reals
    down: Reals
    windward: Flags
    switching: Reals
    """The costs of switching where the way lies to leeward, and then where it lies to windward."""
    discount: float
    never: float
    tolerance: float
    """A change is passed on if it is over this many seconds for each metre of the cell's side."""


class Grids(NamedTuple):
    value: Floats
    switchgrid: Bytes
    direction: Bytes


class _Node(NamedTuple):
    """The scratch arrays for updating one node, by mode and shift."""

    value: Reals
    gain: Reals
    """The running cost plus the equation's `arriving` term."""
    leaving: Reals
    mode: Bytes
    control: Bytes
    trials: Floats
    stay: Reals


@_outer
def sweep(scheme: Scheme, grids: Grids, stale: Flags, by_rows: bool, backward: bool) -> None:
    """Updates the stale nodes line by line, going to and fro along each until it settles."""
    node, (lines, length) = _new_node(grids), stale.shape if by_rows else stale.shape[::-1]
    for line in range(lines - 2, 0, -1) if backward else range(1, lines - 1, 1):
        for again in range(MOST_PASSES):
            changed = False
            for along in range(length - 2, 0, -1) if again % 2 else range(1, length - 1, 1):
                i, j = (line, along) if by_rows else (along, line)
                if stale[i, j]:
                    stale[i, j] = False
                    _update(scheme, grids, i, j, node)
                    changed |= _keep(scheme, grids, i, j, node, stale)
            if not changed:
                break


@_outer
def worst_residual(scheme: Scheme, grids: Grids, sample: NDArray[np.intp]) -> float:
    node, worst = _new_node(grids), 0.0
    for index in range(len(sample)):
        i, j = sample[index, 0], sample[index, 1]
        _update(scheme, grids, i, j, node)
        for m, k in np.ndindex(node.value.shape):
            worst = max(worst, abs(1 - node.value[m, k] / grids.value[i, j, m, k]))
    return worst


@_inner
def _new_node(grids: Grids) -> _Node:
    shape = grids.value.shape[2:]
    mode, control = np.zeros(shape, np.uint8), np.zeros(shape, np.uint8)
    trials = np.zeros(CONTROLS, np.float32)
    return _Node(
        np.zeros(shape), np.zeros(shape), np.zeros(shape), mode, control, trials, np.zeros(shape[0])
    )


@_inner
def _keep(scheme: Scheme, grids: Grids, i: int, j: int, node: _Node, stale: Flags) -> bool:
    """Stores a node's choices, and its values if they fell enough to make its neighbours stale."""
    fall = 0.0
    for m, k in np.ndindex(node.value.shape):
        # A fall that is too small to be stored would be found again in every sweep.
        if np.float32(node.value[m, k]) < grids.value[i, j, m, k]:
            fall = max(fall, grids.value[i, j, m, k] - node.value[m, k])
        grids.switchgrid[i, j, m, k] = node.mode[m, k]
        grids.direction[i, j, m, k] = node.control[m, k]
    if fall <= _tolerance(scheme, i, j):
        return False
    for m, k in np.ndindex(node.value.shape):
        grids.value[i, j, m, k] = min(grids.value[i, j, m, k], node.value[m, k])
    for row in range(i - 1, i + 2):
        for column in range(j - 1, j + 2):
            stale[row, column] = scheme.free[row, column]
    stale[i, j] = False
    return True


@_inner
def _tolerance(scheme: Scheme, i: int, j: int) -> float:
    size = min(scheme.rows[i + 1] - scheme.rows[i], scheme.columns[j + 1] - scheme.columns[j])
    return float(scheme.tolerance * size)


@_inner
def _update(scheme: Scheme, grids: Grids, i: int, j: int, node: _Node) -> None:
    """Runs policy iteration over one node's modes and shifts, with its neighbours held fixed."""
    for m, k in np.ndindex(node.value.shape):
        node.value[m, k] = grids.value[i, j, m, k]
    costs, tolerance = scheme.switching[int(scheme.windward[i, j])], _tolerance(scheme, i, j)
    for _ in range(MOST_IMPROVEMENTS):
        if _improve(scheme, grids.value, i, j, node) < tolerance / 2:
            break
        _evaluate(scheme, costs, node, tolerance / 8)
    _relax(scheme, costs, node, False)


@_inner
def _improve(scheme: Scheme, value: Floats, i: int, j: int, node: _Node) -> float:
    """Finds each state's best control, and gives the most that any of them saves."""
    (modes, shifts), band, cells = node.value.shape, scheme.band[i, j], scheme.costs[i, j]
    sizes, costs = _per_metre(scheme, i, j), (cells[0], cells[1], cells[2], cells[3])
    wind, current, trials, saved = scheme.wind[i, j], scheme.current[i, j], node.trials, 0.0
    for m in range(modes):
        for k in range(shifts):
            # Everything is taken from this state's own value, which keeps single precision enough.
            own = node.value[m, k]
            around = _around(value, i, j, m, k, np.float32(own))
            turning = scheme.up[k] + scheme.down[k] + scheme.discount + STILL
            pull = (
                scheme.up[k] * node.value[m, k + 1 - shifts]
                + scheme.down[k] * node.value[m, k - 1]
                - turning * own
            )
            least = np.float32(np.inf)
            for c in range(CONTROLS):
                ahead, aside = scheme.ahead[band, m, k, c], scheme.aside[band, m, k, c]
                gain, leaving = _step(ahead, aside, wind, current, sizes, costs, around)
                trials[c] = (gain + np.float32(pull)) / (leaving + np.float32(turning))
                least = min(least, trials[c])
            best = 0
            for c in range(CONTROLS):
                best = max(best, c if trials[c] == least else 0)
            ahead, aside = scheme.ahead[band, m, k, best], scheme.aside[band, m, k, best]
            gain, leaving = _step(ahead, aside, wind, current, sizes, costs, around)
            if gain > BARRED / 2:
                gain, leaving = np.float32(WAITING_COST), np.float32(0)
            node.gain[m, k] = gain + leaving * np.float64(np.float32(own))
            node.leaving[m, k], node.control[m, k] = leaving, best
            saved = max(saved, -(gain + pull) / (leaving + STILL + turning * (leaving == 0)))
    return saved


@_inner
def _per_metre(scheme: Scheme, i: int, j: int) -> Singles:
    """Returns one over the signed distance to the next node up, down, right and left."""
    rows, columns = scheme.rows, scheme.columns
    return (
        np.float32(1 / (rows[i + 1] - rows[i])),
        np.float32(1 / (rows[i - 1] - rows[i])),
        np.float32(1 / (columns[j + 1] - columns[j])),
        np.float32(1 / (columns[j - 1] - columns[j])),
    )


@_inner
def _around(value: Floats, i: int, j: int, m: int, k: int, own: np.float32) -> Singles:
    """Returns the values at the eight neighbouring nodes, less the state's own.

    The order is down, up, left and right, and then the four corners in the order of the costs.
    """
    return (
        value[i - 1, j, m, k] - own,
        value[i + 1, j, m, k] - own,
        value[i, j - 1, m, k] - own,
        value[i, j + 1, m, k] - own,
        value[i - 1, j - 1, m, k] - own,
        value[i - 1, j + 1, m, k] - own,
        value[i + 1, j - 1, m, k] - own,
        value[i + 1, j + 1, m, k] - own,
    )


@_inner
def _step(
    ahead: float,
    aside: float,
    wind: complex,
    current: complex,
    sizes: Singles,
    costs: Singles,
    around: Singles,
) -> tuple[np.float32, np.float32]:
    """Returns one control's two terms: the running cost plus `arriving`, and `leaving`."""
    upward = ahead * wind.real - aside * wind.imag + current.real
    rightward = ahead * wind.imag + aside * wind.real + current.imag
    up, right = upward > 0, rightward > 0
    rows, columns = (
        upward * (sizes[0] if up else sizes[1]),
        rightward * (sizes[2] if right else sizes[3]),
    )
    both = min(rows, columns)
    cost = (costs[3] if right else costs[2]) if up else (costs[1] if right else costs[0])
    corner = (around[7] if right else around[6]) if up else (around[5] if right else around[4])
    arriving = (
        both * corner
        + (rows - both) * (around[1] if up else around[0])
        + (columns - both) * (around[3] if right else around[2])
    )
    return cost + arriving, max(rows, columns)


@_inner
def _evaluate(scheme: Scheme, costs: Reals, node: _Node, tolerance: float) -> None:
    """Works out the values of the chosen controls, starting from those in a steady wind."""
    for m, k in np.ndindex(node.value.shape):
        steady = node.gain[m, k] / (node.leaving[m, k] + scheme.discount + STILL)
        node.value[m, k] = min(node.value[m, k], steady)
    for relaxation in range(MOST_RELAXATIONS):
        if _relax(scheme, costs, node, relaxation % 2 == 1) < tolerance:
            break


@_inner
def _relax(scheme: Scheme, costs: Reals, node: _Node, backward: bool) -> float:
    """Makes one Gauss-Seidel pass over the shifts, with switches. Returns the largest change."""
    value, (modes, shifts), change = node.value, node.value.shape, 0.0
    for step in range(shifts):
        k = shifts - 1 - step if backward else step
        up, down, above, below = scheme.up[k], scheme.down[k], k + 1 - shifts, k - 1
        for m in range(modes):
            rate = node.leaving[m, k] + up + down + scheme.discount + STILL
            stay = (node.gain[m, k] + up * value[m, above] + down * value[m, below]) * (1 / rate)
            node.stay[m] = min(stay, scheme.never)
        for m in range(modes):
            best, mode = node.stay[m], m
            for other in range(modes):
                if node.stay[other] + costs[m, other] < best:
                    best, mode = node.stay[other] + costs[m, other], other
            change = max(change, abs(best - value[m, k]))
            value[m, k], node.mode[m, k] = best, mode
    return change
