"""The one interface that every drive has. A drive makes and reads bytes, and does no I/O."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol


@dataclass(frozen=True, slots=True)
class Motion:
    """How the boat is really going, for a drive that is given a heading to hold."""

    heading: float
    """In the same terms as the order's, and without the waves' part."""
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
    """True, and never so far from the present heading that the way to turn is in doubt."""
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
    symptoms: Mapping[str, str] = field(default_factory=dict)
    """Codes from the fault table, each with any detail."""
    volts: float | None = None
    amps: float | None = None


class Drive(Protocol):
    max_rudder: float
    max_rate: float

    def hear(self, t: float, data: bytes) -> DriveReport:
        """Called every tick, with whatever the device has sent."""

    def command(self, t: float, order: DriveOrder | None) -> bytes:
        """Called every tick. No order releases the rudder."""


class NoDrive:
    """Stands in on a boat where the pilot only advises."""

    max_rudder = max_rate = 0.0
    _REPORT = DriveReport(None, 0.0, ready=False)

    def hear(self, t: float, data: bytes) -> DriveReport:
        return self._REPORT

    def command(self, t: float, order: DriveOrder | None) -> bytes:
        return b""
