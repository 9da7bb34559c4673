"""Position servos, which take a pulse width and give no feedback."""

import math
from abc import ABC, abstractmethod

from autopilot.config.drives import MaestroSettings, ServoSettings
from autopilot.frame.codes import Code
from autopilot.frame.drive import DriveOrder, DriveReport
from policies.units import DEGREE

SILENT_S = 1.5
FIRST_ANSWER_S = 5.0

_SET_TARGET = 0x84
_GET_ERRORS = 0xA1


def maestro_target(channel: int, microseconds: float | None) -> bytes:
    quarters = round(4 * (microseconds or 0))
    return bytes((_SET_TARGET, channel, quarters & 0x7F, quarters >> 7))


def maestro_command(channel: int, microseconds: float | None) -> bytes:
    """Sets a target, and asks for the errors."""
    return maestro_target(channel, microseconds) + bytes([_GET_ERRORS])


def pwm_line(microseconds: float | None) -> bytes:
    return b"%d\n" % round(1000 * (microseconds or 0))


class Answers:
    """Follows whether a device that is asked something in every tick still answers."""

    def __init__(self) -> None:
        self.overdue = False
        """Any silence is a fault. It is not until the device has had time to start."""
        self._started_at, self._heard_at = math.inf, -math.inf

    def hear(self, t: float, data: bytes) -> bool:
        """Says whether it has answered lately."""
        self._started_at = min(self._started_at, t)
        if data:
            self._heard_at = t
        self.overdue |= bool(data) or t - self._started_at > FIRST_ANSWER_S
        return t - self._heard_at <= SILENT_S


class ServoDrive(ABC):
    """The base of the servo drives, which turn a rudder angle into a pulse width.

    The device is asked for its errors every tick, which also shows that it is there.
    """

    def __init__(self, settings: ServoSettings) -> None:
        self.max_rudder = settings.max_rudder_deg * DEGREE
        self.max_rate = settings.max_rate_deg_s * DEGREE
        self._settings = settings
        self._rudder: float | None = None
        self._answers, self._engaged_at = Answers(), math.inf

    def hear(self, t: float, data: bytes) -> DriveReport:
        if not self._answers.hear(t, data):
            symptoms = {Code.DRIVE_SILENT: ""} if self._answers.overdue else {}
            return DriveReport(None, self.max_rate, False, symptoms)
        # Errors left over from before the pilot had the helm are read off and forgotten.
        error = self._error(data) if t - self._engaged_at > SILENT_S else None
        symptoms = {Code.DRIVE_ERROR: error} if error else {}
        return DriveReport(self._rudder, self.max_rate, True, symptoms, ordered=True)

    def command(self, t: float, order: DriveOrder | None) -> bytes:
        if order is None:
            self._rudder, self._engaged_at = None, math.inf
            return self._encode(None)
        self._engaged_at = min(self._engaged_at, t)
        self._rudder = (self._rudder or 0.0) if order.rudder is None else order.rudder
        settings = self._settings
        end = settings.starboard_us if self._rudder > 0 else settings.port_us
        share = min(abs(self._rudder) / self.max_rudder, 1.0)
        return self._encode(settings.centre_us + share * (end - settings.centre_us))

    @abstractmethod
    def _encode(self, microseconds: float | None) -> bytes:
        """Gives the bytes that set a pulse width. None stops the pulses."""

    @abstractmethod
    def _error(self, data: bytes) -> str | None: ...


class MaestroDrive(ServoDrive):
    """A Pololu Maestro, in its compact protocol.

    Any error sends the servo to its stored home, even from off, and silence is an error. So the
    servo is limp only while it is told so in every tick, and holds its home once the pilot stops.
    """

    def __init__(self, settings: MaestroSettings) -> None:
        super().__init__(settings)
        self._channel = settings.channel

    def _encode(self, microseconds: float | None) -> bytes:
        return maestro_command(self._channel, microseconds)

    def _error(self, data: bytes) -> str | None:
        # Replies have no framing, but a sound one is all zeros however it is cut.
        if not any(data):
            return None
        return f"The Maestro sent the servo home. Its error bits are {max(data):#04x}."


class PwmDrive(ServoDrive):
    """Linux PWM, through the daemon's keeper process: a line of nanoseconds, or 0, each tick.

    The keeper answers each with an empty line, or with the reason why it could not be set.
    """

    def _encode(self, microseconds: float | None) -> bytes:
        return pwm_line(microseconds)

    def _error(self, data: bytes) -> str | None:
        return data.strip().decode("ascii", "replace").partition("\n")[0][:200] or None
