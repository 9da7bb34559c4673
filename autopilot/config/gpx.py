"""Routes from GPX files."""

import re
from pathlib import Path
from typing import NamedTuple

import gpxpy
import gpxpy.gpx

from policies.files.errors import InputError
from policies.files.text import read_text
from policies.geodesy import Position

MAX_BYTES = 50_000_000
MAX_NAME = 80
_REMEDY = "Export the route again from the chart plotter."


class Mark(NamedTuple):
    name: str
    position: Position


def read_route(path: Path) -> tuple[Mark, ...]:
    """The file's first route or, if it has none, its waypoints in order."""
    # The text is decoded already, so the declaration's encoding no longer holds.
    text = re.sub(r"\A\s*<\?xml[^>]*\?>", "", read_text(path, "route", MAX_BYTES))
    if "<!ENTITY" in text:
        raise InputError(path, f"a GPX file has no use for XML entities. {_REMEDY}")
    try:
        gpx = gpxpy.parse(text)
    except (gpxpy.gpx.GPXException, ValueError, RecursionError) as error:
        reason = str(error).removeprefix("Error parsing XML: ")[:200]
        raise InputError(path, f"this is not valid GPX ({reason}). {_REMEDY}") from None
    routes = [route.points for route in gpx.routes if route.points]
    points: list[gpxpy.gpx.GPXRoutePoint | gpxpy.gpx.GPXWaypoint]
    points = [*routes[0]] if routes else [*gpx.waypoints]
    if not points:
        found = "only a recorded track" if gpx.tracks else "no route and no waypoints"
        raise InputError(path, f"it holds {found}. Export a route from the chart plotter.")
    marks = []
    for number, point in enumerate(points, 1):
        if not (abs(point.latitude) < 90 and abs(point.longitude) <= 180):
            place = f"lat {point.latitude}, lon {point.longitude}"
            raise InputError(path, f"point {number} is not on the globe ({place}). Correct it.")
        printable = "".join(each if each.isprintable() else " " for each in point.name or "")
        name = " ".join(printable.split())[:MAX_NAME] or f"Mark {number}"
        marks.append(Mark(name, Position(point.latitude, point.longitude)))
    return tuple(marks)
