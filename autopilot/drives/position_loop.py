"""Closes the position loop round a motor that takes only a speed, and doubts its feedback."""

import math

from policies.units import DEGREE, blend, clamp

START_BEYOND, STOP_WITHIN = 0.7 * DEGREE, 0.25 * DEGREE
LAG_S = 0.2
"""From a command to the feedback that shows it: a tick each way, and the motor's ramp."""
CLOSE_IN_S = 0.3
LEAST_DUTY = 0.2
"""Clears the dead band of every output stage."""
FIRST_RATE, SLOWEST_RATE, FASTEST_RATE = 5 * DEGREE, 1 * DEGREE, 40 * DEGREE
UP_TO_SPEED_S, LEARN_RATE_S = 0.45, 1.5

STALE_S = 0.45
"""The motor never runs on feedback older than this."""
SILENT_S = 2.0
MOVED = 0.4 * DEGREE
FROZEN_AFTER_S = 2.0
"""Of running at full speed, or the equal of that, without the feedback moving."""
WRONG_WAY = 4 * DEGREE
JUMP = 6 * DEGREE
JUMPED_AFTER_S = 1.0


class PositionLoop:
    """Angles and duty are positive to starboard."""

    def __init__(self) -> None:
        self.rate = FIRST_RATE
        """At full duty, as learnt."""
        self.duty = 0.0
        self._angle = self._still_at = 0.0
        self._measured_at = self._heard_at = -math.inf
        self._running_for = self._blind = self._wrong_way = 0.0
        self._frozen = self._reversed = False
        self._in_control = False

    def angle(self, t: float) -> float | None:
        return self._angle if t - self._measured_at < STALE_S and not self._frozen else None

    def symptom(self, t: float) -> str | None:
        if t - self._heard_at > SILENT_S:
            return "rudder-silent"
        if self._frozen and self.duty:
            return None
        if self._heard_at - self._measured_at > JUMPED_AFTER_S:
            return "rudder-jumped"
        return "rudder-reversed" if self._reversed else "rudder-frozen" if self._frozen else None

    def measure(self, t: float, angle: float) -> None:
        step, elapsed = angle - self._angle, t - self._measured_at
        gap, self._heard_at = t - self._heard_at, t
        # A rudder that is not held can be anywhere, and so can one whose sensor was out.
        if self._in_control and not self._frozen and gap < SILENT_S:
            # Feedback that stuck for a moment catches up with what the motor did meanwhile.
            unseen = min(elapsed, STALE_S) + abs(self._blind) * (self._blind * step > 0)
            if abs(step) > JUMP + 2 * self.rate * unseen:
                return
            if self._running_for > UP_TO_SPEED_S and 0 < elapsed < STALE_S:
                self._learn(step, elapsed)
        self._angle, self._measured_at = angle, t
        if abs(angle - self._still_at) > MOVED:
            self._still_at, self._blind, self._frozen = angle, 0.0, False

    def steer(self, t: float, dt: float, target: float | None, barred: float = 0.0) -> float:
        """The duty that takes the rudder to a target, but not toward the sign of `barred`."""
        angle, duty = self.angle(t), 0.0
        self._in_control = True
        if self._frozen and abs(self._blind) > dt:
            # The rudder has run on unseen. Running back as long leaves it where it was last known.
            duty = -math.copysign(1.0, self._blind)
        elif target is not None and angle is not None and not self._reversed:
            error = target - angle - self.duty * self.rate * LAG_S
            running_on = error * self.duty > 0
            if abs(error) > (STOP_WITHIN if running_on else START_BEYOND) and error * barred <= 0:
                # A loaded rudder may not move on a small duty, so it rises until something does.
                wanted = abs(error) / (self.rate * CLOSE_IN_S) + abs(self._blind) / 2
                duty = math.copysign(clamp(wanted, LEAST_DUTY, 1.0), error)
        self._running_for = self._running_for + dt if duty * self.duty > 0 else 0.0
        self._blind += duty * dt
        self._frozen |= abs(self._blind) > FROZEN_AFTER_S
        self.duty = duty
        return duty

    def halt(self) -> None:
        """The motor is not running, whatever was asked of it."""
        self.duty = self._running_for = 0.0
        self._in_control = False

    def stall(self) -> None:
        """The motor could not turn, so the feedback was right to stand still."""
        self._blind, self._frozen = 0.0, False

    def release(self) -> None:
        """Standby clears every verdict, so that the crew can try again."""
        self.halt()
        self._blind = self._wrong_way = 0.0
        self._frozen = self._reversed = False

    def _learn(self, step: float, elapsed: float) -> None:
        onward = step * math.copysign(1.0, self.duty)
        self._wrong_way = max(self._wrong_way - onward, 0.0)
        self._reversed |= self._wrong_way > WRONG_WAY
        if abs(self.duty) > 0.9 and onward > 0:
            seen = clamp(onward / elapsed, SLOWEST_RATE, FASTEST_RATE)
            self.rate += (seen - self.rate) * blend(elapsed, LEARN_RATE_S)
