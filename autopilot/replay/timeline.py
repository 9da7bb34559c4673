"""Works out when each sentence of a log arrived.

The sentences between two times are spread evenly over the interval, unless they are far too few for
it, which is a gap.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from autopilot.replay.clocks import MOST_HELD, Clocks, Stretch
from autopilot.replay.files import Entry
from autopilot.replay.pace import Pace
from policies.units import clamp

SHORTEST_GAP_S = 10.0
"""An interval is a gap only if it is longer than this."""
GAP_RATIO = 2.5
"""A gap is also this many times as long as its sentences would usually take."""
LONGEST_STRETCH_S = 2.5
"""Loggers hiccup. An interval is stretched by this at most, and the next make up the rest."""
SLOWEST_CLOCK_S = 130.0
OPENING_S = 8.0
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
    """Turns a log's entries into timed bursts of sentences, and counts the gaps between them."""

    def __init__(self) -> None:
        self.gaps = 0
        self.guessed_s = 0.0
        """The time that no clock covers."""
        self._clocks, self._pace = Clocks(), Pace()
        self._t = 0.0
        self._behind = 0.0
        """Seconds that the clock has counted and the sentences have not yet been given."""
        self._after_gap = False

    @property
    def clock(self) -> str | None:
        return self._clocks.chosen

    def place(self, entries: Iterable[Entry]) -> Iterator[Burst]:
        stretches = self._clocks.cut(entries)
        for sentences, interval in chain(self._read_ahead(stretches), stretches):
            span, gap = self._time(sentences, interval)
            if sentences:
                yield Burst(self._t, span, sentences, self._after_gap)
                self._after_gap = False
            self._t += span
            if gap:
                self._t, self._after_gap, self.gaps = self._t + gap, True, self.gaps + 1

    def _read_ahead(self, stretches: Iterator[Stretch]) -> list[Stretch]:
        """Learns the pace, so that the first stretches can be judged by it."""
        opening, held, seconds = [next(stretches)], 0, 0.0
        while opening[-1].interval is not None and held < MOST_HELD and seconds < OPENING_S:
            opening.append(stretch := next(stretches))
            held, interval = held + len(stretch.sentences) + 1, stretch.interval or 0.0
            if 0 < interval <= LONGEST_STRETCH_S or _in_rhythm(*opening[-2:]):
                self._pace.learn(stretch.sentences, interval)
                seconds += interval
        return opening

    def _time(self, sentences: list[str], interval: float | None) -> tuple[float, float]:
        """Gives how long the sentences took, and the length of the gap after them."""
        ordinary = interval and 0 < interval <= LONGEST_STRETCH_S
        usual = self._pace.by_number(sentences) if ordinary else self._pace.by_kind(sentences)
        if interval == 0 and len(sentences) < FIRST_BURST:
            return min(usual, 1.0), 0.0
        if not interval:
            self.guessed_s += usual
            self._behind -= usual if interval is None else 0.0
            return usual, 0.0
        owed = interval + self._behind
        if interval < 0 or owed > max(SHORTEST_GAP_S, GAP_RATIO * usual):
            self._behind = 0.0
            return usual, max(owed - usual, 1.0)
        self._pace.learn(sentences, interval)
        span = clamp(owed, 0.0, max(usual + LONGEST_STRETCH_S, min(GAP_RATIO * usual, interval)))
        self._behind = owed - span
        return span, 0.0


def _in_rhythm(*two: Stretch) -> bool:
    """Whether two intervals are alike, which shows a slow clock's own beat and not two gaps."""
    counts = [len(each.sentences) for each in two]
    intervals = [each.interval or 0.0 for each in two]
    alike = math.isclose(*counts, rel_tol=0.2) and math.isclose(*intervals, rel_tol=0.2)
    return alike and 0 < intervals[1] < SLOWEST_CLOCK_S
