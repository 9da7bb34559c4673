"""What the tactician answers."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from autopilot.frame.lookup import Lookup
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
    """The shorter way round."""
    onto: Tack
    due_in: float
    cost: float
    """Seconds lost for each second that it is put off, once due."""
    plan: Lookup
    """As it will be then."""
    at_mark: bool = False
    """It is for the leg after the mark."""
    for_room: bool = False
    """The guard asks for it."""
    for_buoy: bool = False
    """Standing on would foul a mark."""


class CourseChange(NamedTuple):
    """A large turn on the same tack that the pilot is making, or is about to."""

    turn: float
    """The angle to starboard."""
    due_in: float


class Advice(NamedTuple):
    planner: str
    switch: Switch | None
    distance: float
    plan: Lookup
    """Gives the wind angle to steer on either tack, and the time to go."""
    dodge: Mapping[Tack, float] | None = None
    """The guard's wind angles, in place of the plan's."""
    wrong_tack: bool = False
    """The plan wants the other tack now, even if the switch is not due yet."""
    held: float | None = None
    """The wind angle that is kept on the present tack while a turn waits."""
    course_change: CourseChange | None = None

    def angle(self, tack: Tack) -> float:
        if self.dodge:
            return self.dodge[tack]
        if self.held is not None and tack is self.plan.now.tack:
            return self.plan.now.breeze.sailable(self.held)
        return self.plan.angle(tack)
