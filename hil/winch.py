"""A sheet winch, or the servo of a wing, on the rudder's Maestro or on a device of its own."""

from collections.abc import Collection

from hil.boat import Boat
from hil.drives.interface import Emulator
from hil.drives.servo import Maestro, PwmKeeper
from hil.robot_settings import Winch as Settings
from hil.sail import HARD_IN, RIGHT_OUT
from policies.units import clamp

IN_US = 1000.0
OUT_US = 2000.0
WING_CENTRE_US = 1500.0
SLOW = 0.25
"""The `winch-slow` fault leaves it this share of its speed."""


class Winch:
    """With no pulses, a winch's gearing holds the sheet, and a wing swings to the wind.

    Until its first pulse the sail is well trimmed, as by whoever launched her.
    """

    def __init__(self, settings: Settings, rudders: Emulator) -> None:
        self.travelled = 0.0
        """It has moved this many times its whole travel."""
        self.moves = 0
        self._is_wing, self._rate = settings.rig == "wing", RIGHT_OUT / settings.travel_s
        self._moving, home = False, 0.0 if self._is_wing else OUT_US
        self.own_device: Maestro | PwmKeeper | None = None
        if settings.type == "pwm":
            self.own_device = PwmKeeper(0.0, home)
        elif settings.own_port or not isinstance(rudders, Maestro):
            self.own_device = Maestro(0.0)
        device = self.own_device or rudders
        assert isinstance(device, Maestro | PwmKeeper)
        self._device = device
        if isinstance(device, Maestro):
            device.second_home_us = home

    def step(self, dt: float, received: bytes, boat: Boat, faults: Collection[str]) -> bytes:
        """Takes and gives the bytes on its own line, if it has one."""
        answer, device = b"", self._device
        if self.own_device:
            deaf = ["drive-silent"] * ("sheet-silent" in faults)
            answer = self.own_device.step(dt, received, boat, deaf)
        pulse = device.second_us if isinstance(device, Maestro) else device.microseconds
        before = boat.best_sheet if boat.sheet is None else boat.sheet
        step, jammed = 0.0, "winch-jammed" in faults
        if pulse and not jammed:
            most = self._rate * dt * (SLOW if "winch-slow" in faults else 1.0)
            step = clamp(self._angle(pulse) - before, -most, most)
        if self._is_wing and boat.sheet is not None and not (pulse or jammed):
            boat.sheet = boat.apparent_angle
        elif pulse or jammed:
            boat.sheet = before + step
        moving = abs(step) > 1e-9
        self.travelled += abs(step) / RIGHT_OUT
        self.moves, self._moving = self.moves + (moving and not self._moving), moving
        return answer

    def _angle(self, pulse: float) -> float:
        if self._is_wing:
            return RIGHT_OUT * clamp((pulse - WING_CENTRE_US) / (OUT_US - WING_CENTRE_US), -1, 1)
        return HARD_IN + (RIGHT_OUT - HARD_IN) * clamp((pulse - IN_US) / (OUT_US - IN_US), 0, 1)
