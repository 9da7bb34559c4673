"""Closes the position loop round a motor that takes only a speed, and checks its feedback."""

import math

from autopilot.drives.motor_model import (
    FIRST_RATE,
    LAG_S,
    MOVED,
    SLIGHT_BACKLASH_S,
    UP_TO_SPEED_S,
    useful_rate,
)
from autopilot.drives.motor_watch import FULL_DUTY, MotorWatch
from autopilot.frame.codes import Code
from policies.units import DEGREE, blend, clamp

START_BEYOND = 0.7 * DEGREE
"""The motor starts when the rudder is further than this from its target."""
STOP_WITHIN = 0.25 * DEGREE
"""A running motor stops when the rudder is this near its target."""
CLOSE_IN_S = 0.3
LEAST_DUTY = 0.2
"""The smallest duty that is sent. It clears the dead band of every output stage."""
SLOWEST_RATE = 1 * DEGREE
"""A measured rate of the rudder, per second, is taken to be at least this."""
FASTEST_RATE = 40 * DEGREE
"""A measured rate of the rudder, per second, is taken to be at most this."""
LEARN_RATE_S = 1.5

STALE_S = 0.45
"""The motor never steers on feedback older than this."""
SILENT_S = 2.0
WRONG_WAY = 4 * DEGREE
"""A rudder that goes this far against the motor shows that the motor is wired backwards."""
WRONG_WAY_ONCE_PROVED = 12 * DEGREE
"""This replaces `WRONG_WAY` once the rudder has been seen to follow the motor.

Movement the wrong way is then more likely to be the rudder falling across its backlash.
"""
JUMP = 6 * DEGREE
JUMPED_AFTER_S = 1.0


class PositionLoop:
    """Turns a target rudder angle into a motor duty, using the rudder's feedback.

    Angles and duty are positive to starboard.
    """

    def __init__(self, max_amps: float = math.inf) -> None:
        self.rate = FIRST_RATE
        """The rudder's rate at full duty, as it has been learnt."""
        self.duty = 0.0
        self._watch = MotorWatch(max_amps)
        self.model = self._watch.model
        self._angle = 0.0
        self._measured_at = self.heard_at = -math.inf
        self._running_for = self._wrong_way = 0.0
        self._in_control = False

    @property
    def useful_rate(self) -> float:
        model = self.model
        if (backlash := model.backlash or 0.0) <= SLIGHT_BACKLASH_S:
            return self.rate
        return useful_rate(min(self.rate, model.rate), backlash)

    @property
    def on_trial(self) -> bool:
        """The motor is on a test run, and has yet to bring the rudder back to where it was."""
        return self._watch.on_trial

    def angle(self, t: float) -> float | None:
        return self._angle if self._fresh(t) and not self._watch.doubts_feedback else None

    def symptom(self, t: float) -> Code | None:
        if t - self.heard_at > SILENT_S:
            return Code.RUDDER_SILENT
        if self.heard_at - self._measured_at > JUMPED_AFTER_S:
            return Code.RUDDER_JUMPED
        return verdict.value if (verdict := self._watch.verdict) else None

    def measure(self, t: float, angle: float) -> None:
        step, elapsed, watch = angle - self._angle, t - self._measured_at, self._watch
        gap, self.heard_at = t - self.heard_at, t
        # A rudder that is not held can be anywhere, and so can one whose sensor was out.
        if self._in_control and not watch.doubts_feedback and gap < SILENT_S:
            # Feedback that stuck for a moment catches up with what the motor did meanwhile.
            unseen = min(elapsed, STALE_S) + abs(watch.unseen) * (watch.unseen * step > 0)
            if abs(step) > JUMP + 2 * self.rate * unseen:
                return
            if self._running_for > UP_TO_SPEED_S and 0 < elapsed < STALE_S:
                self._learn(t, step, elapsed)
        self._angle, self._measured_at = angle, t
        watch.see(t, angle, self._in_control)

    def steer(
        self,
        t: float,
        dt: float,
        target: float | None,
        barred: float = 0.0,
        amps: float | None = None,
    ) -> float:
        """The duty that takes the rudder to a target, but not toward the sign of `barred`."""
        self._in_control = True
        duty = self._watch.overrule(t, self._fresh(t), barred)
        if duty is None:
            steerable = target is not None and self._fresh(t)
            duty = self._close_in(self._watch.reachable(t, target or 0.0)) if steerable else 0.0
            duty = 0.0 if duty * barred > 0 else duty
        self._running_for = self._running_for + dt if duty * self.duty > 0 else 0.0
        self._watch.note_run(dt, duty, self._running_for, amps)
        self.duty = duty
        return duty

    def halt(self) -> None:
        """Notes that the motor is not running, whatever was asked of it."""
        self.duty = self._running_for = 0.0
        self._in_control = False

    def stall(self) -> None:
        """Notes that the controller has cut the motor for overcurrent."""
        self._watch.note_trip()

    def release(self) -> None:
        """Clears every verdict in standby, so that the crew can try again."""
        self.halt()
        self._wrong_way = 0.0
        self._watch.release()

    def _fresh(self, t: float) -> bool:
        return t - self._measured_at < STALE_S

    def _close_in(self, target: float) -> float:
        watch, error = self._watch, target - self._angle
        # The feedback lags a moving rudder, but not one that its load or backlash holds still.
        if -LAG_S < watch.overdue(self.duty) < LAG_S + MOVED / watch.model.rate:
            error -= self.duty * self.rate * LAG_S
        running_on = error * self.duty > 0
        if abs(error) <= (STOP_WITHIN if running_on else START_BEYOND):
            return 0.0
        if self._in_backlash(error):
            return math.copysign(1.0, error)
        # A loaded rudder may not move on a small duty, so it rises until something does.
        wanted = abs(error) / (self.rate * CLOSE_IN_S) + max(watch.overdue(error), 0.0)
        return math.copysign(clamp(wanted, LEAST_DUTY, 1.0), error)

    def _in_backlash(self, way: float) -> bool:
        return self._watch.overdue(way) < -SLIGHT_BACKLASH_S

    def _learn(self, t: float, step: float, elapsed: float) -> None:
        onward = step * math.copysign(1.0, self.duty)
        self._wrong_way = max(self._wrong_way - onward, 0.0)
        if self._wrong_way > (WRONG_WAY_ONCE_PROVED if self._watch.model.known else WRONG_WAY):
            self._wrong_way = 0.0
            self._watch.note_reversed(t)
        if abs(self.duty) > FULL_DUTY and onward > 0 and not self._in_backlash(self.duty):
            seen = clamp(onward / elapsed, SLOWEST_RATE, FASTEST_RATE)
            self.rate += (seen - self.rate) * blend(elapsed, LEARN_RATE_S)
