"""Chooses a course beside land, where the nodes round the boat are a poor guide.

A node on a headland's corner can sail where a boat half a cell away cannot. So every control is
tried from the boat's own place, for a short way, and the values are read only where it ends.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Floats, Reals
from policies.coastal.problem import ChartProblem
from policies.coastal.sheet import MARGIN_COST, Sheet, Water
from policies.coastal.shifts import between_layers
from policies.interface import Situation
from policies.units import clamp

REACH = 1.5
"""Each course is followed for this many cells."""
LEAST_REACH = 0.3
"""A course counts only if it is clear for this many cells."""
STEADINESS = 0.25
"""A turn of one radian costs this share of a switch's loss, which stops dithering."""
NEARBY = 2
"""A place is inshore if any cell within this many cells of it is not open."""


class Option(NamedTuple):
    angle: float
    speed: float


def is_inshore(sheet: Sheet, water: NDArray[np.uint8], place: complex) -> bool:
    row, column, _, _ = sheet.locate(place)
    rows, columns = (slice(max(at - NEARBY, 0), at + NEARBY + 1) for at in (row, column))
    return bool(water[rows, columns].any())


def nearest_afloat(sheet: Sheet, water: NDArray[np.uint8], place: complex) -> complex:
    """Moves a place that is in a shut cell to the nearest edge of the water beside it.

    A real boat overruns into shut cells, and is then taken to be on the edge that it crossed.
    """
    row, column, _, _ = sheet.locate(place)
    if water.item(row, column) != Water.SHUT:
        return place
    here, (top, left), edges = place * sheet.turn, (max(row - 1, 0), max(column - 1, 0)), []
    afloat = np.argwhere(water[top : row + 2, left : column + 2] != Water.SHUT)
    for i, j in np.add(afloat, (top, left)):
        up = clamp(here.real, sheet.rows[i] + 0.01, sheet.rows[i + 1] - 0.01)
        right = clamp(here.imag, sheet.columns[j] + 0.01, sheet.columns[j + 1] - 0.01)
        edges.append(complex(up, right))
    return min(edges, key=lambda edge: abs(edge - here), default=here) / sheet.turn


def look_ahead(
    problem: ChartProblem,
    value: Floats,
    place: complex,
    situation: Situation,
    shift: float,
    mode: int,
    costs: Reals,
) -> tuple[int, Option]:
    """Returns the best mode to be in, and the best course in the present mode.

    `value` is the problem's solved value grid, and `costs` are the seconds lost in going from each
    mode to each other.
    """
    modes = np.arange(len(costs))[:, None]
    sheet, (row, column, _, _) = problem.sheet, problem.sheet.locate(place)
    band = problem.controls.band[row, column]
    angles, speeds = (table[band].repeat(2, axis=0) for table in problem.controls[:2])
    courses = situation.wind - (1 - 2 * (modes % 2)) * angles
    ground = speeds * np.exp(1j * courses)
    ground = (ground + problem.at(problem.current, place)) * sheet.turn + 1e-9

    cell, here = sheet.spacing(place), place * sheet.turn
    reach = min(REACH * cell, max(abs(place) - problem.target_radius, LEAST_REACH * cell))
    way = ground / np.abs(ground)
    clear, weighted = _clear_run(sheet, problem.water, here, way, reach)
    expected, _ = problem.model.after(shift, reach / max(speeds.max(), 1e-3))
    after = _values(problem, value, here + way * clear, expected)
    # Where a course runs out of water, the boat has to go about.
    going_on = np.take_along_axis(after, modes[..., None], 2)[..., 0]
    other_tack = np.where(modes % 2 != modes.T % 2, costs, np.inf)
    to_go = np.where(clear < reach, (after + other_tack[:, None]).min(axis=2), going_on)
    to_go += weighted / np.abs(ground) + costs[mode][:, None]
    turns = np.abs(np.angle(np.exp(1j * (courses[mode] - situation.heading))))
    to_go[mode] += STEADINESS * costs[mode, mode ^ 1] * turns**2
    to_go += 10 * problem.never * np.where(clear < LEAST_REACH * cell, 2 - clear / cell, 0)

    best = mode, int(to_go[mode].argmin())
    return int(to_go.min(axis=1).argmin()), Option(angles.item(best), speeds.item(best))


def _clear_run(
    sheet: Sheet, water: NDArray[np.uint8], here: complex, way: NDArray[np.complex128], reach: float
) -> tuple[Reals, Reals]:
    """Returns how far each course runs before the water gets worse.

    It also returns the same distances with any part in the margin weighted by `MARGIN_COST`.
    """
    crossings = [np.zeros((*way.shape, 1)), np.full((*way.shape, 1), reach)]
    for axis, at, rate in ((sheet.rows, here.real, way.real), (sheet.columns, here.imag, way.imag)):
        lines = axis[np.abs(axis - at) < reach] - at
        crossings.append(np.clip(lines / (rate[..., None] + 1e-12), 0, reach))
    ends = np.sort(np.concatenate(crossings, axis=-1))
    lengths = np.diff(ends)
    (rows, _), (columns, _) = _cells(sheet, here + way[..., None] * (ends[..., 1:] - lengths / 2))
    met = np.where(lengths > 1e-6, water[rows, columns], Water.OPEN)
    worst = min(water[sheet.locate(here / sheet.turn)[:2]], Water.MARGIN)
    blocked = np.logical_or.accumulate(met > worst, axis=-1)
    clear = np.where(blocked, ends[..., :-1], reach).min(axis=-1)
    return clear, (~blocked * lengths * np.where(met, MARGIN_COST, 1)).sum(axis=-1)


def _values(
    problem: ChartProblem, value: Floats, at: NDArray[np.complex128], shift: float
) -> Reals:
    """Interpolates the value grid at some places. The modes lie along a new last axis."""
    (rows, upward), (columns, across) = _cells(problem.sheet, at)
    total = np.zeros((*at.shape, value.shape[2]))
    for share, layer in between_layers(problem.shifts, shift):
        for row, high in ((rows, 1 - upward), (rows + 1, upward)):
            for column, wide in ((columns, 1 - across), (columns + 1, across)):
                total += (share * high * wide)[..., None] * value[row, column, :, layer]
    return total


def _cells(sheet: Sheet, at: NDArray[np.complex128]) -> list[tuple[NDArray[np.intp], Reals]]:
    """Returns each place's row and its share of the way up, then its column and share across."""
    found = []
    for axis, along in ((sheet.rows, at.real), (sheet.columns, at.imag)):
        level = np.interp(along, axis, np.arange(axis.size))
        index = np.minimum(level.astype(np.intp), axis.size - 2)
        found.append((index, level - index))
    return found
