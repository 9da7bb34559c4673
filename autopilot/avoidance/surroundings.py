"""All the hazards that are in sight, taken as one."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from autopilot.avoidance.hazard import Hazard, Tracks, View
from autopilot.frame.codes import Code
from policies.arrays import Reals

PLENTY = 8.0
"""Room is measured out to this many times the distance that the guard defends."""
COMFORTABLE = 6.0
"""A course that is planned minutes ahead keeps this many times that distance."""
NEARER = 0.9
"""If the boat has less already, it may take her in to this share of what she has."""
NO_NEARER_M = 0.1
"""A boat that is too near already is in danger only if she gets this much nearer."""


class Room(NamedTuple):
    """Each has a figure for each track. Room is a multiple of the distance that is defended."""

    least: Reals
    last: Reals
    """This is the room at the end of the track."""
    lost: Reals
    """This share of the track comes after it has first touched something."""


class Surroundings:
    """It holds for one place and time."""

    def __init__(self, hazards: Iterable[Hazard], view: View) -> None:
        distances = [(hazard, hazard.distance(view)) for hazard in hazards]
        self.inside = any(distance == 0 for _, distance in distances)
        """The boat is inside a hazard, which is then left out, since there is no avoiding it."""
        self._near = [(hazard, away) for hazard, away in distances if 0 < away < math.inf]
        self._view = view

    def are_within(self, reach: float) -> bool:
        return any(away <= reach + hazard.keep for hazard, away in self._near)

    def warnings(self, velocity: complex, seconds: float) -> dict[Code, float]:
        """Gives the alarm for each hazard that a straight track meets, with the time in hand."""
        times, found = np.linspace(0, seconds, 19), {}
        for hazard, away in self._near:
            if (coarse := self._meets_at(hazard, away, velocity, times)) < math.inf:
                # The crew sees it count down, so the step that meets the hazard is divided again.
                fine = self._meets_at(hazard, away, velocity, coarse + times / (len(times) - 1))
                found[hazard.warning] = fine if fine < math.inf else coarse
        return found

    def _meets_at(self, hazard: Hazard, away: float, velocity: complex, times: Reals) -> float:
        track, limit = np.asarray(velocity * times)[None], _limit(hazard, away)
        room = hazard.clearance(self._view, track, times, limit, 2 * hazard.keep)
        return float(room.fouled_at.item())

    def are_cleared(self, tracks: Tracks, times: Reals) -> NDArray[np.bool_]:
        cleared = np.ones(len(tracks), bool)
        for hazard, away in self._near:
            least = hazard.clearance(self._view, tracks, times, -1.0, hazard.keep).least
            cleared &= least >= _limit(hazard, away)
        return cleared

    def clear_for(self, tracks: Tracks, times: Reals) -> Reals:
        """Gives the time for which each track keeps well clear, which may be for ever."""
        clear = np.full(len(tracks), np.inf)
        for hazard, away in self._near:
            too_near = min(COMFORTABLE * hazard.keep, NEARER * away)
            found = hazard.clearance(self._view, tracks, times, too_near, 2 * too_near)
            clear = np.minimum(clear, found.fouled_at)
        return clear

    def room(self, tracks: Tracks, times: Reals) -> Room:
        least = last = np.full(len(tracks), PLENTY)
        touched_at = np.full(len(tracks), times[-1])
        for hazard, _ in self._near:
            each = hazard.clearance(self._view, tracks, times, 0.0, PLENTY * hazard.keep)
            least = np.minimum(least, each.least / hazard.keep)
            last = np.minimum(last, each.last / hazard.keep)
            touched_at = np.minimum(touched_at, each.fouled_at)
        return Room(least, last, 1 - touched_at / times[-1])


def _limit(hazard: Hazard, distance: float) -> float:
    return min(hazard.keep, distance - NO_NEARER_M)
