"""The points to sail through so as to leave a mark on one side."""

import cmath
import math

from autopilot.config.marks import Mark
from policies.geodesy import Position
from policies.units import DEGREE, clamp, vector

FINEST_STEP, WIDEST_STEP = 20 * DEGREE, 60 * DEGREE
MOST_SWEEP = 270 * DEGREE
"""A route that turns a little away from the mark passes it, and does not loop round it."""


def aims(mark: Mark, way_in: complex, way_out: complex | None, slack: float) -> list[Position]:
    """Each counts as reached from `slack` away, so they lie that much beyond the set distance."""
    if mark.leave_to is None:
        return [mark.position]
    turn, radius = 1 if mark.leave_to == "starboard" else -1, mark.distance + slack
    abeam = cmath.phase(way_in) - turn * math.pi / 2
    sweep = turn * (cmath.phase(way_out or way_in) - cmath.phase(way_in)) % math.tau
    if sweep > MOST_SWEEP:
        abeam, sweep = abeam + turn * (sweep - math.tau) / 2, 0.0
    steps = round(sweep / clamp(math.acos(mark.distance / radius), FINEST_STEP, WIDEST_STEP))
    bearings = (abeam + turn * sweep * step / max(steps, 1) for step in range(steps + 1))
    return [mark.position.moved(vector(bearing, radius)) for bearing in bearings]
