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
from policies.units import DEGREE, KNOT

HEADER = re.compile(rb'(?:\xef\xbb\xbf)?"?!?(?:boat"?([,;\t])"?)?utc"?([,;\t])', re.I)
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


class ExpeditionLog:
    """Give it each line from the first header on."""

    def __init__(self) -> None:
        self._separator, self._names = ",", list[str]()
        self._by_number: dict[str, str] = {}

    def read(self, line: bytes) -> Iterator[float | str]:
        """Gives a row's time of day, and then its delta."""
        if header := HEADER.match(line):
            self._separator = header[2].decode()
        cells = [cell.strip(' "') for cell in line.decode("latin-1").lower().split(self._separator)]
        if header:
            self._names = [name.lstrip('ï»¿"!') for name in cells]
        elif cells[0] == "!boat":
            self._by_number |= dict(zip(cells[1:], self._names[1:], strict=False))
        elif (row := self._row(cells)).get("boat", 0) == 0 and (now := _time(row.get("utc"))):
            yield NetworkStamp(round((now - _DAYS_FROM).total_seconds() % DAY_S, 2))
            yield _delta(now, row)

    def _row(self, cells: list[str]) -> dict[str, float]:
        # In a row of pairs, every other cell is a channel's number.
        if self._by_number and all(cell.isdigit() for cell in cells[:-1:2]):
            names = [self._by_number.get(number, "") for number in cells[::2]]
            named = zip(names, cells[1::2], strict=False)
        else:
            named = zip(self._names, cells, strict=False)
        return {name: number for name, cell in named if (number := _number(cell)) is not None}


def _number(cell: str) -> float | None:
    try:
        number = float(cell.replace(",", "."))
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
