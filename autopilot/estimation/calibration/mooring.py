"""Tells from GPS when the boat is anchored or moored.

In a tideway the log shows a good speed, and the boat sheers through real turns. But it is the cable
that turns her and holds her, so nothing that she does there shows how she sails or steers.
"""

from autopilot.frame.estimate import Condition, Estimate
from autopilot.frame.hull import Hull
from policies.geodesy import Position

SWING_LENGTHS = 15.0
"""No boat ranges further than this many of her lengths on a cable."""
LEAST_SWING_M = 20.0
"""A fix may wander this far, which matters for a model boat."""
SLOW_STEERAGES = 2.0
"""A sheering boat is mostly slower over the ground than this many times her steerage way."""
LINGERING_S = 30.0
"""A 10 m boat that has been slow for this long is held.

A tack, even in light air or against the tide, is slow for less than this.
"""
FORGIVEN = 0.5
"""Each second at speed cancels this many slow ones, so that short tacks do not add up."""
PERIOD_S = 0.45
"""No boat changes from held to free more quickly than this."""


class MooringWatch:
    """Judges the boat to be held once she lingers in one place, and free once she leaves it."""

    def __init__(self, hull: Hull) -> None:
        self.held = False
        """Whether she is held. She may also be becalmed or stemming a tide, which is as useless."""
        self._hull, self._swing = hull, max(SWING_LENGTHS * hull.length, LEAST_SWING_M)
        self._place: Position | None = None
        self._lingered = self._t = 0.0

    def watch(self, estimate: Estimate) -> None:
        """Updates `held`. While there is no fix, it stays as it was."""
        if (dt := estimate.t - self._t) < PERIOD_S:
            return
        self._t = estimate.t
        position, track = estimate.position, estimate.ground_track
        if position is None or track is None or estimate.sensors.gps is not Condition.OK:
            return
        slow = track.speed < SLOW_STEERAGES * self._hull.steerage
        if self._place is None:
            # A pilot is often switched on at anchor, where the first sheer must not teach it.
            self._place, self.held = position, slow
        elif abs(self._place.offset_to(position)) > self._swing:
            self._place, self._lingered, self.held = position, 0.0, False
        self._lingered = max(self._lingered + (dt if slow else -FORGIVEN * dt), 0.0)
        self.held |= self._lingered > LINGERING_S * self._hull.time_scale
