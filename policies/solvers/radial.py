"""Solves the open-water problem of Miles and Vladimirsky (2021) in one semi-Lagrangian pass.

A state's value is the lesser of two expected times: that of the best step on the present tack plus
the value where it ends (equation 11), and that of a switch plus the value on the other tack
(equation 15).

The paper's row-wise steps (its equation 16) make a control that closes the mark read only rings
nearer to it. Dropping every other control therefore leaves a problem that one outward sweep
solves. Each step here ends exactly where its straight line meets the next ring in. Where rings
grow geometrically, a step's angle is then the same on every ring and its time is in proportion to
range, so all the trigonometry is done once for a whole band of rings.

Near a layline the boat closes the mark slowly or not at all, so there it may also step sideways
along the ring. Any other control that opens the range is dropped. The residual, which is taken with
every control, shows what that costs.
"""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Floats, Reals
from policies.radial import RadialPolicy, RadialProblem
from policies.solvers.radial_kernels import Sidesteps, Steps, Switches, sweep
from policies.solvers.steps import UNREACHED, best_controls, inward, sideways
from policies.units import DEGREE

SURVEY_EVERY = 0.06
"""Every control is tried again when the range has grown by this share."""
STRAY = 1.5 * DEGREE
_SIDES = np.array([1.0, -1.0])[:, None, None]
"""The step tables have starboard and then port along their first axis."""
_RESIDUAL_RINGS = 8
_RESIDUAL_BEARINGS = 90


def solve(
    problem: RadialProblem, exhaustive: bool = False, still_switch: bool = False
) -> RadialPolicy:
    """Solves a radial problem.

    With `exhaustive`, every control is tried on every ring. With `still_switch`, the wind does not
    change during a switch.

    Raises ValueError if the boat cannot close the mark from everywhere on the grid.
    """
    rings = problem.rings()
    shape = (2, rings.size, problem.bearings)
    value = np.zeros(shape, np.float32)
    switch = np.zeros(shape, np.bool_)
    direction = np.zeros(shape, np.uint8)

    per_radian = problem.bearings / math.tau
    thetas = np.arange(problem.bearings) / per_radian
    wind, switches = (
        (-problem.veer * per_radian, problem.sigma * per_radian),
        _switches(problem, thetas, still_switch),
    )
    for first, last in _bands(rings):
        shrink = rings[first - 1] / rings[first]
        moves = _steps(problem, thetas, shrink), _sidesteps(problem, thetas, shrink), switches
        every = 1 if exhaustive else math.ceil(SURVEY_EVERY / (1 - shrink))
        survey = every, math.ceil(STRAY * per_radian)
        sweep(first, last, rings, moves, wind, survey, value, switch, direction)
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


def _steps(problem: RadialProblem, thetas: Reals, shrink: float) -> Steps:
    speeds = np.array(problem.speeds)[:, None]
    off_mark = thetas + _SIDES * np.array(problem.angles)[:, None]
    length, swing = inward(off_mark, shrink)
    pace = (length / np.where(speeds > 0, speeds, np.inf)).astype(np.float32)
    landing = ((thetas + swing) * (thetas.size / math.tau)).astype(np.float32)
    return Steps(landing, pace, np.sqrt(pace), np.argmax(np.cos(off_mark), axis=1).astype(np.int32))


def _sidesteps(problem: RadialProblem, thetas: Reals, shrink: float) -> Sidesteps:
    rows = []
    for tack, side in enumerate((1, -1)):
        for control, way in zip(best_controls(problem), (side, -side), strict=True):
            off_mark = way * (thetas + side * problem.angles[control]) % math.tau
            length, here, inner = sideways(off_mark, shrink, math.tau / thetas.size)
            pace = length / problem.speeds[control]
            order = [j for j in np.argsort(-off_mark) if length[j]]
            rows += [(tack, j, control, j + way, pace[j], here[j], inner[j]) for j in order]
    columns = np.array(rows).reshape(-1, len(Sidesteps._fields)).T
    return Sidesteps(*columns[:3].astype(np.int32, "C"), *columns[3:].astype(np.float32, "C"))


def _switches(problem: RadialProblem, thetas: Reals, still: bool) -> Switches:
    losses = np.array([problem.switch_loss(theta) for theta in thetas])
    edges = np.array([0, *np.flatnonzero(np.diff(losses)) + 1, thetas.size], np.int32)
    loss = losses[edges[:-1], None]
    nodes = np.array([-1, 0, 1]) * problem.sigma * np.sqrt(3 * loss) - problem.veer * loss
    cells = edges[:-1, None] + (not still) * nodes / math.tau % 1 * thetas.size
    return Switches(edges, loss[:, 0].astype(np.float32), cells.astype(np.float32))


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
