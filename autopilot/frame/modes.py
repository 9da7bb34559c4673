"""What a mode needs, and which mode is in force."""

from dataclasses import dataclass
from enum import Flag, auto
from functools import cached_property
from typing import NamedTuple

from autopilot.config.preferences import USUAL, Preferences
from autopilot.frame.codes import Code
from policies.geodesy import Position


class Need(Flag):
    """A mode requires some of these, and a fault denies some."""

    NOTHING = 0
    DRIVE = auto()
    """The drive may be kept engaged."""
    STEERING = auto()
    """The rudder can be moved, and there is a heading of some kind to move it by."""
    NORTH = auto()
    WIND = auto()
    POSITION = auto()


@dataclass(frozen=True)
class ModeSpec:
    """All that the other stages may know of a mode."""

    name: str
    needs: Need
    fallbacks: tuple[str, ...] = ()
    """The pilot steps down this list as faults come, and then to standby."""
    under_sail: bool = False
    """The pilot answers for the wind angle, so it must keep the sails drawing."""
    follows_route: bool = False
    shown_as: str | None = None
    """A mode that only faults or the engine lead to is shown as another, and cannot be ordered."""
    adjusts_as: str | None = None
    """The crew's turn changes the mode to this one."""
    under_motor: str | None = None
    """This mode takes its place while the boat is motoring."""
    keeps_station: bool = False

    @cached_property
    def chooses_course(self) -> bool:
        return self.follows_route or self.keeps_station

    @cached_property
    def shown(self) -> str:
        return self.shown_as or self.name

    @cached_property
    def engaged(self) -> bool:
        return Need.DRIVE in self.needs

    @cached_property
    def steers(self) -> bool:
        return Need.STEERING in self.needs

    @cached_property
    def needs_north(self) -> bool:
        return Need.NORTH in self.needs

    @cached_property
    def needs_wind(self) -> bool:
        return Need.WIND in self.needs

    @cached_property
    def needs_position(self) -> bool:
        return Need.POSITION in self.needs


STANDBY = ModeSpec("standby", Need.NOTHING)
MANUAL = ModeSpec("manual", Need.DRIVE, shown_as="manual")


class Sticks(NamedTuple):
    """What somebody who has taken the boat over wants, as shares of each control's travel."""

    rudder: float
    sheet: float | None = None


class Alarm(NamedTuple):
    code: Code
    text: str
    active: bool
    """It is false once the fault has cleared, while the alarm waits to be acknowledged."""


class Casualty(NamedTuple):
    """A person in the water. The places are None until the boat's position is known."""

    since: float | None
    """It is None if the pilot has restarted meanwhile."""
    marked: Position | None
    now: Position | None
    earlier: Position | None = None
    """This mark was standing when the crew made the new one."""


class Status(NamedTuple):
    """The supervisor's result."""

    wanted: ModeSpec = STANDBY
    in_force: ModeSpec = STANDBY
    own_course: bool = False
    """The pilot chose the course, on a route or in a fallback, so the guard may change it."""
    alarms: tuple[Alarm, ...] = ()
    sounding: bool = False
    interrupted: bool = False
    """A restart or a stall has broken the steering off, and nobody has answered for it."""
    sailing_on: bool = False
    """The route has ended, and the crew has set no course since."""
    motoring: bool = False
    sails_vouched: bool = False
    """The crew has lately said that she is not motoring."""
    preferences: Preferences = USUAL
    watch_ends: float | None = None
    casualty: Casualty | None = None
    left_route: bool = False
    """The crew's turn has taken the pilot out of route mode, and they have chosen no mode since."""
    sticks: Sticks | None = None
