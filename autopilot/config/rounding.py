"""How to leave a mark on one side, as the points to sail through."""

import cmath
import math
from collections.abc import Sequence

from autopilot.config.marks import Mark
from policies.geodesy import Position
from policies.units import DEGREE, clamp, vector

FINEST_STEP = 3 * DEGREE
WIDEST_STEP = 60 * DEGREE
"""The points on the way round are no further apart than this, as seen from the mark."""
LEAST_PASS = 90 * DEGREE
"""A route that would move less than this past the mark, as seen from it, is one that goes round."""


def aims(
    mark: Mark, to_boat: complex, to_next: complex | None, slack: float, passing: bool
) -> list[Position]:
    """Gives points along a taut string from the boat, round the mark, to the next.

    Vectors are from the mark.
    Each point counts as reached from `slack` away, so they lie that much beyond the set distance.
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


def settled_aims(marks: Sequence[Mark], at: int, slack: float) -> list[Position]:
    """Gives the points for one mark that the route settles, whatever the wind and the start."""
    mark = marks[at]
    if mark.gate:
        ways = ([*marks[:at], buoy, *marks[at + 1 :]] for buoy in mark.buoys)
        return [aim for each in ways for aim in settled_aims(each, at, slack)]
    if mark.leave_to is None:
        return [mark.position]
    to_next = mark.position.toward(marks[at + 1].position) if marks[at + 1 :] else None
    to_last = mark.position.toward(marks[at - 1].position) if at else None
    if to_last:
        return aims(mark, to_last, to_next, slack, passing=False)
    # However the boat comes to the first mark, she leaves it as a full loop would.
    return aims(mark, to_next, to_next, slack, passing=False)[-1:] if to_next else []


def is_spent(mark: Mark, ahead: list[Position], to_boat: complex) -> bool:
    """A boat that swings wide need not go back for the first of the points that are `ahead`.

    It has gone by it, or the string from the boat now meets the circle well on toward the next.
    """
    to_aim = mark.position.toward(ahead[0])
    beyond = _sense(mark) * cmath.phase(to_boat / to_aim)
    spare = _to_tangent(to_boat, abs(to_aim)) - _step(mark, abs(to_aim)) / 2 if ahead[1:] else 0
    return -max(spare, 0) < beyond < WIDEST_STEP


def _sense(mark: Mark) -> int:
    """Gives 1 for a clockwise rounding, and -1 for the other way."""
    return 1 if mark.leave_to == "starboard" else -1


def _to_tangent(point: complex, radius: float) -> float:
    return math.acos(radius / max(abs(point), radius))


def _step(mark: Mark, radius: float) -> float:
    return clamp(math.acos(min(mark.distance / radius, 1)), FINEST_STEP, WIDEST_STEP)
