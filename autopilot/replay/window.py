"""Chooses a part of a log by the clock."""

import re
from datetime import UTC, date, datetime, time, timedelta

from autopilot.readout.units import State

EARLIER = timedelta(hours=6)
"""A time with no date is taken to be up to this long before the log, and otherwise after it."""
_DAY = timedelta(days=1)
_UNDATED = date(2000, 1, 2)

Bound = datetime | time


def read_bound(text: str) -> Bound:
    """Reads a time of day, or a date and time. It is UTC unless it says otherwise.

    Raises ValueError.
    """
    text = re.sub(r"^(?=\d:)", "0", text.strip())
    if ":" not in text:
        raise ValueError(text)
    bound = time.fromisoformat(text) if text[2:3] == ":" else datetime.fromisoformat(text)
    return bound if bound.tzinfo else bound.replace(tzinfo=UTC)


class Window:
    """Says of each second of a log in turn whether it is wanted."""

    def __init__(self, since: Bound | None = None, until: Bound | None = None) -> None:
        self.is_set = bool(since or until)
        self.opened, self.closed = since is None, False
        self.first: str | None = None
        """This and `last` are the earliest and the latest of the log's times that were seen."""
        self.last: str | None = None
        self._given, self._bounds = (since, until), list[datetime | None]()
        self._fixed = self._dated = False
        self._day, self._before = _UNDATED, time.min

    def admits(self, state: State) -> bool:
        if self.is_set and (text := state["time"]):
            now = self._read(text)
            # Until its first fix, a receiver's time may be anything.
            if not self._fixed or self._dated != ("T" in text):
                self._fixed |= state["lat"] is not None
                self._dated, self.first = "T" in text, text
                self._place_bounds(now)
            (since, until), self.last = self._bounds, text
            self.opened = since is None or now >= since or (self.opened and self._fixed)
            self.closed = until is not None and now > until and self._fixed
            return self.opened and (until is None or now <= until)
        return self.opened and not self.closed

    def _read(self, text: str) -> datetime:
        if "T" in text:
            return datetime.fromisoformat(text)
        clock = time.fromisoformat(text.removesuffix("Z"))
        if clock.hour + 12 < self._before.hour:
            self._day += _DAY
        self._before = clock
        return datetime.combine(self._day, clock, UTC)

    def _place_bounds(self, start: datetime) -> None:
        self._bounds = []
        for bound in self._given:
            if isinstance(bound, datetime) and not self._dated:
                bound = bound.timetz()
            if isinstance(bound, time):
                earliest = start - EARLIER
                bound = earliest + (datetime.combine(start, bound) - earliest) % _DAY
            self._bounds.append(bound)
            start = max(bound or start, start)
