"""Progress along the route: which mark is next, and when it has been reached."""

import hashlib
import math
from collections.abc import Sequence
from itertools import pairwise

from autopilot.config.gpx import Mark
from policies.geodesy import Position

INSIDE = 0.75
"""A mark is reached this far inside its circle, so that an error in the fix cannot cut it short."""
PAST_M = 1.0
"""Or once the boat has been in the circle and has drawn this much further off."""
FLAT_WITHIN_M = 3000.0


class Passage:
    def __init__(self, marks: Sequence[Mark], arrival_radius: float) -> None:
        self.marks = marks
        self.digest = hashlib.sha256(repr([m.position for m in marks]).encode()).hexdigest()[:12]
        self.index = 0
        self._radius = arrival_radius
        self._legs = [a.position.toward(b.position) for a, b in pairwise(marks)]
        self._nearest = math.inf

    @property
    def mark(self) -> Mark | None:
        return self.marks[self.index] if self.index < len(self.marks) else None

    @property
    def finished(self) -> bool:
        return bool(self.marks) and self.mark is None

    @property
    def next_leg(self) -> complex | None:
        return self._legs[self.index] if self.index < len(self._legs) else None

    @property
    def reached_within(self) -> float:
        return INSIDE * self._radius

    def go_to(self, index: int) -> None:
        self.index, self._nearest = index, math.inf

    def follow(self, position: Position) -> complex | None:
        """Passes any marks that have been reached, and gives the way to the next."""
        while mark := self.mark:
            to_mark = position.offset_to(mark.position)
            if abs(to_mark) > FLAT_WITHIN_M:
                to_mark = position.toward(mark.position)
            self._nearest = min(self._nearest, abs(to_mark))
            leaving = self._nearest < self._radius and abs(to_mark) > self._nearest + PAST_M
            if abs(to_mark) > self.reached_within and not leaving:
                return to_mark
            self.go_to(self.index + 1)
        return None
