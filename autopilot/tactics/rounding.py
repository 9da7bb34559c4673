"""The points to sail through so as to leave a mark on one side."""

import cmath
import math

from autopilot.config.marks import Mark
from policies.geodesy import Position
from policies.units import DEGREE, clamp, vector

FINEST_STEP, WIDEST_STEP = 3 * DEGREE, 60 * DEGREE
LEAST_PASS = 90 * DEGREE
"""As seen from the mark. A route that would move less than this past it is one that goes round."""


def aims(
    mark: Mark, to_boat: complex, to_next: complex | None, slack: float, passing: bool
) -> list[Position]:
    """Along a taut string from the boat, round the mark, to the next. Vectors are from the mark.

    Each counts as reached from `slack` away, so they lie that much beyond the set distance.
    `passing` says that the boat set out to pass the mark, so no loop round it is called for now.
    """
    if mark.leave_to is None:
        return [mark.position]
    turn, radius = 1 if mark.leave_to == "starboard" else -1, mark.distance + slack

    def to_tangent(point: complex) -> float:
        return math.acos(radius / max(abs(point), radius))

    entry, sweep = cmath.phase(to_boat) + turn * to_tangent(to_boat), 0.0
    if to_next:
        least = 0.0 if passing else LEAST_PASS
        seen = (turn * (cmath.phase(to_next) - cmath.phase(to_boat)) - least) % math.tau + least
        sweep = seen - to_tangent(to_boat) - to_tangent(to_next)
    if sweep < 0:
        entry, sweep = entry + turn * sweep / 2, 0.0
    steps = math.ceil(sweep / clamp(math.acos(mark.distance / radius), FINEST_STEP, WIDEST_STEP))
    bearings = (entry + turn * sweep * step / max(steps, 1) for step in range(steps + 1))
    return [mark.position.moved(vector(bearing, radius)) for bearing in bearings]
