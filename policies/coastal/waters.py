"""Where a boat may sail on one leg, and how the water and the wind move there."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.affinity import translate

from policies.coastal.margins import SQUEEZE, Shapes, joining_water
from policies.coastal.sheet import points
from policies.files.errors import InputError
from policies.files.field import Field
from policies.files.geojson import Areas
from policies.files.gshhg import World
from policies.geodesy import Box, Plane, Position
from policies.units import DEGREE, NAUTICAL_MILE

LONGEST_LEG = 200 * NAUTICAL_MILE
"""On a longer leg than this, neither a flat chart nor one mean wind means much."""
SURROUNDINGS = 6.0
"""Land is taken into account out to this many lengths of the leg from the mark."""
LEAST_SURROUNDINGS = 10 * NAUTICAL_MILE
"""However short the leg is, land is taken into account out to this distance."""
WIDEST_SURROUNDINGS = 400 * NAUTICAL_MILE
LONGEST_EDGE_DEG = 0.02
"""GeoJSON's edges are straight in degrees, so longer ones are divided before they are projected."""
THINNEST_M = 0.5
"""Lines and points are given this much width."""
WORLD_SURROUNDINGS = 2.5
"""The built-in coastline is so detailed that it is cut out to only this many lengths of the leg."""
NO_WAY = (
    "the mark cannot be reached under sail: the current is too strong, or there is too little room"
    " to tack. Try another tide, less clearance or smaller cells."
)
_METRES_IN_A_DEGREE = 60 * NAUTICAL_MILE


class UnsailableError(ValueError):
    """A leg cannot be planned. The message says why, and what to do."""


@dataclass(frozen=True, eq=False)
class Coast:
    """The land and the limits that the user has given, which hold for every leg."""

    avoid: Sequence[Areas] = ()
    within: Areas | None = None
    corridor: float | None = None
    """How far the boat may stray to either side of a leg."""
    clearance: float = 0.0
    world: World | None = None
    """This is the built-in coastline, if it is to be avoided too."""


def check_not_swapped(areas: Areas, near: Callable[[Shapes], Sequence[object]]) -> None:
    """Raises InputError if areas that are far from a leg would be `near` it the other way round."""
    if near(shapely.transform(np.array(areas.shapes), np.fliplr)):
        raise InputError(
            areas.source,
            "it is far from this leg, but would be beside it with its coordinates swapped."
            " GeoJSON puts longitude first, and positions put latitude first.",
        )


def corridor_area(plane: Plane, ends: tuple[Position, Position], width: float) -> shapely.Polygon:
    """Returns the area within `width` of the line between two positions, with x east."""
    return shapely.LineString(points([plane.place(end) for end in ends])).buffer(width)


class Waters:
    """The water of one leg, as shapes in metres from the mark, with x east.

    Making one raises UnsailableError if the leg is too long, or if either end is barred.
    """

    def __init__(
        self, coast: Coast, start: Position, mark: Position, origin: Position | None = None
    ) -> None:
        """Any corridor runs to the mark from `origin`, or from the start if none is given."""
        self.coast, self.plane = coast, Plane(mark)
        self.start, length = self.plane.place(start), abs(mark.toward(start))
        if length > LONGEST_LEG:
            raise UnsailableError(
                f"the leg is {length / NAUTICAL_MILE:.0f} nm long, and"
                f" {LONGEST_LEG / NAUTICAL_MILE:.0f} is the most that can be planned."
                " Check that latitude comes before longitude, or add marks."
            )
        length = max(length, abs(mark.toward(origin or start)))
        lengths = WORLD_SURROUNDINGS if coast.world else SURROUNDINGS
        self.reach = min(max(lengths * length, LEAST_SURROUNDINGS), WIDEST_SURROUNDINGS)
        self.notes: list[str] = []
        land = [self._lay_out(areas) for areas in coast.avoid]
        if coast.world:
            cut = coast.world.areas(Box.round([mark], 1.2 * self.reach), [start, mark])
            land.append(self._flattened(cut.shapes))
            self.notes += coast.world.inland({"start": start, "mark": mark})
        self.land = shapely.union_all(land)
        self.beyond_boundary = self.beyond_corridor = shapely.Polygon()
        everywhere = shapely.box(-self.reach, -self.reach, self.reach, self.reach)
        if coast.within:
            self.beyond_boundary = everywhere - self._lay_out(coast.within)
        if coast.corridor:
            ends = origin or start, mark
            self.beyond_corridor = everywhere - corridor_area(self.plane, ends, coast.corridor)
        for name, place in (("start", self.start), ("mark", 0j)):
            self._check(name, place)

    @cached_property
    def barred(self) -> shapely.Geometry:
        """The land, and everything outside the boundary or the corridor."""
        return shapely.union_all([self.land, self.beyond_boundary, self.beyond_corridor])

    @cached_property
    def too_near(self) -> shapely.Geometry:
        """Everything that is barred, grown by the clearance.

        A corridor gives up at most a quarter of its width.
        """
        clearance = self.coast.clearance
        shore = self.land | self.beyond_boundary
        edge = _grown(self.beyond_corridor, min(clearance, (self.coast.corridor or 0) / 4))
        if self.coast.world:
            # Its clearance is wider than a harbour, and nothing is known past where it was cut.
            known, ends = shapely.Point(0, 0).buffer(self.reach), points([self.start, 0j])
            water = joining_water(known - edge, np.array([shore]), ends, clearance, clearance / 6)
            return shapely.Point(0, 0).buffer(10 * self.reach) - (water or shapely.Polygon())
        kept_off = _grown(shore, clearance) | edge
        for end in shapely.points(points([self.start, 0j])):
            if kept_off.intersects(end):
                squeezed = _grown(self.barred, SQUEEZE * self.barred.distance(end))
                kept_off = (kept_off - end.buffer(2 * clearance)) | (kept_off & squeezed)
        return kept_off

    def room(self, place: complex) -> float:
        """The distance to the nearest thing that is barred."""
        point = shapely.Point(place.imag, place.real)
        return math.inf if self.barred.is_empty else float(self.barred.distance(point))

    def sample(self, given: complex | Field, at: NDArray[np.complex128]) -> NDArray[np.complex128]:
        """Returns a wind or a current at some places. Outside a field, its nearest point holds."""
        if not isinstance(given, Field):
            return np.full(at.shape, given, np.complex128)
        from scipy.interpolate import LinearNDInterpolator, NearestNDInterpolator

        lats, lons = np.meshgrid(given.lats, given.lons, indexing="ij")
        known = ~np.isnan(given.vectors) & self._in_reach(lats, lons)
        where = points(self.plane.project(lats[known], lons[known]))
        covered = shapely.multipoints(where).convex_hull
        if not covered.area or not covered.intersects(shapely.LineString(points([self.start, 0j]))):
            problem = "none of the leg lies within this field. Are `lat` and `lon` swapped?"
            raise InputError(given.source, problem)
        # Speeds are blended on their own, so that a bend in the wind does not make a lull.
        values = np.column_stack([given.vectors[known], np.abs(given.vectors[known])])
        wanted = points(at.ravel())
        found = LinearNDInterpolator(where, values)(wanted)
        outside = np.isnan(found[:, 0])
        found[outside] = NearestNDInterpolator(where, values)(wanted[outside])
        blended = found[:, 0]
        if given.is_wind:
            blended = found[:, 1] * np.exp(1j * np.angle(blended))
        return np.asarray(blended.reshape(at.shape))

    def _lay_out(self, areas: Areas) -> shapely.Geometry:
        near = self._near(np.array(areas.shapes))
        if not near:
            check_not_swapped(areas, self._near)
            self.notes.append(f"{areas.source}: nothing in it is near this leg.")
        return self._flattened(near)

    def _flattened(self, shapes: Sequence[shapely.Geometry]) -> shapely.Geometry:
        flat = shapely.transform(
            shapely.segmentize(shapes, LONGEST_EDGE_DEG),
            lambda degrees: points(self.plane.project(degrees[:, 1], degrees[:, 0])),
        )
        return shapely.union_all(
            [
                shapely.make_valid(each, method="structure", keep_collapsed=False)
                if each.area
                else each.buffer(THINNEST_M / 2)
                for each in flat
            ]
        )

    def _near(self, shapes: NDArray[np.object_]) -> list[shapely.Geometry]:
        (lat, lon), (high, wide), tree = self.plane.origin, self._degrees, shapely.STRtree(shapes)
        box = shapely.box(lon - wide, lat - high, lon + wide, lat + high)
        boxes = (translate(box, laps * 360) for laps in (-1, 0, 1))
        cut = [shapely.intersection(shapes[tree.query(each)], each) for each in boxes]
        return [part for part in shapely.get_parts(np.concatenate(cut)) if not part.is_empty]

    def _in_reach(self, lats: NDArray[np.float64], lons: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Finds the points near the leg, with a wide margin since a field's may be far apart."""
        (lat, lon), (high, wide) = self.plane.origin, self._degrees
        return (abs(lats - lat) < high + 2) & (abs((lons - lon + 180) % 360 - 180) < wide + 2)

    @property
    def _degrees(self) -> tuple[float, float]:
        """The reach in degrees of latitude and of longitude, with half as much again to spare."""
        high = 1.5 * self.reach / _METRES_IN_A_DEGREE
        return high, min(high / math.cos(self.plane.origin.lat * DEGREE), 80.0)

    def _check(self, name: str, place: complex) -> None:
        point, (lat, lon) = shapely.Point(place.imag, place.real), self.plane.position(place)
        for shape, fault in (
            (self.land, "on land, or in an area to avoid"),
            (self.beyond_boundary, "outside the boundary"),
            (self.beyond_corridor, "outside the corridor"),
        ):
            if shape.intersects(point):
                raise UnsailableError(
                    f"the {name}, {lat:.5f}, {lon:.5f}, is {fault}."
                    f" The nearest water is {shape.boundary.distance(point):.0f} m from it."
                )
        if (room := self.room(place)) < min(self.coast.clearance, self.coast.corridor or math.inf):
            self.notes.append(
                f"The {name} has {room:.0f} m of room, so the clearance is less there."
            )


def _grown(shape: shapely.Geometry, distance: float) -> shapely.Geometry:
    """Grows a shape by at least a distance. Far finer detail is dropped first, for speed."""
    if not distance:
        return shape
    return shape.simplify(distance / 50).buffer(distance * 1.04, quad_segs=4)
