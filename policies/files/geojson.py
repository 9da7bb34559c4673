"""Reads land, keep-out areas and boundaries from GeoJSON (RFC 7946)."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from policies.files.errors import InputError
from policies.files.text import read_text

MAX_BYTES = 100_000_000
DEEPEST_NESTING = 8
"""A feature whose parts are nested this deep is reported as damaged."""
_IN_DEGREES = re.compile(r"CRS84|\b(4326|4258|4269|4979)\b")
_EXPORT = "Export it as GeoJSON in WGS 84 (EPSG:4326)."


class Areas(NamedTuple):
    source: Path
    shapes: tuple[shapely.Geometry, ...]
    """Polygons, lines and points, with longitude as x."""


class _FaultError(Exception):
    """A fault in one feature. The reader adds the feature's name to the message."""


def read_areas(path: Path) -> Areas:
    """Reads every polygon, line and point in a GeoJSON file.

    A line stands for a breakwater and a point for a rock. Only the clearance gives them width.
    """
    try:
        root = json.loads(read_text(path, "GeoJSON file", MAX_BYTES), parse_int=float)
    except json.JSONDecodeError as error:
        problem = f"this is not valid JSON: {error.msg.lower()}. {_EXPORT}"
        raise InputError(path, problem, error.lineno) from None
    except RecursionError:
        root = None
    if not isinstance(root, dict) or "type" not in root:
        raise InputError(path, f"this is not GeoJSON. {_EXPORT}")
    if root.get("crs") and not _IN_DEGREES.search(str(root["crs"])):
        raise InputError(path, f"its coordinates are not longitude and latitude. {_EXPORT}")

    features = root.get("features") if root["type"] == "FeatureCollection" else [root]
    shapes: list[shapely.Geometry] = []
    for number, feature in enumerate(features if isinstance(features, list) else (), 1):
        try:
            shapes += _shapes(feature, DEEPEST_NESTING)
        except _FaultError as fault:
            raise InputError(path, f"{_name(feature, number)} {fault}") from None
        except (LookupError, TypeError, ValueError):
            raise InputError(path, f"{_name(feature, number)} is damaged. {_EXPORT}") from None
    if not shapes:
        raise InputError(path, "it holds no polygon, line or point. Is this the right file?")
    return Areas(path, (*shapes, *_enclosed(shapes)))


def _enclosed(shapes: list[shapely.Geometry]) -> list[shapely.Geometry]:
    """Gives the land inside lines that meet end to end, as OpenStreetMap's coastlines do."""
    lines = [shape for shape in shapes if isinstance(shape, shapely.LineString)]
    # Neighbouring extracts both hold the pieces that cross their border.
    pieces = {shapely.normalize(line).wkb: line for line in lines}.values()
    joined = shapely.get_parts(shapely.line_merge(shapely.MultiLineString([*pieces])))
    rings = [shapely.Polygon(line.coords) for line in joined if line.is_closed and line.coords[3:]]
    parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(rings))) if rings else ()
    return [part for part in parts if isinstance(part, shapely.Polygon)]


def _name(feature: Any, number: int) -> str:
    properties = feature.get("properties") if isinstance(feature, dict) else None
    name = properties.get("name") if isinstance(properties, dict) else None
    return f"feature {number}" + (f" ({name[:60]!r})" if isinstance(name, str) else "")


def _shapes(item: Any, depth: int) -> Iterator[shapely.Geometry]:
    if item is None:
        return
    if not depth:
        raise ValueError
    match item["type"]:
        case "Feature":
            yield from _shapes(item["geometry"], depth - 1)
        case "GeometryCollection":
            for part in item["geometries"]:
                yield from _shapes(part, depth - 1)
        case "MultiPolygon" | "MultiLineString" | "MultiPoint" as kind:
            for part in item["coordinates"]:
                single = {"type": kind.removeprefix("Multi"), "coordinates": part}
                yield from _shapes(single, depth - 1)
        case "Polygon" | "LineString" | "Point" if item["coordinates"] == []:
            return
        case "Polygon":
            yield from _polygons([_points(ring, 3) for ring in item["coordinates"]])
        case "LineString":
            line = _points(item["coordinates"], 2)
            # A coast is often drawn as a closed line, and what it encloses is no less land.
            closed = len(line) > 3 and (line[0] == line[-1]).all()
            if (line == line[0]).all():
                yield shapely.Point(line[0])
            else:
                yield from _polygons([line]) if closed else [shapely.LineString(line)]
        case "Point":
            yield shapely.Point(_points([item["coordinates"]], 1)[0])
        case kind:
            raise _FaultError(f"is a {str(kind)[:40]!r}, which GeoJSON does not have. {_EXPORT}")


def _points(listed: Any, fewest: int) -> NDArray[np.float64]:
    points = np.array([(lon, lat) for lon, lat, *_ in listed]).reshape(-1, 2)
    if points.dtype != np.float64 or not np.isfinite(points).all():
        raise _FaultError("has a coordinate that is not a number. Correct it.")
    if len(points) < fewest:
        raise _FaultError(f"is broken: it needs {fewest} points at least. Mend or remove it.")
    widest, highest = np.abs(points).max(axis=0)
    if widest <= 90 < highest <= 180:
        raise _FaultError("has its coordinates swapped. GeoJSON puts longitude before latitude.")
    if widest > 360 or highest > 90:
        raise _FaultError(f"is not in longitude and latitude. {_EXPORT}")
    # A short step across the date line is meant. One from edge to edge of the map is as drawn.
    steps = np.diff(points[:, 0], prepend=points[0, 0])
    if ((np.abs(steps) > 300) & (np.abs(steps) < 360)).any():
        points[:, 0] = np.unwrap(points[:, 0], period=360)
    return points


def _polygons(rings: list[NDArray[np.float64]]) -> list[shapely.Geometry]:
    polygon = shapely.Polygon(rings[0], rings[1:])
    if polygon.is_valid:
        return [polygon]
    reason, _, where = shapely.is_valid_reason(polygon).rstrip("]").partition("[")
    # A ring that only touches itself leaves no doubt which side is land.
    if reason == "Ring Self-intersection":
        return [*shapely.get_parts(shapely.get_parts(shapely.make_valid(polygon)))]
    lon, lat = map(float, where.split())
    raise _FaultError(
        f"is a broken polygon: {reason.lower()} at {lat:.5f}, {lon:.5f}."
        " Mend it, for example with Fix Geometries in QGIS."
    )
