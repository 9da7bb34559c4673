"""Counts a mark that the crew has rounded away from where it was said to be, and finds its place.

Places are metres north + i east of the mark as it was given.
"""

import cmath
import math
from collections import deque
from itertools import pairwise

from autopilot.navigation.progress import RouteProgress, way
from policies.geodesy import Position
from policies.units import DEGREE, wrap

REACH_M = 200.0
"""A mark may have been laid this far from where it was said to be."""
REACH_OF_LEG = 0.1
"""On a long leg it may be out by this share of the leg."""
CLEAR_LENGTHS = 3.0
"""The boat has left a mark once she is this many lengths further off than at her nearest."""
ROUNDS_AT_LENGTHS = 1.5
"""A crew goes round a buoy at about this many lengths."""
MADE_GOOD_S = 15.0
"""A 10 m boat's course is that of the track over this long."""
POINTING = 30 * DEGREE
"""She makes for a mark that can be fetched if her track is this near its bearing."""
ZIGZAGGING = 65 * DEGREE
"""On a beat or a run, her track may be this far from it."""
FETCHED = (65 * DEGREE, 125 * DEGREE)
"""Any boat sails straight to a mark that lies between these angles off the wind."""
CORNER = 40 * DEGREE
"""A track that turns by less than this has no corner to show where the mark was."""
SAME_WAY = 60 * DEGREE
SHARP = 100 * DEGREE
"""Short of this turn, she must also be on the next leg's side of the mark."""


class _Visit:
    """Follows the boat past one mark of the route."""

    def __init__(self, route: RouteProgress, boat: Position, ordered: bool) -> None:
        """A mark that the crew has `ordered` may lie astern, so she must first come toward it."""
        marks, at = route.placed, route.index
        self.index, self.mark = at, marks[at]
        self._inward = -way(self.mark.position, marks[at - 1].position if at else boat)
        self._onward = way(self.mark.position, marks[at + 1].position) if marks[at + 1 :] else 0j
        longer = max(abs(self._inward), abs(self._onward))
        self._reach = min(max(REACH_M, REACH_OF_LEG * abs(self._inward)), longer / 2)
        started_there = not at and abs(self._inward) < 2 * self._reach
        self.is_lapped = not started_there and any(
            then.position == self.mark.position
            and abs(cmath.phase(way(before.position, then.position) / (self._inward or 1)))
            < SAME_WAY
            for before, then in pairwise(marks[at:])
        )
        """The route comes to it again from the same side, and not on its way back."""
        if started_there and self._onward:
            self._inward = -self._onward
        self._turn = abs(cmath.phase(self._onward * self._inward.conjugate()))
        self._outside = _unit(_unit(self._inward) - _unit(self._onward))
        self._furthest = 0.0 if ordered else math.inf
        self._nearest: complex | None = None
        self._corner = 0j

    def follow(self, place: complex, clear: float) -> None:
        self._furthest = max(self._furthest, abs(place))
        if abs(place) > min(self._reach, self._furthest - clear):
            return
        if self._nearest is None or _along(place - self._corner, self._outside) > 0:
            self._corner = place
        if self._nearest is None or abs(place) < abs(self._nearest):
            self._nearest = place

    def is_over(self, place: complex, made_good: complex, wind: float | None, clear: float) -> bool:
        """Says whether she has been near the mark, has left it, and makes for the next."""
        if self._nearest is None or _along(made_good, place) <= 0:
            return False
        left = abs(place) - abs(self._nearest)
        if left < clear:
            return False
        if not self._onward:
            return _along(place, self._inward) > 0 or left > self._reach
        if self._turn < SHARP and _along(place, _unit(self._inward) + _unit(self._onward)) <= 0:
            return False
        bearing = cmath.phase(self._onward - place)
        fetched = wind is not None and FETCHED[0] < abs(wrap(wind - bearing)) < FETCHED[1]
        return abs(wrap(cmath.phase(made_good) - bearing)) < (POINTING if fetched else ZIGZAGGING)

    def real_place(self, rounds_at: float) -> complex:
        """Gives the buoy's place by the corner of her track, or 0 if that shows nothing."""
        if not self._onward or self._turn < CORNER:
            return self._nearest or 0j
        place = self._corner - rounds_at * self._outside
        # She goes round one side of a gate, which says nothing of where the other is.
        return place - _unit(self.mark.gate) * _along(place, _unit(self.mark.gate))


class LaidMarks:
    """Moves the route on while the crew steers, and tells it where each mark was found."""

    def __init__(self, route: RouteProgress, length: float) -> None:
        self._route, self._length = route, length
        self._track: deque[tuple[float, Position]] = deque()
        self._visits: list[_Visit] = []
        """The next mark's is last. One that has counted stays until she has left the mark."""
        self._ordered = False

    def forget(self) -> None:
        """Starts afresh, since the crew has changed the route or the pilot is sailing it."""
        self._visits, self._ordered = [], True

    def follow(self, t: float, position: Position, wind: float | None) -> None:
        route, track = self._route, self._track
        if route.mark and not (self._visits and self._visits[-1].index == route.index):
            self._visits = [*self._visits[-1:], _Visit(route, position, self._ordered)]
            self._ordered = False
        if not self._visits:
            return
        track.append((t, position))
        while t - track[0][0] > MADE_GOOD_S * math.sqrt(self._length / 10):
            track.popleft()
        made_good, clear = track[0][1].offset_to(position), CLEAR_LENGTHS * self._length
        for visit in self._visits.copy():
            visit.follow(place := visit.mark.position.offset_to(position), clear)
            if visit.is_over(place, made_good, wind, clear):
                self._visits.remove(visit)
                self._settle(visit)

    def _settle(self, visit: _Visit) -> None:
        route, place = self._route, visit.real_place(ROUNDS_AT_LENGTHS * self._length)
        if visit.is_lapped and abs(place) > CLEAR_LENGTHS / 2 * self._length:
            route.note_laid(visit.index, visit.mark.position.moved(place))
        if visit.index == route.index:
            route.pass_mark()


def _unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 0j


def _along(vector: complex, way: complex) -> float:
    return (vector * way.conjugate()).real
