"""What a drive is told, and what it reports."""

from dataclasses import dataclass, field
from typing import NamedTuple

from autopilot.frame.codes import Symptoms


@dataclass(frozen=True, slots=True)
class Motion:
    """How the boat is really going, for a drive that is given a heading to hold."""

    heading: float
    """It is in the same terms as the order's, and leaves out the waves' part."""
    drift: float | None
    """The course over the ground less the heading. None if it is unknown, or the boat is slow."""
    answers_helm: bool
    """She has steerage way, as far as is known."""


class MotorRun(NamedTuple):
    """What a motor with no working rudder sensor did in one tick.

    Running is counted in effort, which is seconds at full duty, positive to starboard.
    """

    held: bool
    """The clutch is in, so nothing but the motor moves the rudder."""
    effort: float = 0.0
    stopped: bool = False
    """It has met an end stop."""
    rate: float | None = None
    """This and the backlash are given if the boat file or a sensor has told of them."""
    backlash: float | None = None


class Reckoning(NamedTuple):
    """Where a rudder that has no sensor is believed to be, and how its motor moves it."""

    angle: float
    sd: float
    scale_sd: float
    """Every reckoned angle may be out by this share of itself."""
    rate: float
    backlash: float
    """This much effort is lost when the motor reverses."""
    lead: float
    """The linkage is this much effort to starboard of the middle of its play."""
    reversed: bool = False
    """The boat turns against the motor."""
    answer_sd: float = 0.0
    """How hard she turns for a second of running may be out by this share."""


@dataclass(frozen=True, slots=True)
class DriveOrder:
    """Keep control of the rudder. Each drive takes what it can use."""

    rudder: float | None
    """None holds the rudder where it is."""
    heading: float | None
    """It is true, and never so far from the present heading that the way to turn is in doubt."""
    variation: float | None
    motion: Motion | None = None
    turn: float = 0.0
    """How far the boat has still to turn to starboard."""
    reckoning: Reckoning | None = None


@dataclass(frozen=True, slots=True)
class DriveReport:
    rudder: float | None
    rate: float
    """How fast the rudder can be moved."""
    ready: bool
    symptoms: Symptoms = field(default_factory=dict)
    volts: float | None = None
    amps: float | None = None
    run: MotorRun | None = None
    """This takes the place of `rudder` where there is no working sensor."""
    ordered: bool = False
    """`rudder` is what a servo was told, and has not been measured."""
