"""The three kinds of graph that the router searches. Every edge is a rhumb line in the water.

Node 0 is the start, and the last node is the mark.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.spatial import Delaunay

from policies.arrays import Counts, Reals
from policies.coastal.sheet import places as as_places
from policies.coastal.sheet import points
from policies.routing.sea import Places, Sea

STENCIL = 4.5
"""A lattice node is joined to one node in each direction, out to this many cells."""
NUDGE = 0.2
"""A corner of the coast is moved this many of the chart's units into the water."""
_MOVES = np.array([0, 1j, -1j, 3j, -3j, 1, -1])
"""A corner of a route is tried at each of these steps, along its way and across it."""
_SPANS = np.unique(np.geomspace(1, 4096, 28).round().astype(np.intp))
"""A short cut may pass over this many corners."""


class Graph(NamedTuple):
    places: Places
    first: Counts
    """The edges that leave node n are those from `first[n]` up to `first[n + 1]`."""
    heads: Counts


class Lattice(NamedTuple):
    graph: Graph
    places: Places
    """These are the places of its rows and columns."""
    nodes: Counts
    """This is the node at each of those, or -1 where there is none."""


def lattice(sea: Sea) -> Lattice:
    """Covers the water with a square lattice, and joins the corners of the coast to it.

    The coast's corners lead through any narrows, however much finer than the lattice they are.
    """
    assert sea.water is not None
    start, mark = sea.places
    step = (mark - start) / max(round(abs(mark - start) / sea.cell), 1)
    hull = (as_places(shapely.get_coordinates(sea.water.convex_hull)) - start) / step
    rows, columns = (
        np.arange(math.floor(part.min()), math.ceil(part.max()) + 1)
        for part in (hull.real, hull.imag)
    )
    grid = start + step * (rows[:, None] + 1j * columns)
    apart = np.minimum(np.abs(grid - start), np.abs(grid - mark)) > abs(step) / 2
    afloat = sea.holds(grid) & apart
    nodes = np.where(afloat, np.cumsum(afloat).reshape(grid.shape), -1)
    rings = _coast_corners(sea)
    everything = np.concatenate([[start], grid[afloat], *rings, [mark]])

    first_corner = 1 + int(afloat.sum())
    pairs = [_stencil(nodes), _round_the_ends(everything, STENCIL * abs(step))]
    if rings:
        pairs += [_along(rings, first_corner), _triangulated(everything, first_corner)]
    one, other = np.hstack(pairs)
    # A line cannot touch the coast if its two ends have as much room as it is long.
    room = sea.room(everything)
    clear = room[one] + room[other] > np.abs(everything[one] - everything[other])
    clear[~clear] = sea.clears(everything[one[~clear]], everything[other[~clear]])
    one, other = one[clear], other[clear]
    return Lattice(_graph(everything, np.append(one, other), np.append(other, one)), grid, nodes)


def near_route(route: Places, sea: Sea, step: float) -> Graph:
    """Offers a few places for each corner of a route, and every way from one corner to the next.

    `step` is a share of the shorter leg at each corner.
    """
    legs = np.diff(route)
    along = legs[:-1] / np.abs(legs[:-1]) + legs[1:] / np.abs(legs[1:])
    shorter = np.minimum(np.abs(legs[:-1]), np.abs(legs[1:]))
    size = np.sqrt(shorter * np.abs(legs[:-1] + legs[1:]).clip(2 * shorter) / 2)
    tried = route[1:-1, None] + (step * size * np.exp(1j * np.angle(along)))[:, None] * _MOVES
    places = np.concatenate([route[:1], tried.ravel(), route[-1:]])
    layers = np.arange(1, places.size - 1).reshape(tried.shape)
    layers = np.vstack([[0] * _MOVES.size, layers, [places.size - 1] * _MOVES.size])
    tails, heads = np.broadcast_arrays(layers[:-1, :, None], layers[1:, None, :])
    if not sea.land.size:
        clear = sea.holds(places)[heads]  # The outline is convex.
        return _graph(places, tails[clear], heads[clear])
    # Only a leg that is near the coast needs each of its variants tested.
    moved = np.pad(3 * step * size, 1)
    tight = ~sea.clears(route[:-1], route[1:], np.maximum(moved[:-1], moved[1:]))
    clear = np.ones(tails.shape, np.bool_)
    clear[tight] = sea.clears(places[tails[tight].ravel()], places[heads[tight].ravel()]).reshape(
        -1, _MOVES.size, _MOVES.size
    )
    return _graph(places, tails[clear], heads[clear])


def short_cuts(route: Places, sea: Sea, boards: Callable[[Counts, Counts], Places]) -> Graph:
    """Offers to pass over corners of a route, straight or with one change of tack.

    `boards` gives the two places at which to change tack between each pair of corners, or NaN.
    """
    last, every = route.size - 1, np.arange(route.size)
    spans = (every[None] - every[:, None]).clip(0)
    wanted = np.isin(spans, _SPANS) | ((spans > 0) & ((every == last) | (every == 0)[:, None]))
    one, other = np.nonzero(wanted)
    corners = boards(one, other).ravel()
    found = np.isfinite(corners)
    places = np.concatenate([route[:-1], corners[found], route[-1:]])
    other = np.where(other == last, places.size - 1, other)
    added = last + np.arange(found.sum())
    tails = np.concatenate([one, np.tile(one, 2)[found], added])
    heads = np.concatenate([other, added, np.tile(other, 2)[found]])
    clear = sea.clears(places[tails], places[heads])
    return _graph(places, tails[clear], heads[clear])


def divided(route: Places, longest: float) -> Places:
    """Adds corners to a route until no leg is longer than a length."""
    route = route[np.append(True, np.abs(np.diff(route)) > 0)]
    line = shapely.segmentize(shapely.LineString(points(route)), longest)
    return as_places(shapely.get_coordinates(line))


def _graph(places: Places, tails: Counts, heads: Counts) -> Graph:
    edges = np.sort(tails * places.size + heads, kind="stable")
    tails, heads = np.divmod(edges[np.diff(edges, prepend=-1) > 0], places.size)
    return Graph(places, np.searchsorted(tails, np.arange(places.size + 1)), heads)


def _stencil(nodes: Counts) -> Counts:
    """Gives each pair of lattice nodes once."""
    reach, pairs = int(STENCIL), []
    padded, (high, wide) = np.pad(nodes, reach, constant_values=-1), nodes.shape
    for down in range(reach + 1):
        for across in range(-reach, reach + 1):
            if math.gcd(down, across) == 1 and math.hypot(down, across) <= STENCIL:
                moved = padded[reach + down :, reach + across :][:high, :wide]
                both = (nodes > 0) & (moved > 0) & (down > 0 or across > 0)
                pairs.append([nodes[both], moved[both]])
    return np.hstack(pairs)


def _round_the_ends(places: Places, reach: float) -> Counts:
    pairs = []
    for end in (0, places.size - 1):
        away = np.abs(places - places[end])
        near = np.flatnonzero((away > 0) & (away <= reach))
        pairs.append([np.full(near.size, end), near])
    return np.hstack(pairs)


def _coast_corners(sea: Sea) -> list[Places]:
    """Gives the corners of each ring round the water. With no land there is no need for any."""
    if not sea.land.size:
        return []
    inset = shapely.buffer(sea.water, -NUDGE, join_style="mitre")
    rings = shapely.get_rings(shapely.get_parts(inset))
    return [as_places(shapely.get_coordinates(ring))[:-1] for ring in rings]


def _along(rings: list[Places], first: int) -> Counts:
    starts = first + np.cumsum([0, *(ring.size for ring in rings)])
    rounds = [np.arange(start, end) for start, end in pairwise(starts)]
    return np.hstack([[each, np.roll(each, 1)] for each in rounds])


def _triangulated(places: Places, first_corner: int) -> Counts:
    """Joins each corner of the coast, and each end, to its neighbours and to theirs."""
    xy: Reals = points(places - places.mean())
    starts, neighbours = Delaunay(xy).vertex_neighbor_vertices
    tails = np.repeat(np.arange(places.size), np.diff(starts))
    near = coo_array((np.ones(tails.size, np.bool_), (tails, neighbours)), (places.size,) * 2)
    joined = (near + near @ near).tocoo()
    one, other = joined.row, joined.col
    kept = (one < other) & ((other >= first_corner) | (one == 0))
    return np.array([one[kept], other[kept]], np.intp)
