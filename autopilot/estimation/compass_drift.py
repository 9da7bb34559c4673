"""Looks for a current that no tide explains, which is how a drifting compass shows itself.

A compass error turns the boat's way through the water and leaves its length alone. So it looks
like a current that changes the course over the ground and not the speed. A real one may happen to
do the same, and is given the benefit of the doubt unless it is very strong or came very quickly.
"""

import cmath

from autopilot.frame.hull import Hull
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
"""The compass is trusted again once heading and course agree this well."""
SAME_SPEED = 0.15
"""The speeds through the water and over the ground agree if they differ by under this share."""


class CompassDriftCheck:
    """Sets `doubted` while the apparent current is better explained by a compass error."""

    def __init__(self, hull: Hull) -> None:
        self.doubted = False
        self._hull = hull
        self._t: float | None = None
        self._through_water = 0.0
        self._over_ground = self._without_usual = 0j
        """The track with and without the usual current, smoothed as ahead + i starboard."""
        self._current = self._usual = 0j
        self._seen_for = 0.0

    def compare(self, t: float, over_ground: complex, track: float, speed: float | None) -> None:
        """Compares a GPS velocity with the boat's way through the water.

        `track` is the bearing of the way through the water, and `speed` is by the log.
        """
        dt, self._t = min(t - (t - 1 if self._t is None else self._t), SMOOTHING_S), t
        self._seen_for += dt
        first = dt / self._seen_for if dt else 0.0
        share, ahead = max(blend(dt, SMOOTHING_S), first), vector(track, 1.0)
        way = abs(over_ground) if speed is None else speed
        self._over_ground += (over_ground / ahead - self._over_ground) * share
        self._without_usual += ((over_ground - self._usual) / ahead - self._without_usual) * share
        self._through_water += (way - self._through_water) * share
        self._current += (over_ground - way * ahead - self._current) * share
        self._usual += (self._current - self._usual) * blend(dt, TIDE_S)
        if self._seen_for < 2 * SMOOTHING_S:
            self._usual = self._current
        else:
            self._judge(by_log=speed is not None)

    def _judge(self, by_log: bool) -> None:
        crab, drift = abs(cmath.phase(self._over_ground)), abs(self._current)
        change = abs(self._current - self._usual)
        # With no log, a steady tide seems to change at every tack.
        sudden = by_log and change > SUDDEN_SHARE * self._hull.cruising
        if (
            (sudden and self._is_turned(self._without_usual))
            or (drift > STRONG and self._is_turned(self._over_ground))
            or (drift > IMPOSSIBLE and crab > WIDE_CRAB)
        ):
            self.doubted = True
        elif crab < NARROW_CRAB or abs(self._over_ground) < self._hull.steerage:
            self.doubted = False

    def _is_turned(self, track: complex) -> bool:
        """Whether a track is the way through the water, turned by a wide angle."""
        speed = self._through_water
        alike = speed > 3 * self._hull.steerage and abs(abs(track) - speed) < SAME_SPEED * speed
        return alike and abs(cmath.phase(track)) > WIDE_CRAB
