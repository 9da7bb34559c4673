"""Compares the true heading in use with any magnetic one, which later stages never see."""

import math
from dataclasses import replace

from autopilot.frame.readings import Heading
from policies.units import wrap

TOGETHER_S = 1.5
AVERAGED = 20
"""The difference is the mean of about this many, since the two are not read at one instant."""


class TrueHeadingCheck:
    """Finds the variation that the instruments have added to make their true heading."""

    def __init__(self) -> None:
        self._magnetic, self._magnetic_at = 0.0, -math.inf
        self._source, self._added, self._count = "", 0.0, 0

    def hear_magnetic(self, t: float, heading: Heading) -> None:
        self._magnetic, self._magnetic_at = heading.bearing, t

    def compared(self, t: float, source: str, true: Heading) -> Heading:
        if source != self._source:
            self._source, self._count = source, 0
        if t - self._magnetic_at <= TOGETHER_S:
            self._count = min(self._count + 1, AVERAGED)
            self._added += (wrap(true.bearing - self._magnetic) - self._added) / self._count
        return replace(true, above_magnetic=self._added) if self._count else true
