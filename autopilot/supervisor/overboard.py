"""Keeps the place of a person in the water. Nothing is ever steered by it."""

from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import Casualty
from policies.geodesy import Position
from policies.units import vector

LEEWAY = 0.015
"""A person in the water drifts to leeward at about this share of the wind's speed."""
SAME_PERSON_S = 300.0
"""After this long, or a restart, the standing mark may be that of a drill which nobody ended."""


class Overboard:
    """Marks the place, and carries it on with the current and the wind."""

    def __init__(self, remembered: tuple[float, float] | None) -> None:
        place = remembered and Position(*remembered)
        self.casualty = Casualty(None, place, place) if place else None

    def mark(self, estimate: Estimate) -> None:
        """A second press soon after changes nothing, since the first was nearer the place."""
        old, here = self.casualty, estimate.position
        if old is None or old.since is None or estimate.t - old.since > SAME_PERSON_S:
            self.casualty = Casualty(estimate.t, here, here, old.now if old else None)

    def end(self) -> None:
        self.casualty = None

    def drift(self, estimate: Estimate) -> None:
        if not (casualty := self.casualty):
            return
        if casualty.now is None:
            self.casualty = casualty._replace(marked=estimate.position, now=estimate.position)
            return
        wind = estimate.wind or estimate.breeze
        blown = (
            vector(wind.direction, -LEEWAY * wind.speed) if wind and estimate.north_known else 0j
        )
        now = casualty.now.moved((estimate.current + blown) * estimate.dt)
        self.casualty = casualty._replace(now=now)

    def remembered(self) -> tuple[float, float] | None:
        """The place is rounded to about ten metres, so that it is not saved in every tick."""
        now = self.casualty and self.casualty.now
        return (round(now.lat, 4), round(now.lon, 4)) if now else None
