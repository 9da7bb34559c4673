"""Routes from GPX files."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import gpxpy
import gpxpy.gpx

from autopilot.config.marks import Mark, plain_name
from policies.files.errors import InputError
from policies.files.text import decode_text, read_text
from policies.geodesy import Position

MAX_BYTES, MOST_POINTS, MOST_LISTED = 50_000_000, 20_000, 12
_REMEDY = "Export the route again from the chart plotter."


class Route(NamedTuple):
    marks: tuple[Mark, ...]
    notes: tuple[str, ...] = ()
    """What was taken for granted, for the user to know."""


def read_route(path: Path, name: str | None = None) -> Route:
    """The route of that name, or else the first, or else the waypoints in order."""
    gpx = _parse(read_text(path, "route", MAX_BYTES), path)
    names, routes = _routes(gpx)
    listed = ", ".join(map(repr, names[:MOST_LISTED])) or "none"
    if name is not None:
        named = [at for at, each in enumerate(names) if each.casefold() == name.strip().casefold()]
        if len(named) != 1:
            found = f"it has {len(named) or 'no'} routes named {name[:80]!r}"
            raise InputError(path, f"{found}. Its routes: {listed}.")
        return Route(_marks(routes[named[0]].points, path))
    if routes:
        choice = f"The route file has {len(routes)} routes ({listed}), and the first is used."
        return Route(_marks(routes[0].points, path), (choice,) if routes[1:] else ())
    order = "The route file has only waypoints, which are sailed in the file's order."
    return Route(_waypoints(gpx, path), (order,) if gpx.waypoints[1:] else ())


def read_points(path: Path) -> tuple[Mark, ...]:
    """Every waypoint, and every point of every route."""
    gpx = _parse(read_text(path, "route", MAX_BYTES), path)
    return _marks([*gpx.waypoints, *(point for each in gpx.routes for point in each.points)], path)


def routes_in(data: bytes, path: Path) -> list[tuple[str, tuple[Mark, ...]]]:
    """Each route in the bytes of a file, with its name, or else the waypoints as one."""
    gpx = _parse(decode_text(data, path, "route"), path)
    named = [(name, _marks(route.points, path)) for name, route in zip(*_routes(gpx), strict=True)]
    return named or [("Waypoints, in the file's order", _waypoints(gpx, path))]


def _routes(gpx: gpxpy.gpx.GPX) -> tuple[list[str], list[gpxpy.gpx.GPXRoute]]:
    routes = [route for route in gpx.routes if route.points]
    return [plain_name(each.name) or f"Route {at}" for at, each in enumerate(routes, 1)], routes


def _waypoints(gpx: gpxpy.gpx.GPX, path: Path) -> tuple[Mark, ...]:
    if not gpx.waypoints:
        found = "only a recorded track" if gpx.tracks else "no route and no waypoints"
        raise InputError(path, f"it holds {found}. Export a route from the chart plotter.")
    return _marks(gpx.waypoints, path)


def _parse(text: str, path: Path) -> gpxpy.gpx.GPX:
    # The text is decoded already, so the declaration's encoding no longer holds.
    text = re.sub(r"\A\s*<\?xml[^>]*\?>", "", text)
    if "<!ENTITY" in text:
        raise InputError(path, f"a GPX file has no use for XML entities. {_REMEDY}")
    if text.count("<rtept") + text.count("<wpt") > MOST_POINTS:
        raise InputError(path, f"it has over {MOST_POINTS:,} points. Export the one route.")
    try:
        return gpxpy.parse(text)
    except (gpxpy.gpx.GPXException, ValueError, RecursionError) as error:
        reason = str(error).removeprefix("Error parsing XML: ")[:200]
        raise InputError(path, f"this is not valid GPX ({reason}). {_REMEDY}") from None


def _marks(
    points: Sequence[gpxpy.gpx.GPXRoutePoint | gpxpy.gpx.GPXWaypoint], path: Path
) -> tuple[Mark, ...]:
    marks = []
    for number, point in enumerate(points, 1):
        lat, lon = point.latitude, point.longitude
        if not (abs(lat) < 90 and abs(lon) <= 360):
            place = f"lat {lat}, lon {lon}"
            raise InputError(path, f"point {number} is not on the globe ({place}). Correct it.")
        # Some plotters count on past the date line.
        position = Position(lat, lon if abs(lon) <= 180 else (lon + 180) % 360 - 180)
        marks.append(Mark(plain_name(point.name) or f"Mark {number}", position))
    return tuple(marks)
