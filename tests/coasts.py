"""Small made-up coasts, laid out in metres north + i metres east of one mark."""

import json
from pathlib import Path

import numpy as np
import shapely

from policies.coastal.problem import Wardrobe
from policies.coastal.sheet import points
from policies.coastal.shifts import WindModel
from policies.coastal.survey import Weather, survey
from policies.coastal.waters import Coast, Waters
from policies.files.geojson import Areas
from policies.geodesy import Plane, Position
from policies.units import KNOT
from tests.sailing import DEMO_POLAR

MARK = Position(50.0, -4.0)
NORTHERLY = 12 * KNOT + 0j
CURVE = DEMO_POLAR.curve(abs(NORTHERLY))
TACK_S = 10.0
GYBE_S = 6.0
RADIUS = 15.0
ONE_SAIL = Wardrobe.of([DEMO_POLAR], TACK_S, GYBE_S)


def box(south, west, north, east):
    return shapely.box(west, south, east, north)


def line(*places):
    return shapely.LineString(points(places))


def areas(*shapes, mark=MARK):
    plane = Plane(mark)

    def in_degrees(xy):
        return [plane.position(complex(north, east))[::-1] for east, north in xy]

    laid = (shapely.transform(shape, lambda xy: np.array(in_degrees(xy))) for shape in shapes)
    return Areas(Path("coast.geojson"), tuple(laid))


def write_areas(path, *shapes, mark=MARK):
    geometries = [each.__geo_interface__ for each in areas(*shapes, mark=mark).shapes]
    path.write_text(json.dumps({"type": "GeometryCollection", "geometries": geometries}))
    return path


def waters(start, *land, clearance=10.0, **coast):
    avoid = [areas(*land)] if land else []
    return Waters(Coast(avoid, clearance=clearance, **coast), Plane(MARK).position(start), MARK)


def problem(waters, cell=25.0, wardrobe=ONE_SAIL, wind=NORTHERLY, model=None, current=0j):
    return survey(waters, Weather(wind, model or WindModel(), current), wardrobe, RADIUS, cell)
