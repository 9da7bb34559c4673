"""What navigation advises, and how far along the route the boat has come."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from autopilot.config.marks import Mark
from autopilot.frame.lookup import Lookup
from autopilot.frame.passage import PassageState
from policies.catalogue import Climate
from policies.coastal.leg import Leg
from policies.geodesy import Position
from policies.interface import Tack


class Turn(StrEnum):
    """The two ways onto the other tack."""

    TACK = "tack"
    GYBE = "gybe"

    @property
    def other(self) -> "Turn":
        return Turn.GYBE if self is Turn.TACK else Turn.TACK


class Switch(NamedTuple):
    """A change of tack that is due, or soon will be."""

    turn: Turn
    """This is the shorter way round, unless the guard has chosen the other."""
    onto: Tack
    due_in: float
    cost: float
    """Once it is due, this many seconds are lost for each second that it is put off."""
    plan: Lookup | None = None
    """This is the plan as it will be then. The guard's own switch has none."""
    at_mark: bool = False
    """It is for the leg after the mark."""
    for_room: bool = False
    """The guard asks for it."""
    for_buoy: bool = False
    """Standing on would foul a mark."""
    urgent: bool = False
    """No course on the present tack keeps well clear of a hazard."""
    for_ship: str | None = None
    """The guard asks for it to keep clear of the target of this name."""
    for_station: bool = False


class CourseChange(NamedTuple):
    """A large turn on the same tack that the pilot is making, or is about to."""

    turn: float
    """It is positive to starboard."""
    due_in: float


class Advice(NamedTuple):
    """How to sail to the mark. It has not been past the guard."""

    planner: str
    switch: Switch | None
    distance: float
    plan: Lookup
    """It gives the wind angle to steer on either tack, and the time to go."""
    wrong_tack: bool = False
    """The plan wants the other tack now, even if the switch is not due yet."""
    held: float | None = None
    """This wind angle is kept on the present tack while a turn waits, or to hold the leg."""
    course_change: CourseChange | None = None

    def angle(self, tack: Tack) -> float:
        if self.held is not None and tack is self.plan.now.tack:
            return self.plan.now.breeze.sailable(self.held)
        return self.plan.angle(tack)


class MotorAdvice(NamedTuple):
    """How to motor to the mark. It has not been past the guard."""

    heading: float
    eta: float | None
    course_change: CourseChange | None = None
    leg: tuple[complex, float, complex | None] = (0j, 0.0, None)
    """This is the way to the aim, the distance at which that is reached, and the next leg."""


class Undo(NamedTuple):
    """The crew's last change to the route."""

    number: int
    text: str


class RouteState(NamedTuple):
    marks: Sequence[Mark] = ()
    next_mark: int = 0
    leg: int = 0
    """It changes whenever the point that is being sailed to does."""
    source: str | None = None
    offered: Mark | None = None
    """This is the plotter's new waypoint, while it waits for the crew's word."""
    arrived: bool = False
    """The boat came to the mark before the next, and the crew did not skip or remove it."""
    moved: float = 0.0
    """The next mark was found this far from where it was given, when it was last rounded."""
    undo: Undo | None = None

    @property
    def mark(self) -> Mark | None:
        return self.marks[self.next_mark] if self.next_mark < len(self.marks) else None

    @property
    def finished(self) -> bool:
        return 0 < len(self.marks) <= self.next_mark


class CoastalState(NamedTuple):
    """How the planning round the land stands. The defaults are those of open water."""

    pending: bool = False
    """The leg needs a policy that knows the land, and has none."""
    trouble: str = ""
    """It says why, if there is more to it than a short wait."""
    corridor: tuple[Position, Position] | None = None
    """These are the ends of its middle line."""
    corridor_binds: bool = False
    """Route mode is wanted, and the boat is inside the corridor."""
    strayed: bool = False
    """The pilot has let the boat out of her corridor."""
    sail_names: Sequence[str] = ()
    sail: int = 0
    advised_sail: int = 0
    wants: Leg | None = None
    awaited_s: float = 0.0
    """The policy has been pending for this long."""


class Navigation(NamedTuple):
    """The navigator's result."""

    advice: Advice | None = None
    planner: str | None = None
    """The last advice came from this planner."""
    position: Position | None = None
    """The advice is for this place. There is none after too long without a fix."""
    mark_distance: float | None = None
    route: RouteState = RouteState()
    coastal: CoastalState = CoastalState()
    wants: Climate | None = None
    """A policy for this climate would suit the wind better than any on board."""
    motoring: MotorAdvice | None = None
    """This takes the place of `advice` under motor."""
    cross_track: float | None = None
    """The boat is this far to starboard of the line of her leg."""
    passage: PassageState = PassageState()
