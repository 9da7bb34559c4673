"""Lays a grid over the water that a leg might use, and finds out early if it cannot be sailed."""

import cmath
import math
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from policies.arrays import Reals
from policies.catalogue import SLOWEST_SPEED
from policies.coastal.problem import ChartProblem, Controls, Wardrobe
from policies.coastal.sheet import (
    Sheet,
    Water,
    cells_of,
    ellipse,
    graded,
    nodes_of,
    places,
    points,
    without_pinches,
)
from policies.coastal.shifts import WindModel
from policies.coastal.waters import UnsailableError, Waters
from policies.files.field import Field
from policies.units import KNOT

USUAL_CELLS = 36_000
"""Unless the size of a cell is given, it is chosen to give the water about this many."""
MOST_USUAL_NODES = 300_000
"""The chosen cells are made larger if the whole sheet would have more nodes than this."""
FINEST_CELL_M = 2.0
REFINEMENTS = (1, 3, 8)
"""These multiples of the number of cells are tried in turn, until one finds a way through."""
DETOUR = 1.5
"""Water counts if a way through it is at most this many times the shortest. A beat needs 1.4."""
LEAST_DETOUR = 1.2
SEARCHES = (1, 1.5, 2.2, 3.3, 5, 7.5)
"""The search for a way round widens by these multiples."""
HOPELESS = 8.0
"""A state that takes this many times what its distance suggests has no way to the mark."""
MOST_BYTES = 1_000_000_000
"""A grid that would need more memory than this is refused."""
BYTES_PER_STATE = 6
BYTES_PER_NODE = 500


class Weather(NamedTuple):
    wind: complex | Field
    """The mean wind, as its speed on the bearing that it comes from."""
    model: WindModel = WindModel()
    current: complex | Field = 0j


class Ways(NamedTuple):
    """The shortest ways over the open cells, as a motor boat would go."""

    distance: Reals
    bearing: Reals
    """The bearing on which the shortest way sets off from each node."""


def survey(
    waters: Waters,
    weather: Weather,
    wardrobe: Wardrobe,
    target_radius: float,
    cell: float | None = None,
    cells: int = USUAL_CELLS,
) -> ChartProblem:
    """Builds the chart problem for a leg. Raises UnsailableError if it cannot be sailed.

    Give either `cell`, the size of a cell, or `cells`, about how many the water is to have.
    """
    if abs(waters.start) <= target_radius:
        raise UnsailableError("the start is within the arrival circle already.")
    [wind] = waters.sample(weather.wind, np.array([waters.start / 2]))
    # The cells' edges go along the wind, and the solver's sweeps with them.
    find_water = partial(_find_water, waters, cmath.phase(wind), target_radius, cell)
    for finer in (1,) if cell else REFINEMENTS:
        if found := find_water(finer * cells):
            break
    else:
        raise UnsailableError(
            "the mark cannot be reached: the only way is too narrow for the grid."
            " Put a mark in the narrows, or use smaller cells or less clearance."
        )
    sheet, water, ways, length = found
    winds, afloat = waters.sample(weather.wind, sheet.nodes), nodes_of(water == Water.OPEN)
    speed = _slowest_vmg(wardrobe, float(np.median(np.abs(winds[afloat]))))
    shifts = weather.model.layers(length / speed)
    _check_size(afloat.size, shifts.size * 2 * len(wardrobe.sails))
    return ChartProblem(
        sheet=sheet,
        water=water,
        wind=winds,
        current=waters.sample(weather.current, sheet.nodes),
        windward=np.cos(ways.bearing - np.angle(winds)) > -1e-9,
        model=weather.model,
        shifts=shifts,
        wardrobe=wardrobe,
        controls=Controls.of(wardrobe.sails, np.abs(winds), wardrobe.deepest),
        target_radius=target_radius,
        never=HOPELESS * (DETOUR * length / speed + 4 * wardrobe.to_windward.max()),
    )


def shortest_ways(sheet: Sheet, cells: NDArray[np.bool_], ends: NDArray[np.bool_]) -> Ways:
    """Finds each node's shortest way to any of `ends`, by the sides and diagonals of `cells`."""
    nodes, (row, column), width = sheet.nodes.ravel(), np.nonzero(cells), sheet.shape[1]
    first = row * width + column
    sides = [(0, 1), (0, width), (1, width + 1), (width, width + 1), (0, width + 1), (1, width)]
    pairs = np.unique(np.concatenate([(first + a) * nodes.size + first + b for a, b in sides]))
    here, there = np.divmod(pairs, nodes.size)
    graph = coo_array((np.abs(nodes[here] - nodes[there]), (here, there)), (nodes.size,) * 2)
    distance, onward, _ = dijkstra(graph, False, np.flatnonzero(ends), True, min_only=True)
    onward = np.where(onward < 0, np.arange(nodes.size), onward)
    for _ in range(3):
        onward = onward[onward]  # Eight steps on, where the grid's own directions have evened out.
    way = np.where(onward == np.arange(nodes.size), 0, nodes[onward]) - nodes
    return Ways(distance.reshape(sheet.shape), np.angle(way).reshape(sheet.shape))


def _find_water(
    waters: Waters, up: float, target_radius: float, cell: float | None, cells: int
) -> tuple[Sheet, NDArray[np.uint8], Ways, float] | None:
    """Returns a sheet, its water, its shortest ways and the length of the one from the start.

    It returns None if the cells are too large to find a way.
    """
    start, slack, found = waters.start, 4 * max(target_radius, waters.coast.clearance), None
    joined = False
    for widening in SEARCHES:
        reach = widening * DETOUR * abs(start) + slack
        pools = shapely.get_parts(ellipse(start, reach) - waters.too_near)
        ends = shapely.multipoints(points([start, 0j]))
        for pool in pools[shapely.covers(pools, ends)]:
            sheet, joined = _sheet(waters, pool, up, target_radius, cell, cells), True
            water = classify(waters, sheet)
            clear, nodes = water == Water.OPEN, sheet.nodes
            ways = shortest_ways(sheet, clear, np.abs(nodes) <= target_radius)
            starts = np.zeros(sheet.shape, np.bool_)
            row, column, _, _ = sheet.locate(start)
            starts[row : row + 2, column : column + 2] = True
            if math.isinf(length := ways.distance[starts].min()):
                continue
            through = ways.distance + shortest_ways(sheet, clear, starts).distance
            water[clear & ~cells_of(through < DETOUR * length + slack)] = Water.SHUT
            found = sheet, water, ways, length + target_radius
        if found and LEAST_DETOUR * found[-1] < reach:
            break
    if not joined:
        raise UnsailableError(
            "the mark cannot be reached: no water joins it to the start, with this clearance."
            " Check both, or lessen it."
        )
    return found


def _sheet(
    waters: Waters,
    pool: shapely.Geometry,
    up: float,
    target_radius: float,
    cell: float | None,
    cells: int,
) -> Sheet:
    turn = cmath.rect(1, -up)
    outline = places(shapely.get_coordinates(pool.convex_hull)) * turn
    box = np.ptp(outline.real) * np.ptp(outline.imag)
    usual = math.sqrt(max(pool.area / cells, box / MOST_USUAL_NODES))
    cell = cell or max(usual, FINEST_CELL_M)
    _check_size(box / cell**2, 2)

    def room(place: complex) -> float:
        near = waters.too_near
        return math.inf if near.is_empty else near.distance(shapely.Point(place.imag, place.real))

    fine = [(0j, min(target_radius, room(0j)) / 2), (waters.start * turn, room(waters.start) / 2)]
    border = waters.coast.clearance + 2 * cell
    rows, columns = (
        graded(
            part(outline).min() - border,
            part(outline).max() + border,
            cell,
            [(float(part(at)), max(least, FINEST_CELL_M / 4)) for at, least in fine],
        )
        for part in (np.real, np.imag)
    )
    return Sheet(up, rows, columns)


def classify(waters: Waters, sheet: Sheet) -> NDArray[np.uint8]:
    frame = shapely.Polygon(points(sheet.nodes[[0, 0, -1, -1], [0, -1, -1, 0]]))
    afloat = ~sheet.touched_by(waters.barred & frame)
    afloat[[0, -1]] = afloat[:, [0, -1]] = False
    afloat = without_pinches(afloat)
    clear = without_pinches(afloat & ~sheet.touched_by(waters.too_near & frame))
    return np.select([clear, afloat], [Water.OPEN, Water.MARGIN], Water.SHUT).astype(np.uint8)


def _slowest_vmg(wardrobe: Wardrobe, wind_speed: float) -> float:
    curves = [sail.curve(wind_speed) for sail in wardrobe.sails]
    beating = max(curve.speed(curve.beat) * math.cos(curve.beat) for curve in curves)
    running = max(-curve.speed(curve.run) * math.cos(curve.run) for curve in curves)
    if min(beating, running) < SLOWEST_SPEED:
        raise UnsailableError(
            f"by its polar the boat does not sail in {wind_speed / KNOT:g} knots."
        )
    return min(beating, running)


def _check_size(nodes: float, states_each: int) -> None:
    needed = nodes * (states_each * BYTES_PER_STATE + BYTES_PER_NODE)
    if needed > MOST_BYTES:
        raise UnsailableError(
            f"the grid would need {needed / 1e9:.1f} GB of memory, and {MOST_BYTES / 1e9:g} is the"
            " most. Use larger cells, fewer sails or a shorter leg."
        )
