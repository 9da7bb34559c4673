"""Reads the times that loggers and gateways put on the lines of a log."""

import re

from autopilot.estimation.utc import DAY_S
from autopilot.nmea2000.text import Match

GRAIN_S = 0.05
"""A network's stamps are rounded to this, since the tick cannot tell them apart."""
TIMER_WRAPS_S = 1000.0

_TIME_OF_DAY = re.compile(
    rb"""(?: (?<![\d:]) (\d\d?) : (\d\d) :
           | \d[./-]\d\d(?:\d\d)? [ T_] (\d\d) [.-] (\d\d) [.-]  # after a date
           | (?: \d{8} [T_] | (?<![\d.]) (?:19|20)\d{6} [ ]? ) (\d\d) (\d\d)
         ) (\d\d (?:[.,]\d+)?) (?:[ ]?([AP])M)?""",
    re.I | re.X,
)
_ELAPSED = re.compile(rb"[\s\[(]*(\d{1,7}\.\d+)[\])]?[\s;:]+")
_EPOCH = re.compile(rb"(?<![\d.])(?<![sd]:)([12]\d{9})[.,]?(\d*)")
"""This matches a Unix time, but not the source or the destination in a tag block."""
_IN_DELTA = re.compile(rb'"timestamp": ?"([^"]{0,40})"')


def read_stamp(text: bytes) -> float | None:
    """Reads a logger's time stamp as seconds since midnight.

    The date is not needed, which spares guessing whether its day or its month is first.
    """
    if match := _TIME_OF_DAY.search(text):
        *either, seconds, half = match.groups()
        hours, minutes = map(int, filter(None, either))
        hours = hours % 12 + 12 * (half in b"Pp") if half else hours
        return hours * 3600 + minutes * 60 + float(seconds.replace(b",", b"."))
    if match := _EPOCH.search(text):
        return float(match[1] + b"." + match[2]) % DAY_S
    return float(match[1]) % DAY_S if (match := _ELAPSED.fullmatch(text)) else None


class NetworkStamp(float):
    """This time is on an NMEA 2000 or Signal K message, so there may be no other clock."""


class StampReader:
    """Reads the times of NMEA 2000 and Signal K lines. A logger's comes before a gateway's."""

    def __init__(self) -> None:
        self._timer = self._wrapped = 0.0

    def of_message(self, found: Match) -> float | None:
        seconds, parts = read_stamp(found.string[: found.start()][:200] + b" "), found.groupdict()
        if seconds is None and (clock := parts.get("clock")):
            seconds = int(clock[:2]) * 3600 + int(clock[2:4]) * 60 + float(clock[4:])
        elif seconds is None and (timer := parts.get("timer")):
            seconds = self._unwrapped(timer)
        return _coarse(seconds)

    def of_delta(self, before: bytes, delta: bytes) -> float | None:
        seconds = read_stamp(before[:200])
        if seconds is None and (given := _IN_DELTA.search(delta)):
            seconds = read_stamp(given[1])
        return _coarse(seconds)

    def _unwrapped(self, text: bytes) -> float:
        """An iKonvert writes 2.009 s as 2.9, and starts again every thousand seconds."""
        seconds, _, milliseconds = text.partition(b".")
        timer = int(seconds) + int(milliseconds[:3] or 0) / 1000
        if 0.9 < (self._timer - timer) / TIMER_WRAPS_S <= 1:
            self._wrapped += TIMER_WRAPS_S
        self._timer = timer
        return timer + self._wrapped


def _coarse(seconds: float | None) -> NetworkStamp | None:
    if seconds is None:
        return None
    return NetworkStamp(round(round(seconds % DAY_S / GRAIN_S) * GRAIN_S, 2))
