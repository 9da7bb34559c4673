"""Reads Expedition's logs, as the Signal K deltas that its channels would have made.

A log has a value for each column, or else pairs of a channel's number and its value. Its header may
come again, with other channels. Bearings are true, speeds are in knots, and depth is in metres.
"""

import json
import math
import re
from collections.abc import Iterator
from datetime import datetime, timedelta

from autopilot.estimation.utc import DAY_S
from autopilot.replay.stamps import NetworkStamp
from autopilot.signalk import paths
from policies.files.cells import split_row
from policies.units import DEGREE, KNOT

_UTC = re.compile(rb"(?:^|[,;\t])\W*utc\W*(?:[,;\t]|$)")
_CHANNEL = re.compile(rb"\b(?:bsp|awa|twa|hdg)\b")
_DAYS_FROM = datetime(1899, 12, 30)
_TICKS_FROM = datetime(1601, 1, 1)
"""Newer versions give the time as Windows does, in tenths of a microsecond from then."""
_TICKS_ABOVE = 1e16
_CHANNELS = {
    "bsp": ("navigation.speedThroughWater", KNOT),
    "awa": ("environment.wind.angleApparent", DEGREE),
    "aws": ("environment.wind.speedApparent", KNOT),
    "twa": ("environment.wind.angleTrueWater", DEGREE),
    "tws": ("environment.wind.speedTrue", KNOT),
    "hdg": ("navigation.headingTrue", DEGREE),
    "cog": (paths.COURSE, DEGREE),
    "sog": (paths.SPEED_OVER_GROUND, KNOT),
    "rudder": ("steering.rudderAngle", DEGREE),
    "depth": ("environment.depth.belowTransducer", 1.0),
}
_READ = {"boat", "utc", "lat", "lon", "heel", "trim", *_CHANNELS}


def is_header(line: bytes) -> bool:
    line = line.lower()
    return b"utc" in line and bool(_UTC.search(line) and _CHANNEL.search(line))


class ExpeditionLog:
    """Give it each line from the first header on."""

    def __init__(self) -> None:
        self.bad_cells = 0
        self._separator, self._names = ",", list[str]()
        self._by_number: dict[str, str] = {}

    def read(self, line: bytes) -> Iterator[float | str]:
        """Gives a row's time of day, and then its delta."""
        text = line.decode("utf-8-sig", "replace").lower()
        if header := is_header(line):
            self._separator = max(",;\t", key=text.count)
        cells = split_row(text, self._separator)
        if header:
            self._names = [name.lstrip("!") for name in cells]
        elif cells[:1] == ["!boat"]:
            self._by_number |= dict(zip(cells[1:], self._names[1:], strict=False))
        elif not text.startswith(("!", "#")):
            row = self._row(cells)
            if row.get("boat", 0) == 0 and (now := _time(row.get("utc"))):
                yield NetworkStamp(round((now - _DAYS_FROM).total_seconds() % DAY_S, 2))
                yield _delta(now, row)

    def _row(self, cells: list[str]) -> dict[str, float]:
        names = self._names
        # In a row of pairs, every other cell is a channel's number.
        if self._by_number and all(cell.isdigit() for cell in cells[:-1:2]):
            names, cells = [self._by_number.get(number, "") for number in cells[::2]], cells[1::2]
        named = zip(names, cells, strict=False)
        given = {name: _number(cell) for name, cell in named if cell and name in _READ}
        self.bad_cells += [*given.values()].count(None)
        return {name: number for name, number in given.items() if number is not None}


def _number(cell: str) -> float | None:
    try:
        number = float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _time(utc: float | None) -> datetime | None:
    try:
        if utc and utc > _TICKS_ABOVE:
            return _TICKS_FROM + timedelta(microseconds=utc / 10)
        return _DAYS_FROM + timedelta(days=utc) if utc else None
    except OverflowError:
        return None


def _delta(now: datetime, row: dict[str, float]) -> str:
    values: dict[str, object] = {"navigation.datetime": now.isoformat()}
    values |= {path: row[name] * unit for name, (path, unit) in _CHANNELS.items() if name in row}
    if "lat" in row and "lon" in row:
        values[paths.POSITION] = {"latitude": row["lat"], "longitude": row["lon"]}
    angles = {"roll": row.get("heel"), "pitch": row.get("trim")}
    if attitude := {key: angle * DEGREE for key, angle in angles.items() if angle is not None}:
        values["navigation.attitude"] = attitude
    listed = [{"path": path, "value": value} for path, value in values.items()]
    return json.dumps({"updates": [{"$source": "expedition", "values": listed}]})
