"""Solves the upwind race of Suda and Nikovski (2022) by value iteration on the MDP that is learnt.

A step's move does not depend on its action, so a backup falls into three cheap parts: read the best
time to go where the move ends, average it over the wind's change, and take the least over the
headings that a turn can reach. Rings are taken from the mark outward, so one sweep carries the
values all the way to the start, and a few more settle the steps that lead away from the mark.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import minimum_filter1d

from policies.arrays import Floats, Reals
from policies.axes import either_side
from policies.learning.grid import BEARINGS, HEADINGS, Grid, GridPolicy
from policies.learning.race import Boats, Race
from policies.solvers.compiled import kernel

TOLERANCE = 0.1
"""Sweeps stop when no value changes by this many steps, within 45 degrees of dead to leeward.

Abeam of the mark and beyond, where no good policy goes, the values take ten times as long to
settle.
"""
MOST_SWEEPS = 200
TO_LEEWARD = slice(3 * BEARINGS // 8, 5 * BEARINGS // 8 + 1)
MOST_STATES = 200_000_000
"""A grid may have at most this many states, each of which takes 8 bytes."""


def solve(race: Race, discrete: bool = False) -> GridPolicy:
    """Solves a race. Raises ValueError if it is too long, or if its values do not settle."""
    grid = Grid(race)
    shape = (grid.radii.size, BEARINGS + 1, HEADINGS, grid.shifts.size * grid.wind_speeds.size)
    if math.prod(shape) > MOST_STATES:
        raise ValueError("it has too many steps for the grid")
    chances = np.kron(
        _chances(grid.shifts, 0.0, race.shift_sd, race.kept),
        _chances(grid.wind_speeds, race.wind_speed, race.gust_sd, race.kept),
    ).T.astype(np.float32)
    states = _states(grid)
    runs, kinds = np.unique(_runs(race, states), return_inverse=True)
    moves = [_moves(grid, radius, runs) for radius in grid.radii]
    best_turn = _either_tack(race, states) if discrete else _any_turn(race)
    value = np.empty(shape, np.float32)
    value[:] = (grid.radii * race.steady_steps / race.length)[:, None, None, None]
    best, arriving = value.copy(), np.empty(shape[1:], np.float32)
    for _ in range(MOST_SWEEPS):
        residual = 0.0
        for ring in range(grid.radii.size):
            _move(best, *moves[ring], kinds, arriving)
            expected = (arriving.reshape(-1, shape[-1]) @ chances).reshape(arriving.shape)
            residual = max(residual, float(np.abs(expected - value[ring])[TO_LEEWARD].max()))
            value[ring] = expected
            best[ring] = best_turn(expected)
        if residual < TOLERANCE:
            by_axis = value.reshape(*shape[:3], grid.shifts.size, grid.wind_speeds.size)
            return GridPolicy(grid, discrete, by_axis, residual)
    raise ValueError(f"its times were still changing by {residual:.2g} steps")


def _chances(axis: Reals, mean: float, sd: float, kept: float) -> Reals:
    """Returns the chance of going from each point of a wind axis to each other, in one step."""
    # Sharing a chance between two points adds variance of its own, which is taken off first.
    spacing = np.ptp(axis) / max(axis.size - 1, 1)
    fresh = math.sqrt(max(sd**2 * (1 - kept**2) - spacing**2 / 6, 0.0))
    normal = np.linspace(-4, 4, 161)
    landings = mean + kept * (axis[:, None] - mean) + fresh * normal
    chances, rows = np.zeros((axis.size, axis.size)), np.arange(axis.size)[:, None]
    for columns, weights in either_side(axis, landings):
        np.add.at(chances, (rows, columns), weights * np.exp(-(normal**2) / 2))
    return np.asarray(chances / chances.sum(axis=1, keepdims=True))


def _states(grid: Grid) -> Boats:
    """Returns a boat for each heading and wind. All are at the mark, as place does not matter."""
    axes = np.meshgrid(grid.headings, grid.shifts, grid.wind_speeds, indexing="ij")
    heading, wind, wind_speed = (each.reshape(HEADINGS, -1) for each in axes)
    return Boats(np.zeros(heading.shape, np.complex128), heading, wind, wind_speed)


def _runs(race: Race, states: Boats) -> Reals:
    """Returns the distance that each state sails in a step.

    It is rounded, so that the many states that make the same way share one table of moves.
    """
    return np.round(np.abs(race.sailed(states)) / race.stride, 4) * race.stride


def _moves(grid: Grid, radius: float, runs: Reals) -> tuple[Floats, Floats]:
    """Returns the ring that each move ends on, and the cells of bearing that it goes round.

    Both are indexed by the heading off the boat's bearing from the mark, and by the run.
    """
    ends = radius + runs * np.exp(1j * grid.bearings[:-1, None])
    ring = np.interp(np.abs(ends), grid.radii, np.arange(grid.radii.size))
    return ring.astype(np.float32), (np.angle(ends) / grid.bearings[1]).astype(np.float32)


@kernel(fastmath=True, nogil=True)
def _move(best: Floats, ring: Floats, swing: Floats, kinds: NDArray[np.intp], out: Floats) -> None:
    """Fills in one ring's steps to go: a move by the paper's (1), and then the best turn."""
    for bearing, heading in np.ndindex(BEARINGS + 1, HEADINGS):
        off = (heading * (BEARINGS // HEADINGS) - bearing) % BEARINGS
        for wind in range(out.shape[2]):
            kind = kinds[heading, wind]
            round_to = bearing + swing[off, kind]
            if round_to < 0:
                out[bearing, heading, wind] = 1
                continue
            round_to -= BEARINGS * (round_to > BEARINGS)
            row = min(int(ring[off, kind]), len(best) - 2)
            column = min(int(round_to), BEARINGS - 1)
            outward, across = ring[off, kind] - row, round_to - column
            inner, outer = best[row, column, heading, wind], best[row + 1, column, heading, wind]
            inner += across * (best[row, column + 1, heading, wind] - inner)
            outer += across * (best[row + 1, column + 1, heading, wind] - outer)
            out[bearing, heading, wind] = 1 + inner + outward * (outer - inner)


def _any_turn(race: Race) -> Callable[[Floats], Floats]:
    reach = min(int(race.turn_limit / math.tau * HEADINGS + 1e-9), HEADINGS // 2)
    return lambda value: minimum_filter1d(value, 2 * reach + 1, axis=1, mode="wrap")


def _either_tack(race: Race, states: Boats) -> Callable[[Floats], Floats]:
    turns = race.turn_onto(states, np.array([False, True])[:, None, None])
    ending = states.heading + np.clip(turns, -race.turn_limit, race.turn_limit)
    below, above = np.divmod(ending / math.tau * HEADINGS, 1)
    cells, winds, share = below.astype(np.intp), np.arange(ending.shape[2]), np.float32(above)

    def best(value: Floats) -> Floats:
        lower, upper = (value[:, (cells + up) % HEADINGS, winds] for up in (0, 1))
        return np.asarray((lower + share * (upper - lower)).min(axis=1))

    return best
