"""Finds the water that keeps a clearance from a coast, and still reaches into a harbour.

Near an end that has little room, the clearance starts at a share of that room and widens with the
distance. The coast is taken as lines, so that it can be thinned without a polygon turning inside
out, and each piece is grown by as much as the thinning may have cut off.
"""

from collections.abc import Callable

import numpy as np
import shapely
from numpy.typing import NDArray

from policies.arrays import Reals

Shapes = NDArray[np.object_]

SQUEEZE = 0.7
"""Round a start or mark within the clearance, the clearance is cut to this share of its room."""
WIDENING = 0.5
"""It widens by this share of the distance."""
NARROWS = (0.3, 0.08, 0.02)
"""If that shuts a harbour's entrance, these shares of the clearance are tried all along it."""
LONGEST_INLET = 30.0
"""An entrance is followed for up to this many clearances."""
DETAIL = 1 / 6
"""Near an end, the coast is thinned by up to this share of the clearance."""
DISTANT_DETAIL = 1 / 40
"""Further off, it is thinned by up to this share of its distance from the end."""
ROUND_CORNERS = 1.09
"""A circle that is drawn with eight sides must be this much wider to hold the true one."""
PIECE = 48
LEAST_CLEARANCE_M = 0.5


def joining_water(
    outline: shapely.Geometry,
    barred: Shapes,
    ends: Reals,
    clearance: float,
    coarsest: float = 0.0,
    stretch: Callable[[Reals], Reals] = np.ones_like,
) -> shapely.Polygon | None:
    """Gives the water within an outline that holds both ends, or None if there is no such water.

    The ends are rows of x and y, and are afloat. The coast may be thinned by up to `coarsest`.
    `stretch` gives the chart's units in a metre, at each y.
    """
    spots, pieces = shapely.points(ends), _pieces(_edges(barred), PIECE)
    reach = 2 * (clearance + coarsest) * stretch(np.array(outline.bounds[1::2])).max()
    shapely.prepare(near := outline.buffer(reach, quad_segs=2))
    coast = _Coast(pieces[shapely.intersects(near, pieces)], spots, clearance, coarsest, stretch)
    pools = coast.pools(outline, spots, coast.rooms * SQUEEZE)
    if (water := _holding(pools, spots)) or not coast.tight.any():
        return water
    ashore, _ = shapely.STRtree(barred).query(shapely.point_on_surface(pools), "intersects")
    inlets = coast.inlets(outline, np.delete(pools, ashore))
    for share in NARROWS:
        least = np.where(coast.tight, np.minimum(coast.rooms * SQUEEZE, share * clearance), np.inf)
        if water := _holding(coast.pools(outline, inlets, least), spots):
            return water
    return None


class _Coast:
    def __init__(
        self,
        pieces: Shapes,
        spots: Shapes,
        clearance: float,
        coarsest: float,
        stretch: Callable[[Reals], Reals],
    ) -> None:
        self._pieces, self._spots, self._stretch = pieces, spots, stretch
        self._clearance, self._coarsest = max(clearance, LEAST_CLEARANCE_M), coarsest
        self._units = stretch(shapely.get_y(spots))
        self.rooms = self._away(pieces, spots).min(axis=1, initial=np.inf)
        self.tight = self.rooms * SQUEEZE < clearance

    def pools(self, outline: shapely.Geometry, harbours: Shapes, least: Reals) -> Shapes:
        """Gives the water that is left, if the clearance widens from `least` at each harbour."""
        if not self._pieces.size:
            return np.asarray(shapely.get_parts(outline))
        full, pieces, least = self._clearance, self._pieces, least.clip(None, self._clearance)
        away = self._away(pieces, harbours)
        gaps = away.min(axis=1, keepdims=True)
        close = (self.tight[:, None] & (away < gaps + full / WIDENING)).any(axis=0)
        step = max(least.min(), full / 10) * self._units.min()
        lines = np.append(pieces[~close], _pieces(shapely.segmentize(pieces[close], step), 2))
        allowed = least[:, None] + WIDENING * (self._away(lines, harbours) - gaps)
        kept = allowed.min(axis=0).clip(LEAST_CLEARANCE_M, full)
        spare = (self._away(lines, self._spots).min(axis=0) - kept).clip(0)
        detail = np.minimum(DISTANT_DETAIL * spare, self._coarsest * (kept == full))
        detail = np.maximum(detail, DETAIL * np.minimum(kept, spare))
        scales = self._stretch(shapely.bounds(lines)[:, 1::2]).max(axis=1)
        thinned = shapely.simplify(lines, detail * scales, preserve_topology=False)
        grown = shapely.buffer(thinned, (kept + detail) * scales * ROUND_CORNERS, quad_segs=2)
        return np.asarray(shapely.get_parts(outline - shapely.union_all(grown)))

    def inlets(self, outline: shapely.Geometry, pools: Shapes) -> Shapes:
        """Gives the water at each end that the clearance has cut off from the largest pool."""
        inlets = self._spots.copy()
        sea = pools[shapely.area(pools).argmax()] if pools.size else shapely.Polygon()
        for end in np.flatnonzero(self.tight):
            spot, full = self._spots[end], self._clearance * self._units[end]
            near = spot.buffer(LONGEST_INLET * full) & outline
            shore = shapely.union_all(self._pieces[shapely.intersects(self._pieces, near)])
            open_sea = (sea & near.buffer(2 * full)).buffer(2 * full)
            parts = shapely.get_parts(near - shore.buffer(LEAST_CLEARANCE_M) - open_sea)
            inlet = shapely.union_all([spot, *parts[shapely.intersects(parts, spot)]])
            inlets[end] = inlet.buffer(1.5 * full)
        return np.asarray(inlets)

    def _away(self, lines: Shapes, harbours: Shapes) -> Reals:
        """Gives the metres from each harbour to each line."""
        return np.asarray(shapely.distance(lines, harbours[:, None]) / self._units[:, None])


def _holding(pools: Shapes, spots: Shapes) -> shapely.Polygon | None:
    return next(iter(pools[shapely.covers(pools, shapely.multipoints(spots))]), None)


def _edges(shapes: Shapes) -> Shapes:
    """Gives every ring and line. A point becomes a line of no length."""
    parts = shapely.get_parts(shapely.get_parts(shapes))
    parts = parts[~shapely.is_empty(parts)]
    sizes = shapely.get_dimensions(parts)
    rocks = np.repeat(shapely.get_coordinates(parts[sizes == 0])[:, None], 2, axis=1)
    rings = shapely.get_rings(parts[sizes == 2])
    return np.concatenate([rings, parts[sizes == 1], shapely.linestrings(rocks)])


def _pieces(lines: Shapes, edges: int) -> Shapes:
    """Cuts lines into pieces of no more than so many edges."""
    corners, owners = shapely.get_coordinates(lines, return_index=True)
    if not corners.size:
        return lines
    along = np.arange(owners.size) - np.searchsorted(owners, owners)
    is_last = np.append(np.diff(owners) != 0, True)
    joints = (along % edges == 0) & (along > 0) & ~is_last
    copies = np.repeat(np.arange(owners.size), 1 + joints)
    begins = (along[copies] == 0) | np.append(False, np.diff(copies) == 0)
    return np.asarray(shapely.linestrings(corners[copies], indices=np.cumsum(begins) - 1))
