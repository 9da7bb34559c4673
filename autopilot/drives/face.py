"""The one interface that every drive has. A drive makes and reads bytes, and does no I/O."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol


@dataclass(frozen=True, slots=True)
class DriveOrder:
    """Keep control of the rudder. Each drive takes what it can use."""

    rudder: float | None
    """None holds the rudder where it is."""
    heading: float | None
    """True, and never so far from the present heading that the way to turn is in doubt."""
    variation: float | None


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
