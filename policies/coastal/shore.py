"""The land, indexed so that a question about one place is quick however long the coast is."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import shapely
from shapely.affinity import translate

from policies.arrays import Reals
from policies.coastal.sheet import ellipse
from policies.coastal.waters import LONGEST_EDGE_DEG, Coast
from policies.geodesy import Box, Position

PIECE = 32
"""The coastline is indexed in pieces of this many edges."""
TILE_DEG = 0.005
"""The coastline in sight is worked out once for each tile of this size that the boat enters."""
SIGHT_M = 2500.0
"""The coastline is in sight out to this far from the middle of the boat's tile."""
_LAPS = (-360, 0, 360)


class Shore:
    def __init__(self, coast: Coast) -> None:
        self.coast = coast
        self._land = shapely.STRtree([shape for areas in coast.avoid for shape in areas.shapes])
        self._within = shapely.union_all(coast.within.shapes) if coast.within else None
        shapes = [*self._land.geometries, *([self._within] if self._within else [])]
        self._edges = shapely.STRtree([piece for shape in shapes for piece in _pieces(shape)])
        # The second question builds a shape's index, which must not be left for a tick to do.
        shapely.prepare(shapes)
        shapely.intersects(shapes, [shapely.point_on_surface(shapes)] * 2)
        self._in_sight = lru_cache(maxsize=4)(self._look_round)

    def bars(self, position: Position, harbour: bool = False) -> bool:
        """Whether a position is on land, in an area to avoid, or outside the boundary.

        With `harbour`, the built-in coastline is not believed where it may well be wrong.
        """
        world = self.coast.world
        if world and (
            math.isinf(world.depth_inland(position)) if harbour else world.is_land(position)
        ):
            return True
        spots = shapely.points([(position.lon + lap, position.lat) for lap in _LAPS])
        spot, shape = self._land.query(spots)
        inside = self._within is None or shapely.intersects(self._within, spots).any()
        return not inside or shapely.intersects(self._land.geometries[shape], spots[spot]).any()

    def hampers(self, start: Position, mark: Position, reach: float) -> bool:
        """Whether any way from the start to the mark, no longer than `reach`, touches the shore."""
        area = _in_degrees(ellipse(mark.offset_to(start), reach), mark)
        if self._edges.query(_each_lap(area), "intersects").size:
            return True
        return self.coast.world is not None and self.coast.world.touches(area)

    def clears(self, start: Position, corners: Sequence[complex], share: float = 1.0) -> bool:
        """Says whether a path keeps that share of the clearance from all the coast in sight.

        Its corners are in metres from `start`. It may come as near as its last corner is.
        """
        anchor, edges = self.in_sight(start)
        places = anchor.offset_to(start) + np.array(corners)
        path = np.column_stack([places.imag, places.real])
        at_end = edges.distance(shapely.Point(path[-1]))
        return not shapely.dwithin(
            edges, shapely.LineString(path), share * 0.99 * np.fmin(self.coast.clearance, at_end)
        )

    def in_sight(self, position: Position) -> tuple[Position, shapely.Geometry]:
        """Returns a position nearby, and the coastline round it in metres from it, with x east."""
        anchor = Position(*(TILE_DEG * round(degrees / TILE_DEG) for degrees in position))
        return anchor, self._in_sight(anchor)

    def barred_round(self, centre: Position, metres: float) -> list[shapely.Geometry]:
        """Returns the barred shapes, in degrees, in a square reaching `metres` from a centre."""
        found = []
        for frame in _each_lap(_in_degrees(shapely.box(-metres, -metres, metres, metres), centre)):
            found += [*shapely.intersection(self._land.geometries[self._land.query(frame)], frame)]
            if self._within and self._within.intersects(frame):
                found.append(frame - self._within)
        if self.coast.world:
            found += self.coast.world.areas(Box.round([centre], metres), [centre]).shapes
        return [part for part in shapely.get_parts(found) if not part.is_empty]

    def _look_round(self, anchor: Position) -> shapely.Geometry:
        frame = _in_degrees(shapely.box(-SIGHT_M, -SIGHT_M, SIGHT_M, SIGHT_M), anchor)
        _, near = self._edges.query(_each_lap(frame))
        pieces, (north, east) = self._edges.geometries[near], anchor.metres_per_degree()
        if self.coast.world:
            pieces = np.append(pieces, self.coast.world.lines(Box.round([anchor], SIGHT_M)))

        def in_metres(degrees: Reals) -> Reals:
            across = (degrees[:, 0] - anchor.lon + 180) % 360 - 180
            return np.column_stack([across * east, (degrees[:, 1] - anchor.lat) * north])

        line = shapely.MultiLineString([*shapely.transform(pieces, in_metres)])
        shapely.prepare(line)
        return line


def _pieces(shape: shapely.Geometry) -> Iterator[shapely.Geometry]:
    for part in shapely.get_parts(shapely.segmentize(shape, LONGEST_EDGE_DEG)):
        for line in shapely.get_rings(part) if part.area else [part]:
            corners = shapely.get_coordinates(line)
            if len(corners) == 1:
                corners = corners + np.array([[0], [1e-8]])
            for first in range(0, len(corners) - 1, PIECE):
                yield shapely.LineString(corners[first : first + PIECE + 1])


def _in_degrees(shape: shapely.Geometry, origin: Position) -> shapely.Geometry:
    """Converts a shape from metres to degrees. Longitudes run on across the date line."""
    north, east = origin.metres_per_degree()
    return shapely.transform(shape, lambda xy: xy / (east, north) + origin[::-1])


def _each_lap(shape: shapely.Geometry) -> list[shapely.Geometry]:
    return [translate(shape, lap) for lap in _LAPS]
