"""The other vessels and obstacles that are known, and what the guard makes of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from autopilot.frame.approach import NO_HULLS, Hulls, Legs
from autopilot.frame.sightings import Kind, Particulars
from policies.geodesy import Position
from policies.units import DEGREE, KNOT, clamp

TURNING = 6 * DEGREE
"""A course wanders by less than this."""
MOST_TURN = 30 * DEGREE

Key = int | str
"""A target is known by its MMSI, or if it is an obstacle, by its name."""


class Target(NamedTuple):
    """All that has been heard of one vessel, aid, beacon or obstacle."""

    key: Key
    kind: Kind = Kind.CLASS_A
    particulars: Particulars = Particulars(0)
    heard_at: float = -math.inf
    position: Position | None = None
    fixed_at: float = -math.inf
    """She was at `position` at this time."""
    course: float | None = None
    speed: float | None = None
    heading: float | None = None
    status: int | None = None
    velocity: complex | None = None
    """If she reports none, it is worked out from her positions."""
    lasts: float | None = None
    """An obstacle is forgotten after this many seconds."""
    testing: bool = False
    """It is a beacon which has said that it is only being tested."""
    silenced_until: float = -math.inf
    was_clear: bool = False
    """She has been heard outside the clearance."""
    near_since: float = math.inf
    in_company: bool = False
    """She sails among us, as a racing fleet does."""
    shadows: bool | None = None
    """Her every report has put her on board, so she is taken for this boat's own transponder."""
    swing: float = 0.0
    """Her course is this far to starboard of its recent mean."""

    @property
    def turn_to_come(self) -> float:
        """A ship that is turning may go on by as much again."""
        return clamp(self.swing, -MOST_TURN, MOST_TURN) if abs(self.swing) > TURNING else 0.0

    @property
    def name(self) -> str:
        return self.particulars.name or f"MMSI {self.key:0>9}"


@dataclass(frozen=True, eq=False)
class Traffic:
    """The traffic stage's result. It is made about once a second."""

    t: float = -math.inf
    origin: Position | None = None
    """The hulls are placed from this position of the boat's. With none, they mean nothing."""
    targets: Sequence[Target] = ()
    """`Hulls.numbers` counts along these."""
    hulls: Hulls = NO_HULLS
    beacons: Sequence[Target] = ()
    """These are in distress, whether or not they have said where."""
    keep_clear: bool = False
    clearance: float = 0.0

    @property
    def in_use(self) -> bool:
        """A target has been heard at some time. Until then the guard spends nothing on traffic."""
        return self.t > -math.inf


NO_TRAFFIC = Traffic()


class Danger(NamedTuple):
    """A target that some track would pass too near."""

    target: Target
    place: complex
    """She is this far from the boat now."""
    distance: float
    """This is the closest approach to the position that she reports."""
    seconds: float
    after_turn: bool = False
    """It comes after a tack or a mark that is still ahead."""


class Action(StrEnum):
    """The values are public: they are the `action` of `keeping_clear` in the state."""

    WAITING = "waiting"
    """A tack or a gybe is being put off."""
    ALTERING = "altering"
    RETURNING = "returning"


class Avoiding(NamedTuple):
    action: Action
    danger: Danger
    """This is what would have happened otherwise."""
    turn: float = 0.0
    """The alteration is this far to starboard."""
    manoeuvre: str | None = None
    """This tack or gybe is the one that waits, or that the alteration is made by."""

    @property
    def turns(self) -> bool:
        return bool(self.turn or self.manoeuvre)


@dataclass(frozen=True, eq=False)
class Encounters:
    """The guard's view of the traffic."""

    traffic: Traffic = NO_TRAFFIC
    track: Legs | None = None
    """The boat means to sail this."""
    dangers: Sequence[Danger] = ()
    """They are on that track, and the soonest is first."""
    avoiding: Avoiding | None = None
    steering_clear: bool = False
    """It is the pilot's job to keep clear, so any danger is one that it cannot avoid."""

    @property
    def unsilenced(self) -> list[Danger]:
        return [each for each in self.dangers if self.traffic.t >= each.target.silenced_until]

    @property
    def off_course(self) -> bool:
        """The guard is steering a course of its own."""
        return self.avoiding is not None and self.avoiding.action is not Action.WAITING

    @property
    def waits_for_ship(self) -> bool:
        """It is for one that is moving, and so will be out of the way in time."""
        velocity = self.avoiding.danger.target.velocity if self.avoiding else None
        return self.off_course and abs(velocity or 0j) > KNOT

    @property
    def altering(self) -> bool:
        """The boat has left her course for a ship, or is about to."""
        avoiding = self.avoiding
        return avoiding is not None and avoiding.action is Action.ALTERING and avoiding.turns


NO_ENCOUNTERS = Encounters()
