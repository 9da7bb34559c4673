"""Land, areas to avoid, the boundary and the corridor, as one hazard."""

import math
from functools import lru_cache
from typing import Self

import numpy as np
import shapely

from autopilot.avoidance.hazard import Clearance, Hazard, Tracks, View
from autopilot.config.boat import Boat
from policies.arrays import Reals
from policies.coastal.sheet import points
from policies.coastal.shore import Shore
from policies.coastal.waters import corridor_area
from policies.geodesy import Plane, Position

LAST_DITCH = 1 / 3
"""The guard defends this share of the clearance. The rest is the policies' to use."""


class Land(Hazard):
    """Measures to the edges of all that is barred, by plain geometry."""

    def __init__(self, shore: Shore) -> None:
        self._shore, coast = shore, shore.coast
        self.keep = LAST_DITCH * min(coast.clearance, (coast.corridor or math.inf) / 4)

    @classmethod
    def fit(cls, boat: Boat) -> Self | None:
        return cls(boat.charts.shore) if boat.charts else None

    def distance(self, view: View) -> float:
        if self._shore.bars(view.position):
            return 0.0
        place, edges = self._in_sight(view)
        return math.inf if edges.is_empty else edges.distance(shapely.Point(place.imag, place.real))

    def clearance(
        self, view: View, tracks: Tracks, times: Reals, too_near: float, enough: float
    ) -> Clearance:
        place, edges = self._in_sight(view)
        corners, reach = points(place + tracks), np.abs(tracks).max() + enough
        x, y = place.imag, place.real
        near = shapely.clip_by_rect(edges, x - reach, y - reach, x + reach, y + reach)
        shapes = shapely.linestrings(corners), shapely.points(corners[:, -1])
        least, last = (np.fmin(shapely.distance(near, each), enough) for each in shapes)

        fouled_at = np.full(len(tracks), np.inf)
        if (fouled := least <= too_near).any():
            steps = np.stack([corners[fouled, :-1], corners[fouled, 1:]], axis=-2)
            touches = shapely.dwithin(edges, shapely.linestrings(steps), too_near)
            fouled_at[fouled] = times[touches.argmax(axis=1)]
        return Clearance(least, last, fouled_at)

    def _in_sight(self, view: View) -> tuple[complex, shapely.Geometry]:
        """Gives the boat's place, and the edges round her."""
        (anchor, edges), coastal = self._shore.in_sight(view.position), view.nav.coastal
        if coastal.corridor and coastal.corridor_binds:
            edges = _with_corridor(edges, anchor, coastal.corridor, self._shore.coast.corridor)
        return anchor.offset_to(view.position), edges


@lru_cache(maxsize=4)
def _with_corridor(
    edges: shapely.Geometry, anchor: Position, ends: tuple[Position, Position], width: float
) -> shapely.Geometry:
    outline = corridor_area(Plane(anchor), ends, width).exterior
    both = shapely.MultiLineString([*edges.geoms, outline.coords])
    shapely.prepare(both)
    return both
