"""How to leave a mark on one side: the points to sail through, and the tracks to keep off."""

import cmath
import math
from typing import NamedTuple

from autopilot.config.marks import Mark
from policies.geodesy import Position
from policies.units import DEGREE, clamp, vector

FINEST_STEP, WIDEST_STEP = 3 * DEGREE, 60 * DEGREE
LEAST_PASS = 90 * DEGREE
"""As seen from the mark. A route that would move less than this past it is one that goes round."""


class Buoy(NamedTuple):
    """A mark that is being rounded, as seen from the boat."""

    to_mark: complex
    mark: Mark

    def is_fouled_by(self, velocity: complex, seconds: float) -> bool:
        """The track soon comes nearer than the set distance, or passes on the wrong side."""
        seen = self.to_mark * vector(-cmath.phase(velocity), 1.0)
        soon = 0 < seen.real < self.mark.distance + abs(velocity) * seconds
        return soon and _sense(self.mark) * seen.imag < self.mark.distance


def aims(
    mark: Mark, to_boat: complex, to_next: complex | None, slack: float, passing: bool
) -> list[Position]:
    """Along a taut string from the boat, round the mark, to the next. Vectors are from the mark.

    Each counts as reached from `slack` away, so they lie that much beyond the set distance.
    `passing` says that the boat set out to pass the mark, so no loop round it is called for now.
    """
    if mark.leave_to is None:
        return [mark.position]
    turn, radius = _sense(mark), mark.distance + slack
    entry, sweep = cmath.phase(to_boat) + turn * _to_tangent(to_boat, radius), 0.0
    if to_next:
        least = 0.0 if passing else LEAST_PASS
        seen = (turn * (cmath.phase(to_next) - cmath.phase(to_boat)) - least) % math.tau + least
        sweep = seen - _to_tangent(to_boat, radius) - _to_tangent(to_next, radius)
    if sweep < 0:
        entry, sweep = entry + turn * sweep / 2, 0.0
    steps = math.ceil(sweep / _step(mark, radius))
    bearings = (entry + turn * sweep * step / max(steps, 1) for step in range(steps + 1))
    return [mark.position.moved(vector(bearing, radius)) for bearing in bearings]


def is_spent(mark: Mark, ahead: list[Position], to_boat: complex) -> bool:
    """A boat that swings wide need not go back for the first of the points that are `ahead`.

    It has gone by it, or the string from the boat now meets the circle well on toward the next.
    """
    to_aim = mark.position.toward(ahead[0])
    beyond = _sense(mark) * cmath.phase(to_boat / to_aim)
    spare = _to_tangent(to_boat, abs(to_aim)) - _step(mark, abs(to_aim)) / 2 if ahead[1:] else 0
    return -max(spare, 0) < beyond < WIDEST_STEP


def _sense(mark: Mark) -> int:
    """1 for a clockwise rounding."""
    return 1 if mark.leave_to == "starboard" else -1


def _to_tangent(point: complex, radius: float) -> float:
    return math.acos(radius / max(abs(point), radius))


def _step(mark: Mark, radius: float) -> float:
    return clamp(math.acos(min(mark.distance / radius, 1)), FINEST_STEP, WIDEST_STEP)
