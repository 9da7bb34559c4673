"""Reads the fields of a sentence strictly.

pynmea2 names the fields, but its conversions let through bad numbers, NaN and empty positions, so
these take the text of each field and convert it once.
"""

import math
import re
from contextlib import suppress
from datetime import date
from functools import lru_cache

import pynmea2

from policies.geodesy import Position
from policies.units import DEGREE, wrap

_NUMBER = re.compile(r"[-+]?(?:\d{1,9}\.?\d*|\.\d+)", re.ASCII)
_TIME = re.compile(r"([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)", re.ASCII)
_GPS_EPOCH_YEAR = 1980
_BEARINGS = (-180, 390)


class DamagedError(Exception):
    """A sentence cannot be trusted. The message is the reason under which it is counted."""


class Fields:
    """The fields of one sentence, read by name.

    An empty field reads as None. One that is malformed or out of range raises DamagedError.
    """

    def __init__(self, kind: type[pynmea2.TalkerSentence], data: list[str]) -> None:
        self._data = data
        self._index: dict[str, int] = kind.name_to_idx

    def text(self, name: str) -> str:
        index = self._index[name]
        return self._data[index].strip() if index < len(self._data) else ""

    def letter(self, name: str, allowed: str) -> str:
        text = self.text(name)
        if len(text) > 1 or text not in allowed:
            raise DamagedError("bad field")
        return text

    def number(self, name: str, low: float, high: float) -> float | None:
        return _number(self.text(name), low, high)

    def tilt(self, *names: str) -> float | None:
        """Reads the angle of an XDR transducer that has any of these names.

        Every position is searched, since few devices keep to four fields for each transducer.
        """
        for value, unit, name in zip(self._data, self._data[1:], self._data[2:], strict=False):
            if name.strip().upper() in names and unit in ("D", ""):
                # Navico writes -1.3 as -1.-3.
                degrees = _number(value.strip().replace(".-", "."), -180, 360)
                return None if degrees is None else wrap(degrees * DEGREE)
        return None

    def battery(self) -> float | None:
        """Reads the first XDR voltage whose name begins with BAT."""
        for kind, value, unit, name in zip(*(self._data[at:] for at in range(4)), strict=False):
            if (kind, unit) == ("U", "V") and name.strip().upper().startswith("BAT"):
                # A bad one must not cost the heel that is in the same sentence.
                with suppress(DamagedError):
                    return _number(value.strip(), 0, 1000)
        return None

    def angle(self, name: str, low: float = 0, high: float = 360) -> float | None:
        degrees = self.number(name, low, high)
        return None if degrees is None else degrees * DEGREE

    def bearing(self, name: str) -> float | None:
        """Reads a bearing. Some converters add the variation to one, and do not wrap it."""
        return _as_bearing(self.number(name, *_BEARINGS))

    def spare_bearing(self, name: str) -> float | None:
        """Reads a bearing beside other readings, which a 999.9 for "none" must not cost."""
        degrees = self.number(name, -math.inf, math.inf)
        return _as_bearing(degrees) if _BEARINGS[0] <= (degrees or 0) <= _BEARINGS[1] else None

    def sided(self, name: str, side: str, sides: str, most: float) -> float | None:
        """Reads a size and a letter for its side. The first letter of `sides` is positive."""
        size = self.number(name, 0, most)
        if size is None or (size and not self.letter(side, sides)):
            return None
        return -size if self.text(side) == sides[1] else size

    def easterly(self, name: str, side: str, signed: bool = False) -> float | None:
        """Reads a variation or a deviation.

        Some devices sign it too, count to 360, or say 999.9 for none. A negative number that
        is marked east is read only if the field is known to be `signed` so.
        """
        degrees, letter = self.number(name, -math.inf, math.inf), self.text(side)
        if degrees is None or abs(degrees) > 360:
            return None
        if degrees and letter not in (("E", "W") if degrees > 0 else ("", "W", "E" * signed)):
            return None
        east = -abs(degrees) if letter == "W" else degrees
        return math.remainder(east, 360) * DEGREE

    def off_bow(self, name: str, side: str) -> float | None:
        """Reads an angle of up to 180 degrees left or right.

        Some devices give it a sign instead, or count to 360, with nothing or an `a` for its side.
        """
        degrees, letter = self.number(name, -180, 360), self.text(side)
        if degrees is None:
            return None
        if 0 < degrees < 180 and letter != "a" and not self.letter(side, "RL"):
            return None
        if 0 <= degrees <= 180:
            return (-degrees if letter == "L" else degrees) * DEGREE
        return degrees * DEGREE

    def position(self, of: str = "") -> Position | None:
        lat = self.sided(f"{of}lat", f"{of}lat_dir", "NS", 9000)
        lon = self.sided(f"{of}lon", f"{of}lon_dir", "EW", 18000)
        # Receivers with no fix are known to report 0 N, 0 E.
        if lat is None or lon is None or lat == lon == 0:
            return None
        return Position(_from_minutes(lat), _from_minutes(lon))

    def seconds(self, name: str) -> float | None:
        """Reads a time of day. One that is malformed is no reason to lose a good fix."""
        if not (match := _TIME.fullmatch(self.text(name))):
            return None
        return int(match[1]) * 3600 + int(match[2]) * 60 + float(match[3])


@lru_cache(maxsize=4)
def calendar_day(day: str, month: str, year: str) -> date | None:
    """Gives the date, or None if it is not a real one, which is no reason to lose a good fix.

    A receiver that has not found the date counts from the start of GPS time.
    """
    try:
        full = int(year) if len(year) > 2 else _GPS_EPOCH_YEAR + (int(year) - _GPS_EPOCH_YEAR) % 100
        return date(full, int(month), int(day)) if _GPS_EPOCH_YEAR < full < 2200 else None
    except (ValueError, OverflowError):
        return None


@lru_cache(maxsize=256)
def _number(text: str, low: float, high: float) -> float | None:
    if not text:
        return None
    if not _NUMBER.fullmatch(text):
        raise DamagedError("bad field")
    if not low <= (number := float(text)) <= high:
        raise DamagedError("out of range")
    return number


def _as_bearing(degrees: float | None) -> float | None:
    return None if degrees is None else degrees % 360 * DEGREE


def _from_minutes(packed: float) -> float:
    degrees, minutes = divmod(abs(packed), 100)
    if minutes > 60:
        raise DamagedError("out of range")
    return (degrees + minutes / 60) * (-1 if packed < 0 else 1)
