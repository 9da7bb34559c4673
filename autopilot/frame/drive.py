"""What a drive is told, and what it reports."""

from dataclasses import dataclass, field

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


@dataclass(frozen=True, slots=True)
class DriveReport:
    rudder: float | None
    rate: float
    """How fast the rudder can be moved."""
    ready: bool
    symptoms: Symptoms = field(default_factory=dict)
    volts: float | None = None
    amps: float | None = None
