"""Solves the coastal problem of Festa and Ferretti (2017) by sweeping lines of nodes.

A step ends on the far side of the cell that the boat is in, so it jumps nothing, and reads two
nodes. The wind moves between layers as a Markov chain, also during a step. That makes the paper's
quasi-variational inequality, at one node and in one mode,

    (discount + leaving + up + down) V = 1 + arriving + up V[k + 1] + down V[k - 1]

for the best control, unless a switch is cheaper. `leaving` is the rate at which the boat leaves
the node, and `arriving` is that rate times the value where it arrives.

Value iteration carries news one cell in each pass. A sweep that goes the way the news does carries
it across the whole sheet, and the rows lie across the wind, so one sweep settles a whole beat or
run. Values only fall, and a node is visited again only when a neighbour's has.
"""

from itertools import cycle, islice

import numpy as np

from policies.coastal.chart import NEARLY_BARRED, ChartPolicy
from policies.coastal.problem import ChartProblem
from policies.coastal.sheet import MARGIN_COST, Water, nodes_of
from policies.coastal.waters import UnsailableError
from policies.solvers.chart_kernels import BARRED, Grids, Scheme, sweep, worst_residual

TOLERANCE = 0.002
"""A change smaller than this share of the time to cross a cell is not passed on."""
MOST_SWEEPS = 400
_RESIDUAL_NODES = 500


def solve(problem: ChartProblem) -> ChartPolicy:
    """Solves a chart problem.

    It raises ValueError if the switching costs are unsound, or if the sweeps do not converge.
    """
    scheme, grids = discretise(problem), first_guess(problem)
    stale = scheme.free & (np.abs(problem.sheet.nodes) < 4 * problem.target_radius)
    for by_rows, backward in islice(cycle([(1, 1), (1, 0), (0, 1), (0, 0)]), MOST_SWEEPS):
        sweep(scheme, grids, stale, bool(by_rows), bool(backward))
        if not stale.any():
            break
    else:
        raise UnsailableError(f"the chart solver had not converged after {MOST_SWEEPS} sweeps.")
    live = np.argwhere(scheme.free & (grids.value.max(axis=(2, 3)) < NEARLY_BARRED * problem.never))
    residual = worst_residual(scheme, grids, live[:: len(live) // _RESIDUAL_NODES + 1].copy())
    _carry_on_inside(problem, grids)
    return ChartPolicy(problem, *grids, float(residual))


def discretise(problem: ChartProblem) -> Scheme:
    problem.wardrobe.check()
    sheet, (angles, speeds, band) = problem.sheet, problem.controls
    sides = np.tile([1, -1], angles.shape[1])[:, None, None]
    angles, speeds = (each.repeat(2, axis=1)[:, :, None] for each in (angles, speeds))
    velocity = speeds * np.exp(1j * (problem.shifts[:, None] - sides * angles))

    water = np.pad(problem.water, 1, constant_values=Water.SHUT)
    round_node = np.stack([water[:-1, :-1], water[:-1, 1:], water[1:, :-1], water[1:, 1:]], axis=-1)
    in_margin = ~nodes_of(problem.water == Water.OPEN)[..., None] & (round_node == Water.MARGIN)
    costs = np.select([round_node == Water.OPEN, in_margin], [1.0, MARGIN_COST], BARRED)
    up, down = problem.model.rates(problem.shifts)
    return Scheme(
        rows=sheet.rows,
        columns=sheet.columns,
        costs=costs.astype(np.float32),
        free=(costs.min(axis=2) < BARRED) & (np.abs(sheet.nodes) > problem.target_radius),
        wind=(np.exp(1j * np.angle(problem.wind)) * sheet.turn).astype(np.complex64),
        current=(problem.current * sheet.turn).astype(np.complex64),
        band=band,
        ahead=np.ascontiguousarray(velocity.real, np.float32),
        aside=np.ascontiguousarray(velocity.imag, np.float32),
        up=up,
        down=down,
        windward=problem.windward,
        switching=np.array([problem.wardrobe.to_leeward, problem.wardrobe.to_windward], float),
        discount=problem.discount,
        never=problem.never,
        tolerance=TOLERANCE / max(speeds.max(), 1e-9),
    )


def first_guess(problem: ChartProblem) -> Grids:
    modes = 2 * len(problem.wardrobe.sails)
    shape = (*problem.sheet.shape, modes, problem.shifts.size)
    value = np.full(shape, problem.never, np.float32)
    value[np.abs(problem.sheet.nodes) <= problem.target_radius] = 0.0
    stay = np.broadcast_to(np.arange(modes, dtype=np.uint8)[:, None], shape)
    return Grids(value, stay.copy(), np.zeros(shape, np.uint8))


def _carry_on_inside(problem: ChartProblem, grids: Grids) -> None:
    """Gives each node inside the target the directions of the nearest node outside it."""
    nodes = problem.sheet.nodes
    inside = np.abs(nodes) <= problem.target_radius
    outside = np.argwhere(~inside & (np.abs(nodes) < 4 * problem.target_radius))
    for row, column in np.argwhere(inside) if outside.size else ():
        nearest = outside[np.abs(nodes[*outside.T] - nodes[row, column]).argmin()]
        grids.direction[row, column] = grids.direction[*nearest]
