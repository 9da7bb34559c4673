"""Notices a true heading that is a copy of a magnetic one, which later stages never see."""

import math
from dataclasses import dataclass, replace

from autopilot.frame.readings import Heading
from policies.units import DEGREE, blend, wrap

TOGETHER_S = 1.5
ALIKE = 0.5 * DEGREE
APART = 2 * DEGREE
"""A difference between the two says nothing either way."""
WEIGHED_S = 10.0
SURE = 0.75
"""The verdict changes once this share of the recent evidence is against it."""
MOST_COMPASSES = 8


@dataclass(slots=True)
class _Comparison:
    """Compares one magnetic source with the true headings just before and just after it."""

    bearing: float
    heard_at: float
    before: float = math.inf
    """The true heading before it was this far from it."""
    waiting: bool = False
    """No true heading has come since."""
    weighed_at: float | None = None
    alike: float = 0.0
    copied: bool = False

    def weigh(self, t: float, true: float) -> None:
        apart, self.waiting = min(self.before, abs(wrap(true - self.bearing))), False
        if t - self.heard_at > TOGETHER_S or ALIKE < apart < APART:
            return
        since = math.inf if self.weighed_at is None else min(t - self.weighed_at, TOGETHER_S)
        self.alike += ((apart <= ALIKE) - self.alike) * blend(since, WEIGHED_S)
        self.weighed_at, self.copied = t, self.alike > (1 - SURE if self.copied else SURE)


class TrueHeadingCheck:
    """Give it the true heading that is in use, and every magnetic one."""

    def __init__(self) -> None:
        self._source, self._true, self._true_at = "", 0.0, -math.inf
        self._comparisons: dict[str, _Comparison] = {}

    def hear_magnetic(self, t: float, source: str, heading: Heading) -> None:
        bearing, known = heading.bearing - heading.deviation, self._comparisons
        # A device that lacks the sensor sends zero.
        if not heading.bearing or (source not in known and len(known) >= MOST_COMPASSES):
            return
        each = known.get(source) or known.setdefault(source, _Comparison(bearing, t))
        if not each.waiting:
            recent = t - self._true_at <= TOGETHER_S
            each.before = abs(wrap(self._true - bearing)) if recent else math.inf
        each.bearing, each.heard_at, each.waiting = bearing, t, True

    def judged(self, t: float, source: str, true: Heading) -> Heading:
        if source != self._source:
            for each in self._comparisons.values():
                each.before, each.weighed_at, each.copied = math.inf, None, False
        self._source, self._true, self._true_at = source, true.bearing, t
        copied = False
        for each in self._comparisons.values():
            if each.waiting:
                each.weigh(t, true.bearing)
            copied |= each.copied
        return replace(true, copies_magnetic=True) if copied else true
