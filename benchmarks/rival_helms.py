"""Steering laws to measure the pilot's against, on the same instruments and the same drive."""

import math
from typing import NamedTuple

from autopilot.config.drives import PypilotSettings
from autopilot.drives.pypilot import SLEW, PypilotDrive
from autopilot.drives.pypilot_wire import STOP, Code, frame
from autopilot.frame.drive import DriveOrder
from hil.sentences import Reader
from hil.world import STEP_S
from policies.units import DEGREE, blend, clamp, wrap

MOST_RUDDER = 25 * DEGREE


class Compass:
    def __init__(self, heading: float) -> None:
        self.heading, self.rate = heading, 0.0
        self._reader = Reader()

    def hear(self, nmea: bytes) -> None:
        for kind, first, *_ in self._reader.feed(nmea):
            if kind == "HDG":
                self.heading = float(first) * DEGREE
            elif kind == "ROT":
                self.rate = float(first) * DEGREE / 60


class Gains(NamedTuple):
    proportion: float
    derivative_s: float
    smoothing_s: float
    """The time constant of a first-order filter on the whole order."""
    integral_s: float


class Pid:
    """A PID law that orders a rudder angle through the pilot's own driver, with its dead band."""

    def __init__(self, gains: Gains, course: float, rudder: float) -> None:
        self._gains, self._course, self._compass = gains, course, Compass(course)
        self._drive = PypilotDrive(PypilotSettings(type="pypilot", port="drive"))
        self._helm = self._order = rudder

    def tick(self, t: float, nmea: bytes, drive: bytes) -> bytes:
        proportion, derivative_s, smoothing_s, integral_s = self._gains
        self._compass.hear(nmea)
        self._drive.hear(t, drive)
        error = wrap(self._course - self._compass.heading)
        self._helm += proportion * error * STEP_S / integral_s
        self._helm = clamp(self._helm, -MOST_RUDDER, MOST_RUDDER)
        wanted = self._helm + proportion * (error - derivative_s * self._compass.rate)
        wanted = clamp(wanted, -MOST_RUDDER, MOST_RUDDER)
        self._order += (wanted - self._order) * blend(STEP_S, smoothing_s)
        return self._drive.command(t, DriveOrder(self._order, None, None))


class Stock:
    """pypilot's basic law at its default gains, which gives a motor speed at 20 Hz.

    Unmet demand adds up until it is worth a pulse at full speed, and the motor keeps to each
    state for a period at least.
    """

    P = 0.003
    """This is the gain on the heading error, in degrees."""
    PR = 0.005
    """This is the gain on the square root of the heading error."""
    D = 0.09
    """This is the gain on the rate of turn."""
    DD = 0.075
    """This is the gain on the angular acceleration."""
    SAMPLE_S = 0.05
    """The law runs this often."""
    PERIOD_S = 0.4
    """The motor keeps to each state for at least this long."""

    def __init__(self, course: float) -> None:
        self._course, self._compass = course, Compass(course)
        self._error = self._rate = self._acceleration = self._last_rate = 0.0
        self._demand = self._to_port = self._held_for = 0.0

    def tick(self, t: float, nmea: bytes, drive: bytes) -> bytes:
        self._compass.hear(nmea)
        rate = self._compass.rate / DEGREE
        acceleration, self._last_rate = (rate - self._last_rate) / STEP_S, rate
        error = clamp(wrap(self._compass.heading - self._course) / DEGREE, -30, 30)
        for _ in range(round(STEP_S / self.SAMPLE_S)):
            self._error += 0.2 * (error - self._error)
            self._rate += 0.2 * (rate - self._rate)
            self._acceleration += 0.1 * (acceleration - self._acceleration)
            root = math.copysign(math.sqrt(abs(self._error)), self._error)
            steady = self.P * self._error + self.PR * root
            self._pulse(steady + self.D * self._rate + self.DD * self._acceleration)
        return frame(Code.MAX_SLEW, SLEW) + frame(Code.COMMAND, round(STOP * (1 + self._to_port)))

    def _pulse(self, speed: float) -> None:
        most = 1.5 * self.PERIOD_S
        self._demand = clamp(self._demand + (speed - self._to_port) * self.SAMPLE_S, -most, most)
        self._held_for += self.SAMPLE_S
        wanted = math.copysign(abs(self._demand) > self.PERIOD_S / 1.5, self._demand)
        if wanted != self._to_port and self._held_for >= self.PERIOD_S:
            self._to_port, self._held_for = wanted, 0.0
