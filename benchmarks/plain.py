"""Plain value iteration for the two coastal problems, compiled: the yardstick for their solvers.

Every pass works out every state afresh from the pass before, on the solver's own grid and to its
tolerance.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from policies.arrays import Floats, Reals
from policies.coastal.problem import ChartProblem
from policies.coastal.turning import TurningProblem
from policies.solvers import chart, turning
from policies.solvers.chart_kernels import BARRED, STILL, WAITING_COST, Scheme


class Iterated(NamedTuple):
    value: Floats
    passes: int


def iterate_chart(problem: ChartProblem) -> Iterated:
    """Iterates a chart problem.

    Its steps are a whole cell long, like the solver's, which helps it.
    """
    scheme, value = chart.discretise(problem), chart.first_guess(problem).value
    fresh, passes = value.copy(), 1
    while _chart_pass(scheme, value, fresh):
        value, fresh, passes = fresh, value, passes + 1
    return Iterated(fresh, passes)


@njit(fastmath=True, error_model="numpy")
def _chart_pass(scheme: Scheme, value: Floats, fresh: Floats) -> bool:
    (modes, shifts), moving = value.shape[2:], False
    stay = np.empty(modes)
    for i, j in np.ndindex(scheme.free.shape):
        if not scheme.free[i, j]:
            continue
        costs = scheme.switching[int(scheme.windward[i, j])]
        size = min(scheme.rows[i + 1] - scheme.rows[i], scheme.columns[j + 1] - scheme.columns[j])
        for k in range(shifts):
            for m in range(modes):
                stay[m] = _best_step(scheme, value, i, j, m, k)
            for m in range(modes):
                best = scheme.never
                for other in range(modes):
                    best = min(best, stay[other] + costs[m, other])
                fresh[i, j, m, k] = best
                moving |= value[i, j, m, k] - fresh[i, j, m, k] > scheme.tolerance * size
    return moving


@njit(fastmath=True, error_model="numpy", inline="always")
def _best_step(scheme: Scheme, value: Floats, i: int, j: int, m: int, k: int) -> float:
    band, up, down = scheme.band[i, j], scheme.up[k], scheme.down[k]
    shifting = up * value[i, j, m, k + 1 - value.shape[3]] + down * value[i, j, m, k - 1]
    rate = up + down + scheme.discount + STILL
    best = (WAITING_COST + shifting) / rate
    for c in range(scheme.ahead.shape[3]):
        water = complex(scheme.ahead[band, m, k, c], scheme.aside[band, m, k, c])
        ground = water * scheme.wind[i, j] + scheme.current[i, j]
        row, column = i + (1 if ground.real > 0 else -1), j + (1 if ground.imag > 0 else -1)
        cost = scheme.costs[i, j, 2 * (row > i) + (column > j)]
        if cost < BARRED / 2:
            rows = ground.real / (scheme.rows[row] - scheme.rows[i])
            columns = ground.imag / (scheme.columns[column] - scheme.columns[j])
            both = min(rows, columns)
            arriving = (
                both * value[row, column, m, k]
                + (rows - both) * value[row, j, m, k]
                + (columns - both) * value[i, column, m, k]
            )
            best = min(best, (cost + arriving + shifting) / (max(rows, columns) + rate))
    return float(best)


def iterate_turning(problem: TurningProblem) -> Iterated:
    """Iterates Lindberg's equation 33: go straight or hard over for a step, then interpolate."""
    cell, moves = problem.sheet.spacing(0j), np.zeros((problem.headings, 3, 3))
    for layer, turn in np.ndindex(problem.headings, 3):
        heading = layer * math.tau / problem.headings
        seconds, run, _ = problem.move(heading, (turn - 1) * problem.turn_rate, problem.step_s)
        moves[layer, turn] = seconds, run.real / cell, run.imag / cell
    ceiling = np.where(np.abs(problem.sheet.nodes) <= problem.target_radius, 0, problem.collision)
    value = np.full((problem.headings, *problem.sheet.shape), problem.collision, np.float32)
    fresh, passes, tolerance = value.copy(), 1, turning.tolerance(problem)
    while _turning_pass(moves, problem.water, ceiling, value, fresh) > tolerance:
        value, fresh, passes = fresh, value, passes + 1
    return Iterated(fresh, passes)


@njit(fastmath=True)
def _turning_pass(
    moves: Reals, water: NDArray[np.uint8], ceiling: Reals, value: Floats, fresh: Floats
) -> float:
    (high, wide), change = water.shape, 0.0
    for layer, i, j in np.ndindex(value.shape):
        best = ceiling[i, j]
        for turn in range(3):
            y, x = i + moves[layer, turn, 1], j + moves[layer, turn, 2]
            row, column, onto = math.floor(y), math.floor(x), (layer + turn - 1) % len(moves)
            if 0 <= row < high and 0 <= column < wide and not water[row, column]:
                upward, across = y - row, x - column
                near = (1 - across) * value[onto, row, column]
                near += across * value[onto, row, column + 1]
                far = (1 - across) * value[onto, row + 1, column]
                far += across * value[onto, row + 1, column + 1]
                best = min(best, moves[layer, turn, 0] + (1 - upward) * near + upward * far)
        fresh[layer, i, j] = best
        change = max(change, float(value[layer, i, j] - fresh[layer, i, j]))
    return change
