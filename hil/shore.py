"""A scenario's land, in metres from the start, and the room that the boat really had."""

import json
import math
from pathlib import Path

import numpy as np
import shapely

from hil.scenario import Scenario, Sea
from policies.files.geojson import read_areas


def write_islands(scenario: Scenario, path: Path) -> None:
    start = scenario.start.position
    rings = [
        [start.moved(complex(*corner))[::-1] for corner in (*island, island[0])]
        for island in scenario.coast.islands
    ]
    path.write_text(json.dumps({"type": "MultiPolygon", "coordinates": [[each] for each in rings]}))


def depth_at(sea: Sea, place: complex) -> float:
    depth = sea.depth_m
    for shoal in sea.shoals:
        out = abs(place - complex(shoal.north_m, shoal.east_m)) / shoal.radius_m
        depth = min(depth, shoal.least_m + (sea.depth_m - shoal.least_m) * out)
    return depth


class Soundings:
    def __init__(self, scenario: Scenario) -> None:
        self.least_room = math.inf
        """The least distance so far from the middle of the boat to the land."""
        self.widest = 0.0
        """The greatest distance so far from the rhumb line."""
        coast, start = scenario.coast, scenario.start.position
        north, east = start.metres_per_degree()
        shapes = [shapely.Polygon(np.fliplr(island)) for island in coast.islands]
        if coast.file:
            charted = read_areas(coast.file).shapes
            shapes += [*shapely.transform(charted, lambda xy: (xy - start[::-1]) * (east, north))]
        self._land = shapely.union_all(shapes)
        self._corners = [0j, *(mark.offset for mark in scenario.marks)]
        self._sounded, self._room = 0j, 0.0
        self._corridor, self._off_line = coast.corridor_m or math.inf, 0.0

    def room_at(self, place: complex) -> float:
        """Gives the distance from the boat to the land, or to the edge of her corridor."""
        to_land = self._land.distance(shapely.Point(place.imag, place.real))
        return float(np.fmin(to_land, self._corridor - self._off_line))

    def follow(self, place: complex, marks_reached: int) -> None:
        # Nothing need be measured until the boat has used up the room that it had to spare.
        spare = self._room - min(self.least_room, self._room)
        if not self._land.is_empty and abs(place - self._sounded) >= spare:
            self._sounded = place
            self._room = self._land.distance(shapely.Point(place.imag, place.real))
            self.least_room = min(self.least_room, self._room)
        if leg := self._corners[marks_reached : marks_reached + 2][1:]:
            start = self._corners[marks_reached]
            share = min(max(((place - start) / (leg[0] - start or 1)).real, 0), 1)
            self._off_line = abs(start + share * (leg[0] - start) - place)
            self.widest = max(self.widest, self._off_line)
