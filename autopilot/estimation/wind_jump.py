"""Tells a real shift from a slipped vane, after the wind data has jumped.

A vane that slips changes the angle that is read and nothing else. A real shift changes the speed
of the wind over the deck, or the boat's heel, or her speed.
"""

import cmath
from typing import NamedTuple

from policies.polar import Polar
from policies.units import DEGREE, blend, clamp

SPIKE_S = 1.8
"""A jump is never accepted sooner than this, since it may be a spike."""
SMOOTHING_S = 1.0
CUPS_WITHIN_S = 4.0
"""After this long, a gust could account for a change in the apparent wind's speed."""
CUPS_CHANGE = 0.3
"""A change in the apparent wind's speed of this share of the true wind's shows a real shift."""
HEELED = 5 * DEGREE
HEEL_S = 20.0
"""The heel before a jump is a mean over this long, since the boat feels a shift before the vane."""
SLOWEST_PACE = 0.7
"""A boat that has settled is taken to sail at no less than this share of her polar speed."""
FASTEST_PACE = 1.2
"""A boat that has settled is taken to sail at no more than this share of her polar speed."""
SPEED_WITHIN_S = 60.0
SPEED_CHANGE = 0.3
"""The boat's speed is evidence if the old and new winds would give speeds this share apart."""
SPEED_MATCHES = 0.35
"""Her speed must then match the new wind's prediction to within this share of the difference."""
LASTS_S = 75.0
"""A new wind that nothing contradicts is believed once it has stood this long."""
ALIKE = 0.2
"""Nothing contradicts a new wind if two pairs of speeds agree to within this share.

They are the old and the new wind's, and the boat's own and what the new wind predicts for her.
"""
STANDS = 0.35
"""The new wind stands while it stays within this share of itself. A later squall proves nothing."""
STANDING_S = 3.0


class Evidence(NamedTuple):
    """The true wind before and after a jump, with the boat's present speed and heel.

    Each wind is given off the bow, as ahead + i starboard.
    """

    old: complex
    new: complex
    speed: float
    heel: float | None
    has_cups: bool = True


class WindJumpCheck:
    """Accepts a jump in the wind once the cups, the heel or the boat's speed bear it out.

    A new wind that lasts, and that nothing contradicts, is accepted too.
    """

    def __init__(self, polar: Polar) -> None:
        self.polar = polar
        self._first: Evidence | None = None
        self._heel_before: float | None = None
        self._cups_change = self._t = self._stood_since = 0.0
        self._shift = self._standing = 1 + 0j
        """The ratio of the new wind to the old: its recent mean, and its value when it settled."""

    def note_trusted(self, t: float, heel: float | None) -> None:
        before, share = self._heel_before, blend(t - self._t, HEEL_S)
        self._heel_before = (
            heel if heel is None or before is None else before + (heel - before) * share
        )
        self._first, self._t = None, t

    def bears_out(self, t: float, jumped_for: float, now: Evidence) -> bool:
        cups_change = (abs(now.new + now.speed) - abs(now.old + now.speed)) / abs(now.old)
        dt, self._t = t - self._t, t
        if self._first is None:
            self._first, self._cups_change, self._shift = now, cups_change, now.new / now.old
        self._cups_change += (cups_change - self._cups_change) * blend(dt, SMOOTHING_S)
        self._shift += (now.new / now.old - self._shift) * blend(dt, STANDING_S)
        if jumped_for < CUPS_WITHIN_S or abs(self._shift - self._standing) > STANDS * abs(
            self._shift
        ):
            self._standing, self._stood_since = self._shift, jumped_for
        if jumped_for < SPIKE_S:
            return False
        if now.has_cups and jumped_for < CUPS_WITHIN_S and abs(self._cups_change) > CUPS_CHANGE:
            return True
        if self._heels_the_other_way(now):
            return True
        pace = self._first.speed / max(self._polar_speed(self._first.old), 1e-3)
        pace = clamp(pace, SLOWEST_PACE, FASTEST_PACE)
        by_old, by_new = pace * self._polar_speed(now.old), pace * self._polar_speed(now.new)
        difference, miss = abs(by_new - by_old), abs(now.speed - by_new)
        if jumped_for < SPEED_WITHIN_S and self._stood_since < CUPS_WITHIN_S:
            # A boat that was slow when the vane jumped may only be getting back to her speed.
            unexplained = not by_old <= now.speed <= FASTEST_PACE * self._polar_speed(now.old)
            tells = unexplained and difference > SPEED_CHANGE * by_old
            return tells and miss < SPEED_MATCHES * difference
        alike = abs(abs(self._shift) - 1) < ALIKE and miss < ALIKE * now.speed
        return alike and jumped_for - self._stood_since >= LASTS_S

    def _heels_the_other_way(self, now: Evidence) -> bool:
        before, heel = self._heel_before, now.heel
        if before is None or heel is None or now.old.imag * now.new.imag > 0:
            return False
        return before * heel < 0 and min(abs(before), abs(heel)) > HEELED

    def _polar_speed(self, wind: complex) -> float:
        return self.polar.speed(abs(cmath.phase(wind)), abs(wind))
