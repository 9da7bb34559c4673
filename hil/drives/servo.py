"""A hobby servo on the rudder, behind either of two pulse generators."""

from abc import abstractmethod
from collections.abc import Collection

from hil.boat import Boat
from hil.drives.interface import Emulator
from policies.units import DEGREE, clamp

CENTRE_US = 1500.0
"""A pulse of this length centres the rudder."""
RUDDER_PER_US = 30 * DEGREE / 500
"""Each further microsecond of pulse turns the rudder this far to starboard."""
TIMEOUT_S = 0.6
SHORTEST_US = 992.0
"""As it leaves the factory, a Maestro raises a shorter target to this."""
LONGEST_US = 2000.0
"""As it leaves the factory, a Maestro lowers a longer target to this."""


class Servo(Emulator):
    AT_POWER_UP_US = 0.0

    def __init__(self, rate: float) -> None:
        self.microseconds = 0.0
        """The length of the pulse. At 0 the servo is limp, as when a voyage begins under hand."""
        self._rate = rate
        self._unread = b""
        self._quiet = 0.0
        """The seconds since the last valid command."""

    def step(self, dt: float, received: bytes, boat: Boat, faults: Collection[str]) -> bytes:
        if "drive-rebooted" in faults:
            self.microseconds, self._unread = self.AT_POWER_UP_US, b""
        deaf = "drive-silent" in faults or "drive-rebooted" in faults
        self._quiet += dt
        answer = b"" if deaf else self._receive(received)
        if self._quiet > TIMEOUT_S:
            self._time_out()
        self.holding = self.microseconds > 0
        if self.holding and "rudder-jammed" not in faults:
            self.move_toward((self.microseconds - CENTRE_US) * RUDDER_PER_US, self._rate * dt)
        return answer

    @abstractmethod
    def _receive(self, data: bytes) -> bytes: ...

    @abstractmethod
    def _time_out(self) -> None: ...


class Maestro(Servo):
    """A Pololu Maestro that has a serial timeout. Channel 0 has the rudder, centred at home.

    Power-up and every error send the channel home, even if it was off, and there it holds.
    """

    # The command bytes.
    SET_TARGET = 0x84
    GET_ERRORS = 0xA1

    # The bits of the error register.
    PROTOCOL_ERROR = 0x10
    TIMEOUT_ERROR = 0x20

    AT_POWER_UP_US = CENTRE_US
    second_us = second_home_us = 0.0
    """These are for channel 1. With a home of 0, it is set to turn off on an error."""
    _errors = 0

    def step(self, dt: float, received: bytes, boat: Boat, faults: Collection[str]) -> bytes:
        if "drive-rebooted" in faults:
            self.second_us = self.second_home_us
        return super().step(dt, received, boat, faults)

    def _receive(self, data: bytes) -> bytes:
        answer = b""
        for byte in data:
            if bool(byte & 0x80) == bool(self._unread):
                self._fail(self.PROTOCOL_ERROR)
                self._unread = b""
            if byte == self.GET_ERRORS:
                answer += self._errors.to_bytes(2, "little")
                self._errors, self._quiet = 0, 0.0
            elif byte == self.SET_TARGET or self._unread:
                self._unread += bytes([byte])
            if len(self._unread) == 4:
                _, channel, low, high = self._unread
                target = (high * 128 + low) / 4
                target = target and clamp(target, SHORTEST_US, LONGEST_US)
                if channel == 0:
                    self.microseconds = target
                elif channel == 1:
                    self.second_us = target
                self._unread, self._quiet = b"", 0.0
        return answer

    def _time_out(self) -> None:
        self._fail(self.TIMEOUT_ERROR)

    def _fail(self, error: int) -> None:
        self._errors |= error
        self.microseconds, self.second_us = CENTRE_US, self.second_home_us


class PwmKeeper(Servo):
    """Linux PWM as the pilot's core meets it: a line of nanoseconds in, an empty line back."""

    def __init__(self, rate: float, safe_us: float = CENTRE_US) -> None:
        super().__init__(rate)
        self._safe_us = safe_us

    def _receive(self, data: bytes) -> bytes:
        *lines, self._unread = (self._unread + data).split(b"\n")
        for line in lines:
            self.microseconds, self._quiet = int(line) / 1000, 0.0
        return b"\n" * len(lines)

    def _time_out(self) -> None:
        if self.microseconds:
            self.microseconds = self._safe_us
