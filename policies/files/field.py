"""Reads a current or a mean wind that varies from place to place: a CSV file of a grid's points."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.files.cells import is_data, read_number, split_row
from policies.files.errors import InputError
from policies.files.text import read_text
from policies.units import DEGREE, KNOT

MAX_BYTES = 50_000_000
MOST_POINTS = 1_000_000
SPARSEST = 0.2
"""At least this share of a grid's points must be given. The rest are taken to be on land."""
CURRENT = ("lat", "lon", "set_deg", "drift_kn")
WIND = ("lat", "lon", "twd_deg", "tws_kn")
_MEANINGS = (("a latitude", 90), ("a longitude", 360.1), ("a direction", 720), ("a speed", 150))
_ALIASES = {"latitude": "lat", "longitude": "lon"}


class Field(NamedTuple):
    source: Path
    lats: NDArray[np.float64]
    lons: NDArray[np.float64]
    """The longitudes keep rising across the date line."""
    vectors: NDArray[np.complex128]
    """The speed at each latitude and longitude, on the file's bearing, or NaN if not given."""
    is_wind: bool


def read_field(path: Path, columns: tuple[str, ...]) -> Field:
    """Reads a field of current or of wind, according to whether `columns` is CURRENT or WIND."""
    points = _read_points(path, columns)
    if not points:
        raise InputError(path, "it gives no speed at any point. Is this the right file?")
    lat, lon = np.array(list(points)).T
    lon = lon[0] + (lon - lon[0] + 180) % 360 - 180
    (lats, rows), (lons, places) = (
        np.unique(each.round(7), return_inverse=True) for each in (lat, lon)
    )
    if min(lats.size, lons.size) < 2 or len(points) < SPARSEST * lats.size * lons.size:
        problem = "its points are not a grid. Give the same longitudes on two latitudes or more."
        raise InputError(path, problem)
    vectors = np.full((lats.size, lons.size), np.nan, np.complex128)
    vectors[rows, places] = list(points.values())
    return Field(path, lats, lons, vectors, columns == WIND)


def _read_points(path: Path, columns: tuple[str, ...]) -> dict[tuple[float, float], complex]:
    points: dict[tuple[float, float], complex] = {}
    header: list[str] = []
    separator = ","
    for number, line in enumerate(read_text(path, "field", MAX_BYTES).split("\n"), 1):
        if not header:
            separator = next((mark for mark in ";\t|," if mark in line), " ")
        cells = split_row(line, separator)
        names = ["_".join(cell.lower().split()) for cell in cells]
        names = [_ALIASES.get(name, name) for name in names]
        if all(names.count(name) == 1 for name in columns):
            header = names
        elif header and is_data(cells):
            if any(cells[len(header) :]):
                problem = "this row has more cells than the header. Correct it."
                raise InputError(path, problem, number)
            given = [dict(zip(header, cells, strict=False)).get(name, "") for name in columns]
            if {cell.lower() for cell in given[2:]} <= {"", "nan"}:
                continue
            lat, lon, degrees, knots = (
                read_number(cell, *meaning, path, number)
                for cell, meaning in zip(given, _MEANINGS, strict=True)
            )
            if knots < 0:
                raise InputError(path, "a speed cannot be negative. Correct it.", number)
            vector = complex(knots * KNOT * np.exp(1j * degrees * DEGREE))
            if points.setdefault((lat, lon), vector) != vector:
                problem = "this point is given twice. A field is for one time: keep one."
                raise InputError(path, problem, number)
            if len(points) > MOST_POINTS:
                raise InputError(path, f"a field may have {MOST_POINTS:,} points. Thin it out.")
    if not header:
        raise InputError(path, f"found no header. Name the columns {', '.join(columns)}.")
    return points
