"""Tacks and gybes: the leave for them, the one that is proposed, and the one under way."""

import math
from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from autopilot.config.boat import Manoeuvres, Permission
from autopilot.frame.advice import CourseChange, Switch, Turn
from autopilot.frame.codes import NO_SYMPTOMS, Symptoms
from autopilot.frame.demand import Course, Rudder
from autopilot.frame.estimate import angle_on
from policies.interface import Tack

ENTRY_SPEED = 0.75
"""A tack starts at this share of the close-hauled polar speed."""


class Leave(NamedTuple):
    """Which ways round are open to the pilot, and which it may take without asking."""

    rules: Manoeuvres = Manoeuvres()
    resting_until: Mapping[Turn, float] = dict.fromkeys(Turn, -math.inf)
    """A way round that keeps failing is left alone until then."""
    quiet_until: float = -math.inf
    """The crew has cancelled a manoeuvre or made one, so none is proposed until then."""
    overruled_until: float = -math.inf
    """The crew has cancelled one of the guard's, so it must ask until then, come what may."""
    cancelled: Turn | None = None
    """This is the manoeuvre that began the quiet, if the crew cancelled it."""

    def forbids(self, turn: Turn) -> bool:
        return self._permission(turn) is Permission.NEVER

    def is_open(self, t: float, turn: Turn) -> bool:
        return not self.forbids(turn) and t >= self.resting_until[turn]

    def is_free(self, t: float, turn: Turn, urgent: bool = False) -> bool:
        """Says whether the pilot needs nobody's word for it."""
        if urgent and self.rules.emergency and t >= self.overruled_until:
            return not self.forbids(turn)
        return self._permission(turn) is Permission.AUTO and t >= self.quiet_until

    def way_round(self, t: float, switch: Switch) -> Turn | None:
        return next((way for way in (switch.turn, switch.turn.other) if self.is_open(t, way)), None)

    def _permission(self, turn: Turn) -> Permission:
        return self.rules.tack if turn is Turn.TACK else self.rules.gybe


class Proposal(NamedTuple):
    turn: Turn | None
    """It is None if neither way round is open."""
    onto: Tack
    due_in: float
    needs_confirming: bool
    for_room: bool = False
    confirmed: bool = False
    """The crew has allowed it. One that the boat file allows is not confirmed."""

    @property
    def cleared(self) -> bool:
        return self.turn is not None and not self.due_in and not self.needs_confirming


class Phase(StrEnum):
    BUILDING_SPEED = "building speed"
    TURNING = "turning"
    DONE = "done"
    FAILED = "failed"


class Cause(StrEnum):
    """Why a manoeuvre was started."""

    ROUTE = "route"
    GUARD = "guard"
    CREW = "crew"
    DEAD_RUN = "dead run"
    """The pilot was engaged so near a dead run that heading up may be a gybe."""


class Manoeuvre(NamedTuple):
    """One tack or gybe, as it stands in one tick."""

    turn: Turn
    onto: Tack
    cause: Cause
    deadline: float
    """The next sign of progress is due by then."""
    phase: Phase = Phase.BUILDING_SPEED
    milestone: float = math.inf
    """The boat had this far to turn at the last sign of progress."""
    first_heading: float | None = None
    """It leaves out `Estimate.north_offset`, so that a correction of north does not change it."""
    turning_since: float = math.inf
    crossed: bool = False
    """The wind is on the new side."""
    committed: bool = False
    """The boat is swinging too fast to be stopped with her sails still drawing."""

    def angle(self, sails_on: Tack, wind_angle: float) -> float:
        """Gives the wind angle on the new tack, unwrapped about the wind that has to be crossed.

        Steering for an angle in these terms can only take the boat round the way that was meant.
        """
        angle = angle_on(sails_on, wind_angle)
        if sails_on is self.onto:
            return angle
        return -angle if self.turn is Turn.TACK else math.tau - angle


class Turning(NamedTuple):
    """The result of the manoeuvres stage."""

    course: Course = Rudder.FREE
    manoeuvre: Manoeuvre | None = None
    proposal: Proposal | None = None
    zigzag: float | None = None
    """In a zigzag, the boat is to be this far to starboard of her course."""
    course_change: CourseChange | None = None
    leave: Leave = Leave()
    held_up: bool = False
    """A manoeuvre is due, and cannot start."""
    symptoms: Symptoms = NO_SYMPTOMS
