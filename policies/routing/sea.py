"""The water that one passage may use, on Mercator's chart."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree
from shapely.affinity import translate

from policies.arrays import Reals
from policies.coastal.margins import Shapes, joining_water
from policies.coastal.sheet import points
from policies.coastal.waters import LONGEST_EDGE_DEG, Coast, UnsailableError, check_not_swapped
from policies.files.geojson import Areas
from policies.geodesy import Box, Position, from_mercator, mercator_metres, to_mercator
from policies.units import NAUTICAL_MILE

Places = NDArray[np.complex128]

EARTH_RADIUS = 6_371_000.0
HIGHEST_LAT = 80.0
"""Mercator's chart is of no use nearer to a pole."""
DETOUR = 0.65
"""The water reaches as far as a way that is longer by this share. A beat needs 0.4."""
LONGEST_DETOUR = 1200 * NAUTICAL_MILE
SLACK = 6.0
"""The way may also be longer by this many clearances."""
THINNED = 1 / 40
"""Far from the ends, the coast is thinned by up to this share of a cell."""
LONGEST_LATTICE = 6.0
"""However narrow the water, a lattice has no more than this many times the rows of a square one."""
_RIM = np.linspace(0, math.tau, 120, endpoint=False)


class Sea:
    """An ellipse about a start and a mark, less the land, the clearance and any other water.

    `water` is None if no water within the ellipse joins the two.
    """

    def __init__(
        self,
        coast: Coast,
        ends: tuple[Position, Position],
        cells: int,
        widening: float = 1.0,
        bounds: Box | None = None,
        cell: float | None = None,
    ) -> None:
        """`bounds` is the area of the forecast. Raises UnsailableError if an end is barred."""
        start, mark = ends
        self.ends = start, Position(mark.lat, start.lon + (mark.lon - start.lon + 180) % 360 - 180)
        self.places: Places = to_mercator(*np.array(self.ends).T)
        self.direct = abs(start.toward(mark))
        extra = min(DETOUR * self.direct, LONGEST_DETOUR) + SLACK * coast.clearance
        self.reach = min(self.direct + widening * extra, 0.9 * math.pi * EARTH_RADIUS)
        """No way through the ellipse is longer than this, unless it winds."""
        self.outline = self._outline(coast, bounds)
        west, south, east, north = self.outline.bounds
        lats, lons = from_mercator([complex(south, west), complex(north, east)])
        self.box = Box(*lats.tolist(), *lons.tolist())
        metres = float(mercator_metres((start.lat + mark.lat) / 2))
        finest = self.direct / metres / (LONGEST_LATTICE * math.sqrt(cells))
        self.cell = cell / metres if cell else max(math.sqrt(self.outline.area / cells), finest)
        """It is in the chart's units."""

        self.notes: list[str] = []
        self.land = self._lay_out(coast)
        self._check_ends(coast.clearance)
        coarsest = THINNED * self.cell * metres / widening
        self.water = joining_water(
            self.outline, self.land, points(self.places), coast.clearance, coarsest, _stretch
        )
        if self.water:
            shapely.prepare(self.water)
            self._rim = self.water.boundary
            shapely.prepare(self._rim)
            dotted = shapely.segmentize(self._rim, self.cell / 2)
            self._dots = KDTree(shapely.get_coordinates(dotted))

    def room(self, places: Places) -> Reals:
        """Gives a distance on the chart that is no more than that to the water's edge."""
        return np.asarray(self._dots.query(points(places))[0] - self.cell / 4).clip(0)

    def holds(self, places: Places) -> NDArray[np.bool_]:
        return np.asarray(shapely.intersects_xy(self.water, places.imag, places.real))

    def clears(self, starts: Places, ends: Places, by: Reals | None = None) -> NDArray[np.bool_]:
        """Says which of some lines that start in the water stay in it, with any room to spare."""
        if not self.land.size and by is None:
            return self.holds(ends)  # The outline is convex.
        lines = shapely.linestrings(np.stack([points(starts), points(ends)], axis=1))
        if by is None:
            return np.asarray(~shapely.intersects(self._rim, lines))
        return np.asarray(~shapely.dwithin(self._rim, lines, by))

    def is_near_the_rim(self, places: Places) -> bool:
        """Says whether a route comes so near the ellipse's edge that more room might pay."""
        lats, lons = from_mercator(places)
        through = (Position(*each) for each in zip(lats.tolist(), lons.tolist(), strict=True))
        widest = max(sum(abs(end.toward(each)) for end in self.ends) for each in through)
        return widest - self.direct > 0.85 * (self.reach - self.direct)

    def _outline(self, coast: Coast, bounds: Box | None) -> shapely.Geometry:
        (start, mark), (first, last) = self.ends, points(self.places)
        apart, way = self.direct / EARTH_RADIUS, self.reach / EARTH_RADIUS
        # On a sphere, this is how far from one focus an ellipse lies on each bearing.
        arcs = np.arctan2(
            math.cos(apart) - math.cos(way), math.sin(way) - math.sin(apart) * np.cos(_RIM)
        )
        bearings, lat = _RIM + np.angle(start.toward(mark)), math.radians(start.lat)
        sines = math.sin(lat) * np.cos(arcs) + math.cos(lat) * np.sin(arcs) * np.cos(bearings)
        across = np.sin(bearings) * np.sin(arcs) * math.cos(lat)
        lons = np.degrees(np.arctan2(across, np.cos(arcs) - math.sin(lat) * sines))
        lats = np.degrees(np.arcsin(sines)).clip(-HIGHEST_LAT, HIGHEST_LAT)
        rim = points(to_mercator(lats, start.lon + lons))
        outline = shapely.multipoints([*rim, first, last]).convex_hull
        if bounds:
            south, north, west, east = bounds.near((start.lon + mark.lon) / 2).grown(1e-4)
            low, high = to_mercator(np.clip([south, north], -89, 89), [west, east])
            outline &= shapely.box(low.imag, low.real, high.imag, high.real)
        if coast.corridor:
            width = coast.corridor - min(coast.clearance, coast.corridor / 4)
            stretch = _stretch(self.places.real).min()
            outline &= shapely.LineString([first, last]).buffer(width * stretch)
        return outline

    def _lay_out(self, coast: Coast) -> Shapes:
        box = self.box.grown(0.02 + 4 * coast.clearance / NAUTICAL_MILE / 60)
        frame, shapes = shapely.box(box.west, box.south, box.east, box.north), []
        for areas in coast.avoid:
            shapes += [*shapely.segmentize(self._within(areas, frame), LONGEST_EDGE_DEG)]
        if coast.within:
            inside = shapely.union_all(self._within(coast.within, frame))
            shapes.append(shapely.segmentize(frame - inside, LONGEST_EDGE_DEG))
        if coast.world:
            shapes += coast.world.areas(box, self.ends).shapes
            self.notes += coast.world.inland(dict(zip(("start", "mark"), self.ends, strict=True)))
        return np.asarray(
            shapely.transform(
                np.array(shapes, object), lambda xy: points(to_mercator(xy[:, 1], xy[:, 0]))
            )
        )

    def _within(self, areas: Areas, frame: shapely.Geometry) -> list[shapely.Geometry]:
        def near(shapes: Shapes) -> list[shapely.Geometry]:
            tree, found = shapely.STRtree(shapes), []
            for lap in (-360, 0, 360):
                moved = translate(frame, -lap)
                cut = shapely.get_parts(shapely.intersection(shapes[tree.query(moved)], moved))
                found += [translate(part, lap) for part in cut if not part.is_empty]
            return found

        if not (found := near(np.array(areas.shapes))):
            check_not_swapped(areas, near)
            self.notes.append(f"{areas.source}: nothing in it is near this leg.")
        return found

    def _check_ends(self, clearance: float) -> None:
        spots: Sequence[shapely.Point] = shapely.points(points(self.places))
        for name, end, spot in zip(("start", "mark"), self.ends, spots, strict=True):
            where = f"the {name}, {end.lat:.5f}, {(end.lon + 180) % 360 - 180:.5f},"
            if abs(end.lat) > HIGHEST_LAT:
                raise UnsailableError(f"{where} is beyond {HIGHEST_LAT:g}° of latitude.")
            room = shapely.distance(self.land, spot) * mercator_metres(end.lat)
            if (room := np.nanmin(room, initial=math.inf)) == 0:
                barred = "is on land, in an area to avoid, or outside the boundary"
                raise UnsailableError(f"{where} {barred}. Move it to the water.")
            if room < clearance:
                self.notes.append(
                    f"The {name} has {room:.0f} m of room, so the clearance is less there."
                )


def _stretch(north: Reals) -> Reals:
    return 1 / mercator_metres(from_mercator(north)[0])
