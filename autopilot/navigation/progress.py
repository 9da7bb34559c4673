"""Progress along the route: which mark is next, and when it has been reached."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from autopilot.config.marks import Mark
from autopilot.config.rounding import aims, is_spent, settled_aims
from autopilot.frame.conditions import Buoy
from policies.geodesy import Position
from policies.units import vector

INSIDE = 0.75
"""A mark is reached at this share of its radius, so that a fix's error cannot cut it short."""
GRAZED = 0.88
"""A mark is also reached if the boat comes within this share of its radius and then draws away."""
FIX_ERROR_M = 3.0
"""A small circle is entered by at least this much, or by half of its radius."""
PAST_M = 1.0
"""The boat has drawn away once she is this much further off than at her nearest."""
FLAT_WITHIN_M = 3000.0
COMMITTED = 2.0
"""The way round a mark follows the boat's approach until she is within this many rounding radii."""
RELEASED = 4.0
"""A rounding that has begun is planned afresh if the boat gets this many radii from the mark."""
BESIDE_LANE_LENGTHS = 8.0
"""A boat that is further than this to one side of a lane's end has not sailed the lane."""
OTHER_BUOY = 0.25
"""A gate's other buoy is chosen once the boat is this share of its half width over to that side."""


class Target(NamedTuple):
    """The point that is being sailed to, which is the route's or else one on the passage plan."""

    leg: int
    aim: Position | None
    next_leg: complex | None
    next_aim: Position | None
    reached_within: float
    on_plan: Position | None = None
    """This is the aim again, if it is the plan's."""
    lane: float | None = None
    """The aim ends a lane on this bearing."""


class RouteProgress:
    """Holds the route and the boat's place in it, and moves on as each point is reached.

    A mark that is to be left to one side is sailed as a series of aiming points.
    """

    def __init__(self, marks: Sequence[Mark], arrival_radius: float, length: float = 0.0) -> None:
        self._beside_lane = max(arrival_radius, BESIDE_LANE_LENGTHS * length)
        self.leg = 0
        """A counter that goes up whenever the point that is being sailed to changes."""
        self.position: Position | None = None
        """Where the boat was last known to be."""
        self.index = 0
        self.laid: Mapping[Position, Position] = {}
        """Marks that were given at each of these places have been found at the other."""
        self._radius = arrival_radius
        self.replace(marks)

    @property
    def mark(self) -> Mark | None:
        return self.placed[self.index] if self.index < len(self.marks) else None

    @property
    def finished(self) -> bool:
        return bool(self.marks) and self.mark is None

    @property
    def next_leg(self) -> complex | None:
        return self._aims[0].offset_to(self._aims[1]) if self._aims[1:] else self._way_out

    @property
    def aim(self) -> Position | None:
        """The point that is being sailed to."""
        return self._aims[0] if self._aims else None

    @property
    def next_aim(self) -> Position | None:
        """The point that will be sailed to after `aim`, if it is known.

        It is not known for a mark that is to be rounded, as that depends on the boat's approach.
        """
        if self._aims[1:]:
            return self._aims[1]
        after = self.placed[self.index + 1 : self.index + 2]
        return after[0].position if after and not (after[0].leave_to or after[0].gate) else None

    @property
    def reached_within(self) -> float:
        return min(INSIDE * self._radius, max(self._radius - FIX_ERROR_M, self._radius / 2))

    def target(self, on_plan: Position | None = None, then: Position | None = None) -> Target:
        """`on_plan` is a point to sail to first, and `then` is any that follows straight on."""
        if on_plan is None:
            ahead = self.aim, self.next_leg, self.next_aim, self.reached_within
            return Target(self.leg, *ahead, lane=self.mark.lane if self.mark else None)
        next_leg = way(on_plan, then) if then else None
        return Target(self.leg, on_plan, next_leg, None, self.reached_within, on_plan)

    def stop_for(self, index: int) -> Position:
        """Gives the place that a passage is planned to, since a mark to round may be on a rock."""
        mark = self.placed[index]
        way_round = settled_aims(self.placed, index, self._radius) if mark.leave_to else []
        return way_round[0] if way_round else mark.position

    def replace(self, marks: Sequence[Mark]) -> None:
        self.marks = marks
        places = [float(degrees) for mark in marks for degrees in mark.position]
        self.digest = hashlib.sha256(repr(places).encode()).hexdigest()[:12]
        self.lay(self.laid)
        self.go_to(0)

    def lay(self, laid: Mapping[Position, Position]) -> None:
        """Takes the real places of the marks. Call `go_to` after it, unless the next is unmoved."""
        given = {mark.position for mark in self.marks} if laid else set()
        self.laid = {said: real for said, real in laid.items() if said in given}
        self.placed: Sequence[Mark] = self.marks
        """These are the marks where they have been found, or else where they were given."""
        if self.laid:
            moved = (self.laid.get(mark.position, mark.position) for mark in self.marks)
            pairs = zip(self.marks, moved, strict=True)
            self.placed = tuple(mark._replace(position=place) for mark, place in pairs)

    def note_laid(self, index: int, real: Position) -> None:
        """Keeps the place at which a mark was rounded, for every other visit to it."""
        said = self.marks[index].position
        self.lay({**self.laid, said: Position(round(real.lat, 7), round(real.lon, 7))})
        self.go_to(self.index, self.aims_left)

    def pass_mark(self) -> None:
        self.go_to(self.index + 1)
        self.arrived = True

    def go_to(self, index: int, aims_left: int = 0) -> None:
        self.arrived = False
        """The boat came to the mark before this one, and the crew did not skip or remove it."""
        self._buoy: Mark | None = None
        self.aims_left = aims_left
        """How many aiming points are left in the rounding that is under way, or 0 if none is."""
        self.index, self._nearest, self.leg = index, math.inf, self.leg + 1
        self._aims: list[Position] = []
        ahead = [mark.position for mark in self.placed[index : index + 2]]
        self._way_out = ahead[0].toward(ahead[1]) if ahead[1:] else None

    def follow(self, position: Position) -> complex | None:
        """Passes any marks that have been reached, and gives the way to the next point."""
        self.position = position
        while self.mark:
            mark = self._choose_buoy(self.mark, position)
            if mark != self._buoy:
                self._buoy, self._aims = mark, []
            if mark.leave_to or not self._aims:
                self._plan(mark, position)
            to_aim = way(position, self._aims[0])
            self._nearest = min(self._nearest, abs(to_aim))
            leaving = self._nearest < min(
                GRAZED / INSIDE * self.reached_within, abs(to_aim) - PAST_M
            )
            rounding = mark.leave_to and self.aims_left
            spent = rounding and is_spent(mark, self._aims, way(mark.position, position))
            reached = abs(to_aim) <= self.reached_within or leaving or spent
            if mark.lane is not None:
                seen = to_aim * vector(-mark.lane, 1.0)
                reached = seen.real <= 0 and abs(seen) < self._beside_lane
            if not reached:
                return to_aim
            self.pass_aim()
        return None

    def pass_aim(self) -> None:
        self._aims, self._nearest, self.leg = self._aims[1:], math.inf, self.leg + 1
        self.aims_left = len(self._aims)
        if not self._aims:
            self.pass_mark()

    def buoy(self, position: Position) -> Buoy | None:
        mark = self._buoy
        return Buoy(way(position, mark.position), mark) if mark and mark.leave_to else None

    def _choose_buoy(self, mark: Mark, position: Position) -> Mark:
        """Of a gate it gives the buoy on the boat's side, until the rounding has begun."""
        if not mark.gate:
            return mark
        across = (way(mark.position, position) / mark.gate).real
        if self._buoy and (self.aims_left or abs(across) < OTHER_BUOY):
            return self._buoy
        return mark.buoys[across < 0]

    def _plan(self, mark: Mark, position: Position) -> None:
        to_boat = way(mark.position, position)
        radii = abs(to_boat) / (mark.distance + self._radius)
        if self._aims and radii < (RELEASED if self.aims_left else COMMITTED):
            self.aims_left = len(self._aims)
            return
        if radii >= RELEASED:
            self.aims_left = 0
        # After a restart. However the boat came in, the way round ends as a full loop would.
        to_boat = self._way_out if self.aims_left and self._way_out else to_boat
        passing = len(self._aims) == 1
        self._aims = aims(mark, to_boat, self._way_out, self._radius, passing)[-self.aims_left :]


@lru_cache(maxsize=8)
def way(start: Position, end: Position) -> complex:
    """Gives the vector from `start` to `end`, in metres north + i east.

    It is cached, since the state asks in every tick and the position moves only twice a second.
    """
    flat = start.offset_to(end)
    return start.toward(end) if abs(flat) > FLAT_WITHIN_M else flat
