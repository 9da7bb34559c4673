"""Works out when each sentence of a log arrived.

The time is that in the GPS sentences, or the logger's own stamps where GPS gives none. The
sentences between two times are spread evenly over the interval, unless they are far too few for it,
which is a gap.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from autopilot.estimation.utc import DAY_S
from autopilot.nmea.decoder import Decoder
from autopilot.nmea.fields import DamagedError
from autopilot.nmea.readings import Clock
from autopilot.replay.files import Entry
from policies.units import clamp

STAMPS = "time stamps"
CLOCK_KINDS = frozenset({"RMC", "GGA", "GLL", "ZDA", "GNS"})
SHORTEST_GAP_S, GAP_RATIO = 10.0, 2.5
"""A gap is this long, and this many times as long as its sentences would usually take."""
LONGEST_STRETCH_S = 2.5
"""Loggers hiccup. An interval is stretched by this at most, and the next make up the rest."""
STEP_BACK_S = 3.0
OTHER_CLOCK_AFTER = 5
"""Another device's clock takes over once it has changed this often while the chosen one has not."""
STAMPS_AFTER_S, SLOWEST_CLOCK_S = 15.0, 130.0
MOST_HELD = 20_000
USUAL_RATE = 12.0
"""Sentences a second on a full 4800 baud line: the guess for a log with no clock."""
FIRST_BURST = 100
"""Up to this many sentences before the first time are taken to be of the same second."""


class Burst(NamedTuple):
    """One or more sentences, spread evenly over `span` seconds from `t`."""

    t: float
    span: float
    sentences: list[str]
    after_gap: bool = False

    def arrived_by(self, t: float) -> int:
        count = len(self.sentences)
        if t < self.t:
            return 0
        return count if t >= self.t + self.span else int((t - self.t) / self.span * count) + 1


class Timeline:
    def __init__(self) -> None:
        self.gaps = 0
        self.clock: str | None = None
        """The talker and sentence that time is taken from, or `STAMPS`."""
        self._decoder = Decoder(checksums_optional=True)
        self._t = 0.0
        self._behind = 0.0
        """Seconds that the clock has counted and the sentences have not yet been given."""
        self._seconds: float | None = None
        self._others: dict[str, tuple[float, float, int]] = {}
        """For each other clock: its first and last time, and how often it has changed."""
        self._counted, self._timed = 0.0, 0.0
        self._after_gap, self._last = False, (0, 0.0)

    def place(self, entries: Iterable[Entry]) -> Iterator[Burst]:
        held: list[str] = []
        for entry in entries:
            if isinstance(entry, str):
                interval = self._read(entry) if entry[3:6] in CLOCK_KINDS else None
                if interval is not None or len(held) >= MOST_HELD:
                    yield from self._spread(held, interval)
                    held = []
                held.append(entry)
            elif (interval := self._tell(STAMPS, entry)) is not None:
                yield from self._spread(held, interval)
                held = []
        yield from self._spread(held, None)

    def _read(self, sentence: str) -> float | None:
        try:
            readings = self._decoder.decode(sentence)
        except DamagedError:
            return None
        if readings and isinstance(readings[0], Clock):
            return self._tell(sentence[1:6], readings[0].seconds)
        return None

    def _tell(self, address: str, seconds: float) -> float | None:
        """Seconds since the clock last changed; 0 the first time that it is read."""
        before = self._seconds
        if address != self.clock and (self.clock or address == STAMPS):
            first, last, changes = self._others.get(address, (seconds, seconds, 0))
            self._others[address] = first, seconds, changes + (seconds != last)
            wait = STAMPS_AFTER_S if self.clock and address == STAMPS else OTHER_CLOCK_AFTER
            if changes < OTHER_CLOCK_AFTER or abs(_between(first, seconds)) < wait:
                return None
            before = first
        interval = 0.0 if before is None else _between(before, seconds)
        # Two receivers with one name take turns, and one of them is a little behind.
        if before is not None and -STEP_BACK_S < interval <= 0:
            return None
        self.clock, self._seconds, self._others = address, seconds, {}
        return interval

    def _is_rhythm(self, count: int, interval: float) -> bool:
        """Two long intervals that are alike show a slow clock, and not two gaps."""
        before, self._last = self._last, (count, interval)
        alike = all(
            math.isclose(*pair, rel_tol=0.2) for pair in zip(before, self._last, strict=True)
        )
        return alike and 0 < interval < SLOWEST_CLOCK_S

    def _spread(self, sentences: list[str], interval: float | None) -> Iterator[Burst]:
        if interval and not self._counted and self._is_rhythm(len(sentences), interval):
            self._counted, self._timed = len(sentences), interval
        usual = len(sentences) / (self._counted / self._timed if self._counted else USUAL_RATE)
        span, gap = usual, False
        if interval is None:
            self._behind -= span
        elif interval < 0 or interval + self._behind > max(SHORTEST_GAP_S, GAP_RATIO * usual):
            gap, self._behind = True, max(interval + self._behind - span, 1.0)
        elif interval:
            self._counted, self._timed = self._counted + len(sentences), self._timed + interval
            usual = len(sentences) * self._timed / max(self._counted, 1)
            most = max(usual + LONGEST_STRETCH_S, min(GAP_RATIO * usual, interval))
            span = clamp(interval + self._behind, 0.0, most)
            self._behind += interval - span
        elif len(sentences) < FIRST_BURST:
            span = min(span, 1.0)
        if sentences:
            yield Burst(self._t, span, sentences, self._after_gap)
            self._after_gap = False
        self._t += span
        if gap:
            self._t, self._behind = self._t + self._behind, 0.0
            self._after_gap, self.gaps = True, self.gaps + 1


def _between(first: float, second: float) -> float:
    """The short way round the clock."""
    return (second - first + DAY_S / 2) % DAY_S - DAY_S / 2
