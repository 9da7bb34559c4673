"""Reads a current or a mean wind that varies with place and time: a CSV file of a grid's points."""

import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.files.cells import is_data, read_number, split_row
from policies.files.errors import InputError
from policies.files.text import read_text
from policies.files.times import read_time
from policies.units import DEGREE, KNOT

MAX_BYTES = 50_000_000
MOST_POINTS = 1_000_000
SPARSEST = 0.2
"""At least this share of a grid's points must be given. The rest are taken to be on land."""
CURRENT = ("lat", "lon", "set_deg", "drift_kn")
WIND = ("lat", "lon", "twd_deg", "tws_kn")
_MEANINGS = (("a latitude", 90), ("a longitude", 360.1), ("a direction", 720), ("a speed", 150))
_ALIASES = {"latitude": "lat", "longitude": "lon"}
_ALWAYS = -1e18
"""This stands for the time of a field that has none."""


class Field(NamedTuple):
    source: Path
    lats: NDArray[np.float64]
    lons: NDArray[np.float64]
    """The longitudes keep rising across the date line."""
    vectors: NDArray[np.complex128]
    """The speed at each latitude and longitude, on the file's bearing, or NaN if not given.

    If the field has times, they are a further axis before those.
    """
    is_wind: bool
    times: NDArray[np.float64] = np.zeros(0)


def read_field(path: Path, columns: tuple[str, ...]) -> Field:
    """Reads a field of current or of wind, according to whether `columns` is CURRENT or WIND."""
    try:
        points = _read_points(path, columns, timed=True)
    except InputError as error:
        # A field that is for one time may have a `time` column that holds anything.
        try:
            points = _read_points(path, columns, timed=False)
        except InputError:
            raise error from None
    if not points:
        raise InputError(path, "it gives no speed at any point. Is this the right file?")
    time, lat, lon = np.array(list(points)).T
    lon = lon[0] + (lon - lon[0] + 180) % 360 - 180
    (times, steps), (lats, rows), (lons, places) = (
        np.unique(each.round(7), return_inverse=True) for each in (time, lat, lon)
    )
    if len(points) == len({point[1:] for point in points}):
        # No place has two times, so the field holds for all time.
        times, steps = times[:1], np.zeros_like(steps)
    shape, timed = (times.size, lats.size, lons.size), times.size > 1
    if min(shape[1:]) < 2 or len(points) < SPARSEST * math.prod(shape):
        problem = "its points are not a grid. Give the same longitudes on two latitudes or more"
        raise InputError(path, problem + (", at each time." if timed else "."))
    vectors = np.full(shape, np.nan, np.complex128)
    vectors[steps, rows, places] = list(points.values())
    if timed:
        return Field(path, lats, lons, vectors, columns == WIND, times)
    return Field(path, lats, lons, vectors[0], columns == WIND)


def _read_points(
    path: Path, columns: tuple[str, ...], timed: bool
) -> dict[tuple[float, ...], complex]:
    """Gives the vector at each time, latitude and longitude."""
    points: dict[tuple[float, ...], complex] = {}
    as_time = cache(read_time)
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
            row = dict(zip(header, cells, strict=False))
            given = [row.get(name, "") for name in columns]
            if {cell.lower() for cell in given[2:]} <= {"", "nan"}:
                continue
            lat, lon, degrees, knots = (
                read_number(cell, *meaning, path, number)
                for cell, meaning in zip(given, _MEANINGS, strict=True)
            )
            if knots < 0:
                raise InputError(path, "a speed cannot be negative. Correct it.", number)
            vector = complex(knots * KNOT * np.exp(1j * degrees * DEGREE))
            try:
                time = as_time(row.get("time", "")) if timed and "time" in header else _ALWAYS
            except ValueError as error:
                raise InputError(path, f"{error}.", number) from None
            if points.setdefault((time, lat, lon), vector) != vector:
                problem = "this point is given twice. Keep one, or give each its `time`."
                raise InputError(path, problem, number)
            if len(points) > MOST_POINTS:
                raise InputError(path, f"a field may have {MOST_POINTS:,} points. Thin it out.")
    if not header:
        raise InputError(path, f"found no header. Name the columns {', '.join(columns)}.")
    return points
