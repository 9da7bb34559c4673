"""Solves the close-quarters problem of Lindberg (2004, chapter 9), a row of nodes at a time.

The method is Gauss-Seidel value iteration on his equation 33: a state's value is the least, over
the turns, of a step's time plus the value where it ends.

From each node the boat goes straight on for one cell, or turns as hard as it can to the next
heading. A step then ends on a heading of the grid, and has the same shape from every node, so a
row's update is a few weighted sums of other rows. Lindberg foresaw this in his section 10.1.
"""

import math
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter

from policies.arrays import Floats
from policies.coastal.sheet import Water
from policies.coastal.turning import TurningPolicy, TurningProblem
from policies.solvers.compiled import kernel

TOLERANCE = 0.002
"""The passes stop when no value changes by more than this share of a turning step's time."""
MOST_PASSES = 20_000
_TURNS = (-1, 0, 1)


class _Steps(NamedTuple):
    """The steps that the boat may take. Each array is indexed by heading and turn."""

    landing: NDArray[np.intp]
    """The heading after a step, and the rows and columns to the first corner of its last cell."""
    weights: Floats
    seconds: Floats
    clear: NDArray[np.bool_]
    """Whether every cell that the step passes over is open, also by row and column."""


def solve(problem: TurningProblem, warm: TurningPolicy | None = None) -> TurningPolicy:
    """Solves a turning problem. Raises ValueError if the passes do not converge.

    `warm` is a solution to start from, on the same grid but for another wind or current.
    """
    steps, sheet = _steps(problem), problem.sheet
    border = int(np.abs(steps.landing[..., 1:]).max()) + 1
    shape = (problem.headings, *(size + 2 * border for size in sheet.shape))
    padded = np.full(shape, problem.collision, np.float32)
    value = padded[:, border:-border, border:-border]
    if warm:
        # A guess that is too low is slow to rise, so each state takes the worst of its neighbours.
        value[:] = maximum_filter(warm.value, 3, mode="wrap")
    ceiling = np.where(np.abs(sheet.nodes) <= problem.target_radius, 0, problem.collision)
    iterate = partial(
        _iterate, steps, ceiling.astype(np.float32), padded, border, tolerance(problem)
    )
    # Missing the target and coming round again is slow to settle, and all else waits on it.
    middle, circle = sheet.locate(0j)[0], problem.curve.speeds.max() / problem.turn_rate
    rows = math.ceil((problem.target_radius + 4 * circle) / sheet.spacing(0j))
    iterate(max(middle - rows, 0), min(middle + rows + 1, sheet.shape[0]))
    passes, change = iterate(0, sheet.shape[0])
    if change > tolerance(problem):
        raise ValueError(f"the turning solver had not converged after {passes} passes")
    return TurningPolicy(problem, value.copy(), change, passes)


def tolerance(problem: TurningProblem) -> float:
    """Returns the change at which passes stop, kept above what single precision can tell."""
    return max(TOLERANCE * problem.step_s, 1e-6 * problem.collision)


def _steps(problem: TurningProblem) -> _Steps:
    count, (rows, columns) = problem.headings, problem.sheet.shape
    cell, shape = problem.sheet.spacing(0j), (count, len(_TURNS))
    steps = _Steps(
        np.zeros((*shape, 3), np.intp),
        np.zeros((*shape, 4), np.float32),
        np.zeros(shape, np.float32),
        np.zeros((*shape, rows, columns), np.bool_),
    )
    clear_ahead: dict[tuple[range, range], NDArray[np.bool_]] = {}
    for layer, (index, turn) in product(range(count), enumerate(_TURNS)):
        heading, seconds = layer * math.tau / count, problem.step_s
        if not turn:
            velocity = problem.velocity(heading)
            if abs(velocity) < 1e-6 or not problem.may_hold(heading):
                continue
            seconds = cell / max(abs(velocity.real), abs(velocity.imag))
        move = problem.move(heading, turn * problem.turn_rate, seconds)
        run = round(move.run.real / cell, 9), round(move.run.imag / cell, 9)
        (row, upward), (column, across) = (divmod(each, 1) for each in run)
        steps.landing[layer, index] = (layer + turn) % count, row, column
        steps.weights[layer, index] = np.outer([1 - upward, upward], [1 - across, across]).ravel()
        steps.seconds[layer, index] = min(move.seconds, problem.collision)
        box = _passed_over(run[0]), _passed_over(run[1])
        if box not in clear_ahead:
            clear_ahead[box] = _all_open(problem.water, *box)
        steps.clear[layer, index] = clear_ahead[box]
    return steps


def _passed_over(cells: float) -> range:
    """Returns the offsets of the cells that a step passes over, along one axis.

    A step along a grid line counts as being on both sides of it.
    """
    return range(math.floor(min(cells, 0)), math.ceil(max(cells, 0))) or range(-1, 1)


def _all_open(water: NDArray[np.uint8], rows: range, columns: range) -> NDArray[np.bool_]:
    """Returns, for each node, whether all the cells at these offsets from it are open."""
    border, (high, wide) = max(len(rows), len(columns)), water.shape
    padded = np.pad(water == Water.OPEN, border)
    offsets = product(np.add(rows, border), np.add(columns, border))
    return np.asarray(np.all([padded[i : i + high + 1, j : j + wide + 1] for i, j in offsets], 0))


@kernel(fastmath=True, nogil=True)
def _iterate(
    steps: _Steps,
    ceiling: Floats,
    value: Floats,
    border: int,
    tolerance: float,
    first: int,
    end: int,
) -> tuple[int, float]:
    """Runs Gauss-Seidel passes, up and down the rows and each way round the headings in turn.

    It returns the number of passes, and the largest change in the last of them.
    """
    headings, columns = value.shape[0], ceiling.shape[1]
    best, changed_in = np.empty(columns, np.float32), np.zeros(value.shape[:2], np.intp)
    updated_in, count, change = changed_in - 1, 0, 0.0
    for passes in range(MOST_PASSES):
        change = 0.0
        for row in range(end - 1, first - 1, -1) if passes & 1 else range(first, end, 1):
            for layer in range(headings - 1, -1, -1) if passes & 2 else range(0, headings, 1):
                at, news = row + border, 0
                for turn in range(len(_TURNS)):
                    onto, up = steps.landing[layer, turn, 0], at + steps.landing[layer, turn, 1]
                    news = max(news, changed_in[onto, up], changed_in[onto, up + 1])
                if news < updated_in[layer, at]:
                    continue
                count += 1
                updated_in[layer, at] = count
                moved = _update_row(steps, ceiling, value, layer, row, border, best)
                if moved > tolerance:
                    changed_in[layer, at] = count
                change = max(change, moved)
        if change <= tolerance:
            return passes + 1, change
    return MOST_PASSES, change


@njit(fastmath=True, nogil=True, inline="always")
def _update_row(
    steps: _Steps, ceiling: Floats, value: Floats, layer: int, row: int, border: int, best: Floats
) -> float:
    """Updates one row by Lindberg's equation 33, and returns the largest change.

    Unsigned indices let the loops be vectorised.
    """
    width, one = np.uint64(best.size), np.uint64(1)
    for j in range(width):
        best[j] = ceiling[row, j]
    for turn in range(len(_TURNS)):
        onto, up = steps.landing[layer, turn, 0], row + border + steps.landing[layer, turn, 1]
        first, seconds = (
            np.uint64(border + steps.landing[layer, turn, 2]),
            steps.seconds[layer, turn],
        )
        a, b = steps.weights[layer, turn, 0], steps.weights[layer, turn, 1]
        c, d = steps.weights[layer, turn, 2], steps.weights[layer, turn, 3]
        for j in range(width):
            near = a * value[onto, up, first + j] + b * value[onto, up, first + j + one]
            far = c * value[onto, up + 1, first + j] + d * value[onto, up + 1, first + j + one]
            time = seconds + near + far
            best[j] = time if steps.clear[layer, turn, row, j] & (time < best[j]) else best[j]
    change, first = np.float32(0), np.uint64(border)
    for j in range(width):
        change = max(change, abs(best[j] - value[layer, row + border, first + j]))
        value[layer, row + border, first + j] = best[j]
    return float(change)
