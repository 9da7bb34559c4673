"""What the instruments say, once checked: finite, in range and in the project's units."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from autopilot.frame.sightings import Report
from policies.geodesy import Position


@dataclass(frozen=True, slots=True)
class Clock:
    seconds: float
    """They are counted from midnight UTC."""
    fixed: bool | None = None
    """The receiver may say whether it has a fix. Until it has, its time may be anything."""


@dataclass(frozen=True, slots=True)
class Calendar:
    day: date
    seconds: float
    fixed: bool | None = None


@dataclass(frozen=True, slots=True)
class Fix:
    position: Position


@dataclass(frozen=True, slots=True)
class GroundTrack:
    course: float | None
    """Receivers leave this out when they are hardly moving."""
    speed: float
    magnetic: bool = False


@dataclass(frozen=True, slots=True)
class Heading:
    bearing: float
    magnetic: bool
    deviation: float = field(default=0.0, compare=False)
    """The compass gave this too, and it has been added to `bearing`."""
    copies_magnetic: bool = False
    """It is called true, but it repeats a magnetic heading that is also sent."""


@dataclass(frozen=True, slots=True)
class Variation:
    east: float
    source: str = ""


@dataclass(frozen=True, slots=True)
class TurnRate:
    rate: float


@dataclass(frozen=True, slots=True)
class WaterSpeed:
    speed: float


@dataclass(frozen=True, slots=True)
class WindReading:
    angle: float
    speed: float
    apparent: bool
    off_north: bool = False
    """The angle is a bearing, and not off the bow."""
    magnetic: bool = False


@dataclass(frozen=True, slots=True)
class VaneAngle:
    """An apparent wind angle that came with no speed."""

    angle: float


@dataclass(frozen=True, slots=True)
class Voltage:
    volts: float


@dataclass(frozen=True, slots=True)
class RudderAngle:
    angle: float


@dataclass(frozen=True, slots=True)
class Heel:
    angle: float
    """Makers differ on which side is positive."""


@dataclass(frozen=True, slots=True)
class Pitch:
    angle: float


@dataclass(frozen=True, slots=True)
class Depth:
    metres: float
    """It has the sounder's own offset in it, so it is the depth that its display shows."""


@dataclass(frozen=True, slots=True)
class Waypoint:
    """The waypoint that is active on the chart plotter."""

    name: str
    position: Position


Reading = (
    Clock
    | Calendar
    | Fix
    | GroundTrack
    | Heading
    | Variation
    | TurnRate
    | WaterSpeed
    | WindReading
    | VaneAngle
    | Voltage
    | RudderAngle
    | Heel
    | Pitch
    | Depth
    | Waypoint
)


class Samples(NamedTuple):
    """The input reader's result."""

    t: float
    dt: float
    readings: Sequence[Reading] = ()
    after_gap: bool = False
    """Input has been lost since the last tick, so nothing that the filters believe still holds."""
    reports: Sequence[Report] = ()
    """These tell of other vessels. They pass the choice among sources by."""


NAMES = {
    Clock: "time",
    Calendar: "date",
    Fix: "position",
    GroundTrack: "course",
    Heading: "heading",
    Variation: "variation",
    TurnRate: "rate_of_turn",
    WaterSpeed: "speed",
    WindReading: "wind",
    VaneAngle: "wind_angle",
    Voltage: "battery",
    RudderAngle: "rudder",
    Heel: "heel",
    Pitch: "pitch",
    Depth: "depth",
    Waypoint: "waypoint",
}
