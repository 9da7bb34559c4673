"""Routes from GPX files.

Only names and positions are read. gpxpy would refuse a file for a slip in any other field, or for a
prefix that is not declared.
"""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from autopilot.config.marks import Mark, plain_name
from policies.files.errors import InputError
from policies.files.text import decode_text, read_text
from policies.geodesy import Position

MAX_BYTES = 50_000_000
MOST_POINTS = 20_000
"""A file with more waypoints and route points than this is refused."""
MOST_LISTED = 12
"""A message lists no more route names than this."""
_REMEDY = "Export the route again from the chart plotter."
_BARE_AMPERSAND = re.compile(
    r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)", re.DOTALL
)
"""Lists that are made by hand have these in names. Inside CDATA one is right as it is."""


class Route(NamedTuple):
    marks: tuple[Mark, ...]
    notes: tuple[str, ...] = ()
    """These tell the user what was assumed in reading the file."""


def read_route(path: Path, name: str | None = None) -> Route:
    """Reads the named route. With no name it reads the first, or else the waypoints in order."""
    gpx = _parse(read_text(path, "route", MAX_BYTES), path)
    names, routes = _routes(gpx)
    listed = ", ".join(map(repr, names[:MOST_LISTED])) or "none"
    if name is not None:
        named = [at for at, each in enumerate(names) if each.casefold() == name.strip().casefold()]
        if len(named) != 1:
            found = f"it has {len(named) or 'no'} routes named {name[:80]!r}"
            raise InputError(path, f"{found}. Its routes: {listed}.")
        return Route(_marks(routes[named[0]], path))
    if routes:
        choice = f"The route file has {len(routes)} routes ({listed}), and the first is used."
        return Route(_marks(routes[0], path), (choice,) if routes[1:] else ())
    order = "The route file has only waypoints, which are sailed in the file's order."
    return Route(_waypoints(gpx, path), (order,) if gpx.findall("wpt")[1:] else ())


def read_points(path: Path) -> tuple[Mark, ...]:
    """Reads every waypoint, and every point of every route."""
    gpx = _parse(read_text(path, "route", MAX_BYTES), path)
    return _marks(gpx.findall("wpt") + gpx.findall("rte/rtept"), path)


def routes_in(data: bytes, path: Path) -> list[tuple[str, tuple[Mark, ...]]]:
    """Gives each route in a file's bytes, with its name. With none, the waypoints make one."""
    gpx = _parse(decode_text(data, path, "route"), path)
    named = [(name, _marks(route, path)) for name, route in zip(*_routes(gpx), strict=True)]
    return named or [("Waypoints, in the file's order", _waypoints(gpx, path))]


def _routes(gpx: Element) -> tuple[list[str], list[list[Element]]]:
    routes = gpx.findall("rte[rtept]")
    names = [_name(route) or f"Route {at}" for at, route in enumerate(routes, 1)]
    return names, [route.findall("rtept") for route in routes]


def _waypoints(gpx: Element, path: Path) -> tuple[Mark, ...]:
    if not (points := gpx.findall("wpt")):
        found = "only a recorded track" if gpx.findall("trk") else "no route and no waypoints"
        raise InputError(path, f"it holds {found}. Export a route from the chart plotter.")
    return _marks(points, path)


def _parse(text: str, path: Path) -> Element:
    """Parses GPX into a tree whose tags have no namespace prefixes."""
    # The text is decoded already, so the declaration's encoding no longer holds.
    text = re.sub(r"\A\s*<\?xml[^>]*\?>", "", text)
    if "<!ENTITY" in text:
        raise InputError(path, f"a GPX file has no use for XML entities. {_REMEDY}")
    if len(re.findall(r"<(?:\w+:)?(?:rtept|wpt)", text)) > MOST_POINTS:
        raise InputError(path, f"it has over {MOST_POINTS:,} points. Export the one route.")
    text = _BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", text)
    tree, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler = lambda tag, given: tree.start(tag.rpartition(":")[2], given)
    parser.EndElementHandler, parser.CharacterDataHandler = tree.end, tree.data
    try:
        parser.Parse(text, True)
    except (expat.ExpatError, ValueError) as error:
        raise InputError(path, f"this is not valid GPX ({error}). {_REMEDY}") from None
    if (root := tree.close()).tag != "gpx":
        raise InputError(path, f"this is {root.tag[:20]!r} and not GPX. {_REMEDY}")
    return root


def _name(element: Element) -> str:
    return plain_name(element.findtext("name"))


def _marks(points: Sequence[Element], path: Path) -> tuple[Mark, ...]:
    marks = []
    for number, point in enumerate(points, 1):
        lat, lon = _degrees(point, "lat"), _degrees(point, "lon")
        if not (abs(lat) < 90 and abs(lon) <= 360):
            place = ", ".join(f"{key} {point.get(key, 'none')[:20]}" for key in ("lat", "lon"))
            raise InputError(path, f"point {number} is not on the globe ({place}). Correct it.")
        # Some plotters count on past the date line.
        position = Position(lat, lon if abs(lon) <= 180 else (lon + 180) % 360 - 180)
        marks.append(Mark(_name(point) or f"Mark {number}", position))
    return tuple(marks)


def _degrees(point: Element, key: str) -> float:
    try:
        return float(point.get(key, "").replace(",", "."))
    except ValueError:
        return math.nan
