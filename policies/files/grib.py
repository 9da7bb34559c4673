"""Reads forecasts from GRIB 1 and 2, plain or packed with bzip2, gzip or zip.

ecCodes decodes the messages. This module picks them, by their numbers and not by ecCodes' names,
and puts every scan order into one.
"""

import bz2
import gzip
import lzma
import mmap
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple

import numpy as np

from policies.arrays import Floats
from policies.files.errors import InputError
from policies.routing.layer import Layer, Quantity

MAX_BYTES = 200_000_000
"""A file may be this large, both as it is and unpacked."""
MOST_VALUES = 40_000_000
"""The quantities that are used may have this many values in all."""
MOST_MESSAGES = 20_000
HIGHEST_WIND_M = 20
_NO_ECCODES = "reading GRIB needs the `forecast` extra. Install it: pip install '.[forecast]'"
_SMALLER = "Ask for a smaller area, a coarser grid or fewer times."
_CHUNK = 1 << 20
_NEXT_SECTIONS = {0: [1], 1: [2, 3], 2: [3], 3: [4], 4: [5], 5: [6], 6: [7], 7: [2, 3, 4]}

_PARTS = {
    (Quantity.WIND, "east"): [(1, 33), (128, 165), (0, 2, 2)],
    (Quantity.WIND, "north"): [(1, 34), (128, 166), (0, 2, 3)],
    (Quantity.WIND, "direction"): [(1, 31), (0, 2, 0)],
    (Quantity.WIND, "size"): [(1, 32), (0, 2, 1)],
    (Quantity.GUST, "size"): [(1, 180), (128, 49), (228, 29), (0, 2, 22)],
    (Quantity.CURRENT, "east"): [(1, 49), (10, 1, 2)],
    (Quantity.CURRENT, "north"): [(1, 50), (10, 1, 3)],
    (Quantity.CURRENT, "direction"): [(1, 47), (10, 1, 0)],
    (Quantity.CURRENT, "size"): [(1, 48), (10, 1, 1)],
    (Quantity.WAVES, "size"): [(1, 100), (140, 229), (10, 0, 3)],
}
"""GRIB 1 has a table and a parameter, and GRIB 2 a discipline, a category and a number."""
_MEANINGS = {code: part for part, codes in _PARTS.items() for code in codes}
_SURFACE = 1
_ABOVE_GROUND = {1: 105, 2: 103}
"""This is the code for a height above the ground, in each edition."""
_MOST = {Quantity.WIND: 150, Quantity.GUST: 200, Quantity.CURRENT: 15, Quantity.WAVES: 50}
"""A larger value than this stands for land, in a file that has no mask."""


class _Grid(NamedTuple):
    south: float
    north: float
    west: float
    east: float
    rows: int
    columns: int


class _Plane(NamedTuple):
    merit: tuple[float, float]
    """Of two for the same time, the one nearer the sea's surface is kept, and then the newer."""
    values: Floats


class Forecast(NamedTuple):
    layers: tuple[Layer, ...]
    notes: tuple[str, ...] = ()


def read_grib(path: Path, name: str | None = None) -> Forecast:
    """Reads the wind, gusts, current and wave height. `name` stands for the path in messages."""
    source = name or str(path)
    try:
        with path.open("rb") as file, TemporaryFile() as plain:
            _unpack(file, plain, source)
            notes = _check_framing(plain, source)
            layers = tuple(_layers(_planes(plain, source), source))
    except OSError as error:
        raise InputError.from_os(source, "read the forecast", error) from None
    if not layers:
        problem = "it holds no wind at 10 m, gusts, current or wave height."
        raise InputError(source, f"{problem} Ask for a forecast that has them.")
    return Forecast(layers, notes)


def _unpack(file: IO[bytes], plain: IO[bytes], source: str) -> None:
    too_large = InputError(source, f"a forecast may be {MAX_BYTES / 1e6:g} MB at most. {_SMALLER}")
    if file.seek(0, 2) > MAX_BYTES:
        raise too_large
    try:
        for member in _members(file):
            while chunk := member.read(_CHUNK):
                plain.write(chunk)
                if plain.tell() > MAX_BYTES:
                    raise too_large
    except EOFError:
        pass  # What a broken download did bring is used, and the framing shows where it ends.
    except (OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError) as error:
        if getattr(error, "errno", None):
            raise
        raise InputError(source, f"it cannot be unpacked ({error}). Fetch it again.") from None
    plain.flush()


def _members(file: IO[bytes]) -> Iterator[Any]:
    file.seek(0)
    start = file.read(4)
    file.seek(0)
    if start == b"PK\3\4":
        archive = zipfile.ZipFile(file)
        yield from map(archive.open, archive.namelist()[:MOST_MESSAGES])
    elif start.startswith(b"BZh"):
        yield bz2.BZ2File(file)
    else:
        yield gzip.GzipFile(fileobj=file) if start.startswith(b"\x1f\x8b") else file


def _check_framing(plain: IO[bytes], source: str) -> tuple[str, ...]:
    """Cuts the file off after its last whole message, and gives a note if that loses any."""
    count = end = 0
    broken = False
    if plain.tell():
        with mmap.mmap(plain.fileno(), 0, access=mmap.ACCESS_READ) as data:
            at = data.find(b"GRIB", 0)
            while at >= 0 and not broken and count <= MOST_MESSAGES:
                head = data[at : at + 16].ljust(16, b"\1")
                length = int.from_bytes(head[4:7] if head[7] == 1 else head[8:])
                if head[7] not in (1, 2):
                    at = data.find(b"GRIB", at + 4)
                elif _is_whole(data, at, length):
                    count, end = count + 1, at + length
                    at = data.find(b"GRIB", end)
                else:
                    broken = True
    if count > MOST_MESSAGES:
        raise InputError(source, f"a forecast may have {MOST_MESSAGES:,} messages. {_SMALLER}")
    if not count:
        cause = "it is cut short or damaged. Fetch it again."
        raise InputError(source, cause if broken else "this is not GRIB. Is it the right file?")
    plain.truncate(end)
    plain.seek(0)
    return (f"{source} is cut short or damaged after {count} messages. Those are used.",) * broken


def _is_whole(data: mmap.mmap, start: int, length: int) -> bool:
    """Says whether a message ends where it should, with the sections of GRIB 2 in their places.

    ecCodes crashes, or never returns, if a section's length is wrong.
    """
    at, end, last = start + 16, start + length - 4, 0
    if end < at or data[end : end + 4] != b"7777":
        return False
    if data[start + 7] == 1:
        return True
    while at + 5 <= end:
        size, number = int.from_bytes(data[at : at + 4]), data[at + 4]
        if size < 5 or number not in _NEXT_SECTIONS[last]:
            return False
        at, last = at + size, number
    return (at, last) == (end, 7)


_Planes = dict[tuple[Quantity, _Grid], dict[str, dict[float, _Plane]]]
"""These are the planes of each quantity on each grid, by their part and their time."""


def _planes(plain: IO[bytes], source: str) -> _Planes:
    planes: _Planes = defaultdict(lambda: defaultdict(dict))
    count = 0
    with _messages(plain, source) as messages:
        for get in messages:
            if not (meaning := _meaning(get)):
                continue
            quantity, part, off_surface = meaning
            grid = _grid(get, source)
            if (count := count + grid.rows * grid.columns) > MOST_VALUES:
                raise InputError(source, f"a forecast may have {MOST_VALUES:,} values. {_SMALLER}")
            time, merit = _time(get, "validity"), (-off_surface, _time(get, "data"))
            kept = planes[quantity, grid][part]
            if time not in kept or merit > kept[time].merit:
                kept[time] = _Plane(merit, _values(get, grid))
    return planes


_Get = Callable[..., Any]
"""It gives the value of a key in one message."""


@contextmanager
def _messages(plain: IO[bytes], source: str) -> Iterator[Iterator[_Get]]:
    try:
        import eccodes
    except (ImportError, RuntimeError):
        raise InputError(source, _NO_ECCODES) from None

    def each() -> Iterator[_Get]:
        while (handle := eccodes.codes_grib_new_from_file(plain)) is not None:

            def get(key: str, kind: type = int, handle: int = handle) -> Any:
                if key != "values":
                    return eccodes.codes_get(handle, key, kind)
                eccodes.codes_set(handle, "missingValue", 1e20)
                return eccodes.codes_get_values(handle)

            try:
                yield get
            finally:
                eccodes.codes_release(handle)

    # NOAA packs the two parts of a wind into one message.
    eccodes.codes_grib_multi_support_on()
    try:
        yield each()
    except (eccodes.CodesInternalError, ValueError, OverflowError) as error:
        raise InputError(source, f"it is damaged ({error}). Fetch it again.") from None
    finally:
        eccodes.codes_grib_multi_support_reset_file(plain)
        eccodes.codes_grib_multi_support_off()


def _meaning(get: _Get) -> tuple[Quantity, str, float] | None:
    """Says what a message holds, and how far from the level that is wanted, if it is of use."""
    code: tuple[int, ...]
    if (edition := get("edition")) == 1:
        table = get("table2Version")
        code = (table if table >= 128 else 1, get("indicatorOfParameter"))
    else:
        code = (get("discipline"), get("parameterCategory"), get("parameterNumber"))
    if code not in _MEANINGS:
        return None
    quantity, part = _MEANINGS[code]
    kind = get("indicatorOfTypeOfLevel" if edition == 1 else "typeOfFirstFixedSurface")
    level = get("level", float)
    if quantity not in (Quantity.WIND, Quantity.GUST):
        return quantity, part, abs(level)
    low = kind == _SURFACE or (kind == _ABOVE_GROUND[edition] and level <= HIGHEST_WIND_M)
    return (quantity, part, abs(level - 10)) if low else None


def _grid(get: _Get, source: str) -> _Grid:
    """Goes by the corners. Real files have the step between rows wrong, and ecCodes believes it."""
    if (kind := get("gridType", str)) not in ("regular_ll", "regular_gg"):
        remedy = "Ask for a regular grid of latitude and longitude, or convert it with CDO."
        raise InputError(source, f"its grid is {kind}, which cannot be read. {remedy}")
    lats, lons = (
        [get(f"{axis}Of{end}GridPointInDegrees", float) for end in ("First", "Last")]
        for axis in ("latitude", "longitude")
    )
    west, east = lons[::-1] if get("iScansNegatively") else lons
    width = (east - west) % 360 or 360.0
    west = (west + 180) % 360 - 180
    grid = _Grid(min(lats), max(lats), round(west, 6), round(west + width, 6), get("Nj"), get("Ni"))
    if min(grid.rows, grid.columns) < 2 or not -90 <= grid.south < grid.north <= 90:
        raise InputError(source, "its grid has no area. Ask for a larger one.")
    if get("numberOfDataPoints") != grid.rows * grid.columns:
        raise ValueError("its grid and its values do not agree")
    return grid


def _values(get: _Get, grid: _Grid) -> Floats:
    """Gives the values with the south row first, and the west column first."""
    by_columns = get("jPointsAreConsecutive")
    values = get("values").clip(-1e20, 1e20).astype(np.float32)
    values = values.reshape(grid.columns if by_columns else grid.rows, -1)
    if get("edition") == 2 and get("alternativeRowScanning"):
        values[1::2] = values[1::2, ::-1].copy()
    values = values.T if by_columns else values
    # Some files have the wrong flag for this, and their corners are the better witness.
    first, last = (get(f"latitudeOf{end}GridPointInDegrees", float) for end in ("First", "Last"))
    return np.asarray(values[:: 1 if first < last else -1, :: -1 if get("iScansNegatively") else 1])


def _time(get: _Get, which: str) -> float:
    text = f"{get(f'{which}Date'):08}{get(f'{which}Time'):04}"
    return datetime.strptime(text, "%Y%m%d%H%M").replace(tzinfo=UTC).timestamp()


def _layers(planes: _Planes, source: str) -> Iterator[Layer]:
    """Gives the coarser grids first, since the last of those that will serve is the one used."""
    for quantity, grid in sorted(planes, key=lambda key: (key[1].south - key[1].north) / key[1][4]):
        parts = planes.pop((quantity, grid))
        is_vector = quantity in (Quantity.WIND, Quantity.CURRENT)
        for names in (("north", "east"), ("size", "direction")) if is_vector else (("size",),):
            if times := sorted(set.intersection(*(set(parts[name]) for name in names))):
                break
        else:
            continue
        values = np.empty((len(times), *grid[4:]), np.complex64 if is_vector else np.float32)
        issued = max(parts[names[0]][time].merit[1] for time in times)
        for plane, time in zip(values, times, strict=True):
            plane[:] = _joined(quantity, names, *(parts[name].pop(time).values for name in names))
        lats = np.linspace(grid.south, grid.north, grid.rows)
        lons = np.linspace(grid.west, grid.east, grid.columns)
        yield Layer(quantity, source, np.array(times), lats, lons, values, issued)


def _joined(quantity: Quantity, names: tuple[str, ...], *parts: Floats) -> np.ndarray:
    """Makes one plane from its parts, with NaN for whatever is masked."""
    first, *others = (np.where(np.abs(part) < 1e10, part, np.nan) for part in parts)
    if "east" in names:
        # The parts say where the air goes, and a wind is named by where it comes from.
        first = (first + 1j * others[0]) * (-1 if quantity is Quantity.WIND else 1)
    elif "direction" in names:
        first = first * np.exp(1j * np.radians(others[0]))
    return np.where(np.abs(first) < _MOST[quantity], first, np.nan)
