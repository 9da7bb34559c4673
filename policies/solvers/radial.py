"""Solves the radial problem in one pass.

The paper's row-wise steps (its equation 16) make a control that closes the mark read only rings
nearer to it. Dropping every other control therefore leaves a problem that one outward sweep
solves. Each step here ends exactly where its straight line meets the next ring in. Where rings
grow geometrically, a step's angle is then the same on every ring and its time is in proportion to
range, so all the trigonometry is done once for a whole band of rings.

Dropping the outward controls is wrong where it pays to sail away from the mark. The residual,
which is taken with every control, shows by how much.
"""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from policies.radial import RadialPolicy, RadialProblem
from policies.solvers.radial_kernels import UNREACHED, Floats, Indices, sweep

_SIDES = np.array([1.0, -1.0])[:, None, None]
"""Starboard, then port, along the first axis of the step tables."""
_RESIDUAL_RINGS = 8
_RESIDUAL_BEARINGS = 90


def solve(problem: RadialProblem) -> RadialPolicy:
    """Raises ValueError if the boat cannot close the mark from everywhere on the grid."""
    rings = problem.rings()
    shape = (2, rings.size, problem.bearings)
    value = np.zeros(shape, np.float32)
    switch = np.zeros(shape, np.bool_)
    direction = np.zeros(shape, np.uint8)

    per_radian = problem.bearings / math.tau
    thetas = np.arange(problem.bearings) / per_radian
    for first, last in _bands(rings):
        sweep(
            first,
            last,
            rings,
            *_steps(problem, thetas, rings[first - 1] / rings[first]),
            -problem.veer * per_radian,
            problem.sigma * per_radian,
            *_switches(problem, thetas),
            value,
            switch,
            direction,
        )
    if value[:, -1].max() > UNREACHED / 1e4:
        raise ValueError("from some places no sailable course closes the mark")
    # On the target itself there is nothing to decide, so carry on as just outside it.
    switch[:, 0], direction[:, 0] = switch[:, 1], direction[:, 1]
    return RadialPolicy(problem, value, switch, direction, _residual(problem, rings, value))


def _bands(rings: NDArray[np.float64]) -> list[tuple[int, int]]:
    """The first and last ring of each run with the same growth."""
    growth = rings[1:] / rings[:-1]
    changes = np.flatnonzero(np.abs(np.diff(growth)) > 1e-10) + 2
    return [(start, stop - 1) for start, stop in pairwise([1, *changes.tolist(), rings.size])]


def _steps(
    problem: RadialProblem, thetas: NDArray[np.float64], shrink: float
) -> tuple[Indices, Floats, Floats, Floats, Indices]:
    """The step from a ring of radius 1 to one of radius `shrink`, by tack, control and theta.

    Gives the arcs of theta on which each control gets there, the cell where it lands, the time
    that it takes and that time's root, and the best control for where none gets there.
    """
    speeds = np.array(problem.speeds)[:, None]
    off_mark = thetas + _SIDES * np.array(problem.angles)[:, None]
    sine, cosine = np.sin(off_mark), np.cos(off_mark)
    arrives = (cosine > 0) & (np.abs(sine) < shrink) & (speeds > 0)
    length = cosine - np.sqrt(np.maximum(shrink**2 - sine**2, 0))
    swing = np.arctan2(length * sine, 1 - length * cosine)
    pace = np.where(arrives, length / np.where(speeds > 0, speeds, 1), 0)

    edges = np.argwhere(np.diff(arrives, prepend=False, append=False))
    arcs = np.column_stack([edges[0::2], edges[1::2, 2]])
    return (
        arcs.astype(np.int32),
        ((thetas + swing) * (thetas.size / math.tau)).astype(np.float32),
        pace.astype(np.float32),
        np.sqrt(pace).astype(np.float32),
        np.argmax(cosine, axis=1).astype(np.int32),
    )


def _switches(problem: RadialProblem, thetas: NDArray[np.float64]) -> tuple[Floats, Floats]:
    """The time lost in a switch at each theta, and the three cells where the wind may leave it."""
    loss = np.array([problem.switch_loss(theta) for theta in thetas])
    nodes = np.array([[-1], [0], [1]]) * problem.sigma * np.sqrt(3 * loss)
    turns = (thetas - problem.veer * loss + nodes) / math.tau
    return loss.astype(np.float32), ((turns % 1 + 1) * thetas.size).astype(np.float32)


def _residual(problem: RadialProblem, rings: NDArray[np.float64], value: Floats) -> float:
    """Tries one short step with every control, outward ones too, from a sample of the grid."""
    count = problem.bearings
    columns = np.arange(0, count, max(1, count // _RESIDUAL_BEARINGS))
    thetas = columns * math.tau / count
    speeds = np.array(problem.speeds)[:, None]
    heading = np.exp(-1j * _SIDES * np.array(problem.angles)[:, None])
    tack = np.arange(2)[:, None, None]

    worst = 0.0
    for ring in np.linspace(0, rings.size - 1, _RESIDUAL_RINGS + 2)[1:-1].astype(int).clip(1):
        step = (rings[ring] - rings[ring - 1]) / speeds.max()
        to_mark = rings[ring] * np.exp(1j * thetas) - step * speeds * heading
        row, outward = np.divmod(np.interp(np.abs(to_mark), rings, np.arange(rings.size)), 1)
        inner, outer = row.astype(int), np.minimum(row.astype(int) + 1, rings.size - 1)
        after = np.full(to_mark.shape, step)
        for gust in (-1, 1):
            theta = np.angle(to_mark) - problem.veer * step + gust * problem.sigma * math.sqrt(step)
            cell, across = np.divmod(theta * count / math.tau, 1)
            for column, weight in ((cell, 1 - across), (cell + 1, across)):
                at = column.astype(int) % count
                read = value[tack, inner, at] * (1 - outward) + value[tack, outer, at] * outward
                after += weight * read / 2
        worst = max(worst, float((1 - after.min(axis=1) / value[:, ring, columns]).max()))
    return worst
