"""The one interface that every drive has. A drive makes and reads bytes, and does no I/O."""

from typing import Protocol

from autopilot.frame.drive import DriveOrder, DriveReport


class Drive(Protocol):
    max_rudder: float
    max_rate: float

    def hear(self, t: float, data: bytes) -> DriveReport:
        """Takes whatever the device has sent. It is called in every tick."""

    def command(self, t: float, order: DriveOrder | None) -> bytes:
        """Gives the bytes to send in this tick. With no order, they release the rudder."""


class NoDrive:
    """Stands in on a boat where the pilot only advises."""

    max_rudder = max_rate = 0.0
    _REPORT = DriveReport(None, 0.0, ready=False)

    def hear(self, t: float, data: bytes) -> DriveReport:
        return self._REPORT

    def command(self, t: float, order: DriveOrder | None) -> bytes:
        return b""
