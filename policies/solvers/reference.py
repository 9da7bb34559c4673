"""Algorithm 1 of Miles and Vladimirsky (2021) as they give it: value iteration on an even grid.

It is slow and plain on purpose, as the yardstick for the solver that boats use.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numba import njit

from policies.arrays import Reals
from policies.interface import Tack
from policies.radial import TACK_INDEX, RadialProblem
from policies.solvers.compiled import kernel

Scheme = Literal["jacobi", "gauss-seidel", "row-wise"]

OUTSIDE = 1e6
"""This is the value of leaving the grid, and also the first guess everywhere."""
TOLERANCE = 1e-8
MOST_ITERATIONS = 200_000
STEP_CELLS = 1.5


class _Constants(NamedTuple):
    ring: float
    cell: float
    first_ring: int
    drift: float
    sigma: float
    loss: float
    switch_wait: float
    """How long the wind is taken to change for in a switch."""
    row_wise: bool


@dataclass(frozen=True)
class Reference:
    value: Reals
    """The values by tack, ring and theta. The rings are evenly spaced from range 0."""
    ring: float
    iterations: int

    def value_at(self, distance: float, theta: float, tack: Tack) -> float:
        cells = theta / math.tau * self.value.shape[2]
        return float(_read(self.value[TACK_INDEX[tack]], distance / self.ring, cells))


def iterate(
    problem: RadialProblem, rings: int, scheme: Scheme, still_switch: bool = False
) -> Reference:
    """Iterates until the values settle. Raises ValueError if they do not.

    With `still_switch`, the wind does not change during a switch, as in Ferretti and Festa.
    """
    ring, cell = problem.outer_radius / rings, math.tau / problem.bearings
    first = math.floor(problem.target_radius / ring + 1e-9) + 1
    wait = 0.0 if still_switch else problem.tack_loss
    constants = _Constants(
        ring,
        cell,
        first,
        -problem.veer,
        problem.sigma,
        problem.tack_loss,
        wait,
        scheme == "row-wise",
    )
    # Equation 3, by tack, theta and control. The turning is to be divided by the range.
    off_mark = (
        np.arange(problem.bearings)[:, None] * cell
        + np.multiply.outer([1, -1], problem.angles)[:, None]
    )
    outward, turning = -np.cos(off_mark) * problem.speeds, np.sin(off_mark) * problem.speeds

    value = np.full((2, rings + 1, problem.bearings), OUTSIDE)
    value[:, :first] = 0.0
    for iteration in range(1, MOST_ITERATIONS + 1):
        known = value.copy() if scheme == "jacobi" else value
        if _sweep(known, value, outward, turning, constants) < TOLERANCE:
            return Reference(value, ring, iteration)
    raise ValueError(f"it has not converged in {MOST_ITERATIONS:,} iterations")


@njit(inline="always")
def _read(grid: Reals, rings: float, cells: float) -> float:
    last, count = grid.shape[0] - 1, grid.shape[1]
    if rings > last + 1e-9:
        return OUTSIDE
    rings = max(rings, 0.0)
    i, whole = min(int(rings), last - 1), math.floor(cells)
    left, right, outward, across = whole % count, (whole + 1) % count, rings - i, cells - whole
    inner = grid[i, left] + across * (grid[i, right] - grid[i, left])
    outer = grid[i + 1, left] + across * (grid[i + 1, right] - grid[i + 1, left])
    return float(inner + outward * (outer - inner))


@kernel(error_model="numpy")
def _sweep(known: Reals, value: Reals, outward: Reals, turning: Reals, c: _Constants) -> float:
    """Updates every state and returns the largest change.

    For Gauss-Seidel, `known` and `value` are the same array.
    """
    change = 0.0
    spread, carried = (
        c.sigma * math.sqrt(3 * c.switch_wait) / c.cell,
        c.drift * c.switch_wait / c.cell,
    )
    for i in range(c.first_ring, value.shape[1]):
        for q in range(2):
            own, other = known[q], known[1 - q]
            for j in range(value.shape[2]):
                # Equation 15.
                sides = _read(other, i, j + carried - spread) + _read(
                    other, i, j + carried + spread
                )
                best = c.loss + sides / 6 + _read(other, i, j + carried) * 2 / 3
                for u in range(outward.shape[2]):
                    rings = outward[q, j, u] / c.ring
                    cells = (turning[q, j, u] / (i * c.ring) + c.drift) / c.cell
                    # Equations 16 and 13.
                    step = STEP_CELLS / (abs(rings) if c.row_wise else max(abs(rings), abs(cells)))
                    if step < best:
                        ring, cell, gust = (
                            i + rings * step,
                            j + cells * step,
                            c.sigma * math.sqrt(step) / c.cell,
                        )
                        best = min(
                            best,
                            step
                            + (_read(own, ring, cell - gust) + _read(own, ring, cell + gust)) / 2,
                        )
                best = min(best, known[q, i, j])
                change = max(change, value[q, i, j] - best)
                value[q, i, j] = best
    return change
