"""The frames of the pypilot motor controller: a code, a 16-bit value and a CRC."""

from enum import IntEnum
from functools import cache

from policies.units import clamp

STOP = 1000
"""The command for no motion. Above it is to port, up to 2000; below it to starboard, down to 0."""
RESYNC = b"\xff" * 4
"""These bytes fail the CRC at every offset, so the controller seeks the frame boundary anew."""
FULL_SCALE = 65472
VALID_FEEDBACK = range(2048, 64449)
"""The controller lets readings outside this through before it notices a broken wire."""
SPEED_UP = 71
"""The controller is told to move its output this far toward a command in each of its steps."""
SLOW_DOWN = 86
"""This takes its place while the output is falling."""
STEP_S = 0.02
STEPS_IN_A_TICK = 5
DEAD_BAND = 100
"""The output stage gives nothing this near `STOP`, and is fully on this near either end."""


class Code(IntEnum):
    COMMAND = 0xC7
    DISENGAGE = 0x68
    RESET = 0xE7
    MAX_CURRENT = 0x1E
    MAX_CONTROLLER_TEMP = 0xA4
    MAX_MOTOR_TEMP = 0x5A
    RUDDER_MIN = 0x2B
    RUDDER_MAX = 0x4D
    MAX_SLEW = 0x71
    CLUTCH = 0x36
    # From the controller.
    CURRENT = 0x1C
    VOLTAGE = 0xB3
    RUDDER = 0xA7
    FLAGS = 0x8F


class Flag(IntEnum):
    """The bits of the status word. An IntFlag's operators would take a twentieth of the tick."""

    SYNC = 0x0001
    OVERTEMP = 0x0002
    OVERCURRENT = 0x0004
    ENGAGED = 0x0008
    PORT_PIN = 0x0020
    STARBOARD_PIN = 0x0040
    BAD_VOLTAGE = 0x0080
    MIN_RUDDER = 0x0100
    MAX_RUDDER = 0x0200
    REBOOTED = 0x8000


def _divide(byte: int) -> int:
    for _ in range(8):
        byte = (byte << 1 ^ 0x31 if byte & 0x80 else byte << 1) & 0xFF
    return byte


_REMAINDERS = bytes(map(_divide, range(256)))


def crc(data: bytes) -> int:
    """Computes the CRC-8 with polynomial 0x31, starting from 0xFF, most significant bit first."""
    remainder = 0xFF
    for byte in data:
        remainder = _REMAINDERS[remainder ^ byte]
    return remainder


def frame(code: Code, value: int = 0) -> bytes:
    body = bytes((code, value & 0xFF, value >> 8))
    return body + bytes((crc(body),))


class Ramp:
    """Follows the controller's output, to tell how much running each tick's command is worth.

    Running is counted in effort, which is seconds at full duty, signed like the duty.
    """

    def __init__(self) -> None:
        self.output = 0

    def run(self, duty: float) -> float:
        self.output, effort = _tick(self.output, round(duty * STOP))
        return effort

    def cut(self) -> None:
        """A fault or a limit switch stops the motor with no ramp."""
        self.output = 0

    @property
    def coasting(self) -> float:
        """This much effort is still to come if the motor is stopped now."""
        return _coasting(self.output)

    def one_more(self, duty: float) -> float:
        """Gives the effort that is still to come if it is stopped after one more tick."""
        output, effort = _tick(self.output, round(duty * STOP))
        return effort + _coasting(output)


@cache
def _tick(output: int, command: int) -> tuple[int, float]:
    effort = 0.0
    for _ in range(STEPS_IN_A_TICK):
        step = SLOW_DOWN if (command - output) * output < 0 else SPEED_UP
        output += round(clamp(command - output, -step, step))
        duty = clamp((abs(output) - DEAD_BAND) / (STOP - 2 * DEAD_BAND), 0.0, 1.0)
        effort += STEP_S * (duty if output > 0 else -duty)
    return output, effort


def _coasting(output: int) -> float:
    output, effort = _tick(output, 0)
    return effort + _coasting(output) if output else effort


class Deframer:
    """Cuts the controller's bytes into frames.

    There is no start marker, so a frame counts only after two good ones in a row.
    """

    def __init__(self) -> None:
        self._unread = b""
        self._good = 0

    def feed(self, data: bytes) -> list[tuple[int, int]]:
        data, at, frames = self._unread + data, 0, []
        while at + 4 <= len(data):
            if crc(data[at : at + 3]) != data[at + 3]:
                at, self._good = at + 1, 0
                continue
            if self._good >= 2:
                frames.append((data[at], data[at + 1] | data[at + 2] << 8))
            at, self._good = at + 4, self._good + 1
        self._unread = data[at:]
        return frames
