"""Looks for a current that no tide explains, which is how a drifting compass shows itself.

A compass error turns the boat's way through the water and leaves its length alone. So it looks
like a current that changes the course over the ground and not the speed. A real one may happen to
do the same, and is given the benefit of the doubt unless it is very strong or came very quickly.
"""

import cmath

from autopilot.estimation.hull import Hull
from policies.units import DEGREE, KNOT, blend, vector

SMOOTHING_S = 8.0
TIDE_S = 900.0
"""The current is compared with its own mean over about this long."""
SUDDEN_SHARE = 0.35
"""A change from that mean is sudden once it is this share of the boat's cruising speed."""
STRONG = 4.5 * KNOT
IMPOSSIBLE = 7 * KNOT
"""Nobody leaves a pilot to steer in such a stream, so it is doubted whatever it looks like."""
WIDE_CRAB = 18 * DEGREE
"""Leeway and an uncalibrated compass put less than this between heading and course."""
NARROW_CRAB = 12 * DEGREE
"""The doubt is over once the two agree this well again."""
SAME_SPEED = 0.15
"""The speeds through the water and over the ground agree if they differ by under this share."""


class CompassDriftCheck:
    def __init__(self, hull: Hull) -> None:
        self.doubted = False
        self._hull = hull
        self._t: float | None = None
        self._over_ground = self._through_water = 0j
        """Both are smoothed in the boat's frame, as ahead + i starboard."""
        self._current = self._usual = 0j
        self._seen_for = 0.0

    def compare(self, t: float, over_ground: complex, track: float, speed: float | None) -> None:
        """`track` is the bearing of the way through the water, and `speed` is by the log."""
        dt, self._t = min(t - (t - 1 if self._t is None else self._t), SMOOTHING_S), t
        self._seen_for += dt
        first = dt / self._seen_for if dt else 0.0
        share, ahead = max(blend(dt, SMOOTHING_S), first), vector(track, 1.0)
        way = abs(over_ground) if speed is None else speed
        self._over_ground += (over_ground / ahead - self._over_ground) * share
        self._through_water += (way - self._through_water) * share
        self._current += (over_ground - way * ahead - self._current) * share
        self._usual += (self._current - self._usual) * blend(dt, TIDE_S)
        if self._seen_for < 2 * SMOOTHING_S:
            self._usual = self._current
        else:
            self._judge(by_log=speed is not None)

    def _judge(self, by_log: bool) -> None:
        ground, water = abs(self._over_ground), abs(self._through_water)
        crab, drift = abs(cmath.phase(self._over_ground)), abs(self._current)
        under_way = min(ground, water) > 3 * self._hull.steerage
        turned = under_way and crab > WIDE_CRAB and abs(ground - water) < SAME_SPEED * water
        # With no log, a steady tide seems to change at every tack.
        sudden = by_log and abs(self._current - self._usual) > SUDDEN_SHARE * self._hull.cruising
        if (turned and (sudden or drift > STRONG)) or (crab > WIDE_CRAB and drift > IMPOSSIBLE):
            self.doubted = True
        elif crab < NARROW_CRAB or ground < self._hull.steerage:
            self.doubted = False
