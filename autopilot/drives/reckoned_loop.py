"""Takes the rudder to a target by its reckoned angle, and keeps the motor off the end stops."""

import math

from autopilot.drives.end_stops import EndStops
from autopilot.drives.motor_model import FIRST_RATE, useful_rate
from autopilot.drives.pypilot_wire import Ramp
from autopilot.frame.codes import Code
from autopilot.frame.drive import MotorRun, Reckoning
from policies.units import DEGREE, clamp

START_BEYOND = 0.9 * DEGREE
"""The motor starts when the rudder is further than this from its target."""
IN_HAND = 1.0
"""The rudder is kept within its limit by this many standard deviations of the angle's scale."""


class ReckonedLoop:
    """Runs the motor at full duty or not at all, since a load makes a slow one hard to reckon.

    Angles, duty and effort are positive to starboard.
    """

    def __init__(self, max_rudder: float) -> None:
        self.rate = self.useful_rate = FIRST_RATE
        self._max_rudder, self._stops, self._ramp = max_rudder, EndStops(), Ramp()
        self._duty = self._effort = self._angle = 0.0
        self._held = self._stopped = self._reversed = False

    def symptom(self, t: float) -> Code | None:
        if self._reversed:
            return Code.RUDDER_REVERSED
        return Code.DRIVE_OVERCURRENT if self._stops.jammed(t) else None

    def report(self, rate: float | None, backlash: float | None) -> MotorRun:
        """Hands over what the motor has done since the last report, with what is known of it."""
        run = MotorRun(self._held, self._effort, self._stopped, rate, backlash)
        self._effort, self._stopped = 0.0, False
        return run

    def steer(
        self, t: float, target: float | None, now: Reckoning | None, barred: float, amps: float
    ) -> float:
        """Gives the duty for this tick, which is never toward the sign of `barred`."""
        self._held, stops, duty = True, self._stops, 0.0
        if barred * self._ramp.output > 0:
            self._effort, self._stopped = 0.0, True
            self._ramp.cut()
        if now:
            self.rate, self._reversed, self._angle = now.rate, now.reversed, now.angle
            self.useful_rate = useful_rate(now.rate, now.backlash)
            whole_travel = 2 * self._max_rudder / now.rate + now.backlash
            if stops.has_stalled(t, amps, now, whole_travel):
                self._meet_stop(t)
            if target is not None and not now.reversed:
                duty = self._close_in(target, now)
        if duty * barred > 0 or stops.bars(t, duty, self._ramp.coasting):
            duty = 0.0
        self._duty, self._effort = duty, self._ramp.run(duty)
        stops.note_run(t, self._effort)
        return duty

    def stall(self, t: float) -> None:
        """Notes that the controller has cut the motor for overcurrent."""
        if self._ramp.output:
            self._meet_stop(t)
        self.pause()

    def pause(self) -> None:
        """Notes that the motor is not running, though the clutch is in."""
        self._duty = 0.0
        self._ramp.cut()

    def halt(self) -> None:
        """Notes that the clutch may be out, so that the rudder may be anywhere."""
        self.pause()
        self._held = False

    def release(self) -> None:
        self.halt()
        self._reversed = False
        self._stops.release()

    def _meet_stop(self, t: float) -> None:
        way = math.copysign(1.0, self._ramp.output)
        self._stops.note_stop(t, self._stops.side_met(way, self._angle))
        self._stopped = True
        self._ramp.cut()

    def _close_in(self, target: float, now: Reckoning) -> float:
        most = self._max_rudder / (1 + IN_HAND * now.scale_sd)
        error = clamp(target, -most, most) - now.angle
        way = math.copysign(1.0, error)
        if way != self._duty and abs(error) < START_BEYOND:
            return 0.0
        to_run = abs(error) / now.rate + now.backlash / 2 - way * now.lead
        # It runs for another tick if that leaves the rudder nearer its target than stopping now.
        return way if 2 * to_run > way * (self._ramp.coasting + self._ramp.one_more(way)) else 0.0
