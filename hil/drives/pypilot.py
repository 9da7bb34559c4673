"""Emulates the pypilot motor controller, quirks included, with a motor and a rudder sensor."""

from collections.abc import Collection
from functools import lru_cache
from itertools import cycle
from random import Random

from hil.boat import Boat
from hil.drive_settings import Drive
from hil.drives.interface import Emulator
from hil.drives.motor import FULL_LOAD_SPEED, Motor
from policies.units import DEGREE, clamp

# The codes of the frames that the controller takes.
COMMAND = 0xC7
DISENGAGE = 0x68
RESET = 0xE7
MAX_CURRENT = 0x1E
RUDDER_MIN = 0x2B
RUDDER_MAX = 0x4D
MAX_SLEW = 0x71

# The bits of the flags that it reports.
SYNC = 0x1
OVERTEMP = 0x2
OVERCURRENT = 0x4
ENGAGED = 0x8
PORT_PIN = 0x20
STARBOARD_PIN = 0x40
BAD_VOLTAGE = 0x80
MIN_RUDDER = 0x100
MAX_RUDDER = 0x200
REBOOTED = 0x8000

REPORTS = {"F": 0x8F, "C": 0x1C, "R": 0xA7, "V": 0xB3, "T": 0xF9}
ROTA = "FCRVCRTCR" + "FCRVCRCR" * 3 + "CR"

TICK_S = 0.02
LETS_GO_AFTER_S = 0.6
"""The controller disengages after this long with no command."""
RESTARTS_AFTER_S = 5.0
"""The controller reboots after this long with no bytes at all."""
BOOT_S = 0.5
"""A reboot takes this long."""
STOP = 1000
"""This command stops the motor. Commands run from 0, full to starboard, to twice this."""
DEAD_BAND = 100
"""A command within this much of `STOP` does not turn the motor."""
NO_SENSOR = 65535
FALSE_READINGS = (53568, 0)
"""When the sensor's wire breaks, these readings come before `NO_SENSOR`."""
SENSOR_SCALE_DEG = 100.0
"""The sensor's full range of readings spans this much rudder."""
SENSOR_NOISE = 30.0
"""The sensor's noise has this standard deviation, in counts."""
SENSOR_JUMP_DEG = 22.0
"""The `rudder-jumped` fault moves the reading this far to port."""
SWITCH_BEFORE_STOP_DEG = 2.0


@lru_cache(maxsize=4096)
def frame(code: int, value: int) -> bytes:
    body = bytes([code]) + value.to_bytes(2, "little")
    register = int.from_bytes(body, "big") << 8 ^ 0xFF << 24
    for bit in range(31, 7, -1):
        if register >> bit & 1:
            register ^= 0x131 << bit - 8
    return body + bytes([register])


class MotorController(Emulator):
    def __init__(self, rate: float, random: Random, motor: Drive | None = None) -> None:
        self._fitted = motor or Drive()
        self.motor, self._random = Motor(rate, self._fitted), random
        self._sensed, self._quiet = 32736, 0.0
        self._false_readings = list(FALSE_READINGS)
        self._boot()
        self._booting = 0.0

    def step(self, dt: float, received: bytes, boat: Boat | None, faults: Collection[str]) -> bytes:
        """Runs the controller for a step. With no boat, the rudder is loaded as it is at speed."""
        cut = "drive-silent" in faults
        self._quiet = 0.0 if received and not cut else self._quiet + dt
        if "drive-rebooted" in faults or self._quiet > RESTARTS_AFTER_S:
            self._boot()
        self._booting -= dt
        if self._booting > 0:
            return b""
        self._sense(faults)
        if not cut:
            self._receive(received)
        for _ in range(round(dt / TICK_S)):
            self._run_motor(boat.speed if boat else FULL_LOAD_SPEED, "rudder-jammed" in faults)
        self.holding = bool(self.flags & ENGAGED)
        return self._report(faults)

    def _boot(self) -> None:
        self.flags, self.holding = REBOOTED, False
        self.settings = {
            MAX_CURRENT: 2000,
            RUDDER_MIN: 0,
            RUDDER_MAX: 65535,
            MAX_SLEW: 75 << 8 | 50,
        }
        self.output = self._target = STOP
        self._window, self._good, self._credits = b"", 0, 0
        self._since_command = self._quiet = self.motor.amps = 0.0
        self._booting = BOOT_S
        self._rota = cycle(ROTA)

    def _receive(self, data: bytes) -> None:
        window = self._window + data
        while len(window) >= 4:
            code, value = window[0], window[1] | window[2] << 8
            if frame(code, value) != window[:4]:
                window, self._good = window[1:], 0
                self.flags &= ~SYNC
                self._stop()
                continue
            window, self._good = window[4:], self._good + 1
            if self._good >= 3:
                self.flags |= SYNC
                self._obey(code, value)
        self._window = window

    def _obey(self, code: int, value: int) -> None:
        if code in (COMMAND, DISENGAGE):
            self._credits = min(self._credits + 1, 3)
        if code == COMMAND:
            self._since_command = 0.0
            if value > 2 * STOP or self.flags & (OVERTEMP | OVERCURRENT | BAD_VOLTAGE):
                return
            if self._blocked(value):
                self._stop()
            else:
                self._target = value
                self.flags |= ENGAGED
        elif code == DISENGAGE:
            self._release()
        elif code == RESET:
            self.flags &= ~OVERCURRENT
        else:
            self.settings[code] = value

    def _blocked(self, value: int) -> bool:
        limits = MAX_RUDDER | PORT_PIN if value > STOP else MIN_RUDDER | STARBOARD_PIN
        return value != STOP and bool(self.flags & limits)

    def _amps(self) -> int:
        return round(self.motor.amps * 100) if self._fitted.current_sensor else 0

    def _read_switches(self) -> None:
        closed = abs(self.rudder) > (self._fitted.end_stop_deg - SWITCH_BEFORE_STOP_DEG) * DEGREE
        self.flags &= ~(PORT_PIN | STARBOARD_PIN)
        self.flags |= closed * (STARBOARD_PIN if self.rudder > 0 else PORT_PIN)
        if self._blocked(self.output):
            self._stop()

    def _stop(self) -> None:
        self.output = self._target = STOP

    def _release(self) -> None:
        self._stop()
        self.flags &= ~ENGAGED

    def _sense(self, faults: Collection[str]) -> None:
        self.flags &= ~(OVERTEMP | BAD_VOLTAGE | MIN_RUDDER | MAX_RUDDER)
        self.flags |= OVERTEMP * ("drive-overheated" in faults)
        self.flags |= BAD_VOLTAGE * ("drive-voltage" in faults)
        if self.flags & (OVERTEMP | BAD_VOLTAGE):
            self._release()
        if not self._fitted.rudder_sensor:
            self._sensed = NO_SENSOR
            return
        if "rudder-silent" in faults:
            self._sensed = self._false_readings.pop(0) if self._false_readings else NO_SENSOR
            return
        self._false_readings = list(FALSE_READINGS)
        if "rudder-frozen" not in faults:
            to_port = -self.rudder / DEGREE + SENSOR_JUMP_DEG * ("rudder-jumped" in faults)
            raw = (to_port / SENSOR_SCALE_DEG + 0.5) * 65472 + self._random.gauss(0, SENSOR_NOISE)
            self._sensed = round(clamp(raw, 0, 65472))
        low, high = self.settings[RUDDER_MIN], self.settings[RUDDER_MAX]
        sense = 1 if low < high else -1
        self.flags |= MIN_RUDDER * (sense * (self._sensed - low) < 0)
        self.flags |= MAX_RUDDER * (sense * (self._sensed - high) > 0)
        if self._blocked(self.output):
            self._stop()

    def _run_motor(self, speed: float, jammed: bool) -> None:
        self._since_command += TICK_S
        if self._since_command > LETS_GO_AFTER_S:
            self._release()
        if change := self._target - self.output:
            slowing = change * (self.output - STOP) < 0
            step = clamp(self.settings[MAX_SLEW] >> 8 * slowing & 0xFF, 1, 250)
            self.output += round(clamp(change, -step, step))
        duty = clamp((abs(self.output - STOP) - DEAD_BAND) / (STOP - 2 * DEAD_BAND), 0.0, 1.0)
        to_starboard = -duty if self.output > STOP else duty
        self.rudder = self.motor.run(TICK_S, to_starboard, self.rudder, speed, jammed)
        if self._fitted.end_switches:
            self._read_switches()
        if self._fitted.current_sensor and self.motor.amps * 100 >= self.settings[MAX_CURRENT]:
            self.flags |= OVERCURRENT
            self._stop()

    def _report(self, faults: Collection[str]) -> bytes:
        if not self._credits:
            return b""
        values = {
            "C": self._amps(),
            "R": self._sensed,
            "V": 850 if "drive-voltage" in faults else 1260,
            "T": 8000 if "drive-overheated" in faults else 2500,
        }
        frames = []
        while self._credits:
            slot = next(self._rota)
            frames.append(frame(REPORTS[slot], values.get(slot, self.flags)))
            self._credits -= slot == "C"
            if slot == "F":
                self.flags &= ~REBOOTED
        return b"".join(frames)
