"""The pypilot motor controller.

It takes a motor speed, answers only when spoken to, forgets its limits whenever it restarts, and
lets go of the rudder 0.6 s after the last command. So every tick sends one command and one
setting. The setting also keeps a repeated command from passing the CRC at a wrong offset.
"""

import math

from autopilot.config.drives import PypilotSettings
from autopilot.drives.failed_sensor import FAILURES, FailedSensor
from autopilot.drives.position_loop import PositionLoop
from autopilot.drives.pypilot_wire import (
    FULL_SCALE,
    RESYNC,
    SLOW_DOWN,
    SPEED_UP,
    STOP,
    VALID_FEEDBACK,
    Code,
    Deframer,
    Flag,
    frame,
)
from autopilot.drives.reckoned_loop import ReckonedLoop
from autopilot.frame.codes import Code as FaultCode
from autopilot.frame.drive import DriveOrder, DriveReport
from autopilot.messages import TICK_S
from policies.units import DEGREE, clamp

SILENT_S = 1.5
FIRST_ANSWER_S = 5.0
"""Opening a USB port restarts the controller, which takes a few seconds."""
RELEASED_S = 2.0
LETS_GO_S = 0.55
"""A controller that has said nothing for this long has restarted, or has let go by itself."""
TAKES_HOLD_S = 0.5
"""A controller that has let go holds the rudder again within this time of answering."""
END_STOP_MARGIN_DEG = 3.0
"""The controller's own limits lie this far outside the pilot's, as a backstop."""
ONE_STROKE_TURN = 40 * DEGREE
"""With this far to turn the rudder goes over in one stroke, so its backlash hardly slows it."""
SLEW = SPEED_UP | SLOW_DOWN << 8
CLUTCH_FULL_WITH_BRAKE = 254 | 1 << 8

FIRST_RESET_WAIT_S = 1.0
"""The first wait between overcurrent resets. It then doubles, since a jammed motor must cool."""
LONGEST_RESET_WAIT_S = 8.0
"""The wait between resets grows no longer than this, since a freed motor must soon steer."""
TRIP_CLEARS_S = 2.0
"""A trip that lasts longer than this was not just the motor finding an end stop."""
BARRED_FOR_S = 3.0
"""After a stall, the motor may not run in the same direction for this long."""
BACKED_OFF = 3 * DEGREE
"""The stalled direction is allowed again sooner if the rudder has come back this far."""
_STOPS = Flag.OVERTEMP | Flag.BAD_VOLTAGE | Flag.OVERCURRENT
_FLAGGED = {
    Flag.OVERTEMP: FaultCode.DRIVE_OVERHEATED,
    Flag.BAD_VOLTAGE: FaultCode.DRIVE_VOLTAGE,
    Flag.OVERCURRENT: FaultCode.DRIVE_OVERCURRENT,
}
_DETAILS = {
    FaultCode.DRIVE_OVERCURRENT: "It cannot move the rudder, though it is within `max_current_a`."
}


class PypilotDrive:
    """A drive that speaks the controller's protocol, and runs the position loop for its motor.

    With no rudder sensor, or while it has failed, the loop is closed on the reckoned angle.
    """

    def __init__(self, settings: PypilotSettings) -> None:
        self.max_rudder = settings.max_rudder_deg * DEGREE
        self.max_rate = settings.max_rate_deg_s * DEGREE
        self._settings = settings
        self._to_port = -1 if settings.reverse_motor else 1
        self._deframer, self._loop = Deframer(), PositionLoop(settings.max_current_a)
        self._reckoned = ReckonedLoop(self.max_rudder)
        self._reckoned_angle: float | None = None
        self._failed: FailedSensor | None = None
        self._rota = self._limits()
        self._flags = 0
        self._volts: float | None = None
        self._amps: float | None = None
        self._ticks = 0
        self._started_at = self._tripped_at = math.inf
        self._flags_at = self._held_at = self._answered_at = self._loose_until = -math.inf
        self._configured = self._engaged = self._feedback_valid = False
        self._reset_at, self._reset_wait = -math.inf, 0.0
        self._stall: tuple[float, float, float] | None = None
        """The time, the direction and the rudder angle of the last stall."""
        self._last_direction = 0.0
        self._turning = False

    def hear(self, t: float, data: bytes) -> DriveReport:
        self._started_at = min(self._started_at, t)
        symptoms = {}
        for code, value in self._deframer.feed(data):
            self._note_answer(t, let_go=code == Code.FLAGS and not value & Flag.ENGAGED)
            if code == Code.RUDDER:
                # The first reading after a broken wire still has the break averaged into it.
                if self._feedback_valid and value in VALID_FEEDBACK:
                    self._measure(t, self._angle(value))
                self._feedback_valid = value in VALID_FEEDBACK
            elif code == Code.FLAGS:
                if value & Flag.REBOOTED and self._engaged:
                    symptoms[FaultCode.DRIVE_REBOOTED] = ""
                if value & Flag.REBOOTED or self._flags & ~value & Flag.ENGAGED:
                    self._configured = False
                self._flags, self._flags_at = value, t
            elif code == Code.VOLTAGE:
                self._volts = value / 100
            elif code == Code.CURRENT:
                self._amps = value / 100

        if not self._linked(t):
            self._flags, self._configured = 0, False
            if self._flags_at > -math.inf or t - self._started_at > FIRST_ANSWER_S:
                symptoms[FaultCode.DRIVE_SILENT] = ""
            return DriveReport(None, self._loop.rate, False, symptoms)
        if self._flags & (Flag.ENGAGED | _STOPS) or not self._engaged:
            self._held_at = t
        elif t - self._held_at > RELEASED_S:
            symptoms[FaultCode.DRIVE_RELEASED] = ""
        if self._flags & _STOPS:
            symptoms |= {code: "" for flag, code in _FLAGGED.items() if self._flags & flag}
        symptom = None if self._reckons else self._loop.symptom(t)
        if symptom and (self._engaged or t - self._started_at > FIRST_ANSWER_S):
            symptoms.setdefault(symptom, _DETAILS.get(symptom, ""))
            if self._engaged and symptom in FAILURES and not self._loop.on_trial:
                self._note_sensor(FailedSensor(symptom, self._loop.heard_at))
        if self._reckons:
            return self._reckoned_report(t, symptoms)
        rudder = self._loop.angle(t)
        ready = self._configured and (rudder is not None or FaultCode.RUDDER_SILENT in symptoms)
        rate = min(self._loop.rate if self._turning else self._loop.useful_rate, self.max_rate)
        return DriveReport(rudder, rate, ready, symptoms, self._volts, self._amps)

    def command(self, t: float, order: DriveOrder | None) -> bytes:
        opening = RESYNC if self._ticks == 0 else b""
        self._ticks += 1
        setting = self._rota[self._ticks % len(self._rota)]
        self._engaged = order is not None
        self._turning = order is not None and abs(order.turn) > ONE_STROKE_TURN
        if order is None:
            self._loop.release()
            self._reckoned.release()
            self._reset_wait = 0.0
            if self._failed:
                self._note_sensor(None)
        if not self._linked(t):
            self._halt()
            self._held_at = t
            return opening + frame(Code.DISENGAGE) * 2 + setting
        if not self._configured:
            opening, self._configured = b"".join(self._rota), True
        if order is None:
            # Three, because after a damaged byte the controller obeys only the third.
            release = frame(Code.DISENGAGE) * (3 if self._flags & Flag.ENGAGED else 1)
            # The motor is off, so there is no need to wait before clearing a latched stall.
            reset = frame(Code.RESET) if self._flags & Flag.OVERCURRENT else b""
            return release + reset + opening + setting
        duty = self._duty(t, order)
        value = STOP - round(clamp(duty, -1.0, 1.0) * STOP) * self._to_port
        return opening + self._reset(t) + frame(Code.COMMAND, value) + setting

    @property
    def _reckons(self) -> bool:
        return self._failed is not None or not self._settings.rudder_sensor

    def _measure(self, t: float, angle: float) -> None:
        if self._failed:
            self._failed.measure(t, angle, self._reckoned_angle)
            if self._failed.mended:
                self._note_sensor(None)
        if not self._reckons:
            self._loop.measure(t, angle)

    def _note_sensor(self, failed: FailedSensor | None) -> None:
        """Changes loops. The controller's own limits go by the sensor, so they change too."""
        self._failed = failed
        self._loop.release()
        self._reckoned.release()
        self._rota, self._configured = self._limits(), False

    def _reckoned_report(self, t: float, symptoms: dict[FaultCode, str]) -> DriveReport:
        loop, model, stated = self._reckoned, self._loop.model, self._settings.rate_deg_s
        # A trip is how an end stop is found, and the loop says when it is more than that.
        tripped = FaultCode.DRIVE_OVERCURRENT in symptoms
        self._tripped_at = min(self._tripped_at, t) if tripped else math.inf
        if t - self._tripped_at < TRIP_CLEARS_S:
            symptoms.pop(FaultCode.DRIVE_OVERCURRENT, None)
        if symptom := loop.symptom(t):
            symptoms[symptom] = ""
        if self._failed:
            symptoms[self._failed.symptom(t)] = ""
        run = loop.report(model.rate if model.known else stated and stated * DEGREE, model.backlash)
        rate = min(loop.rate if self._turning else loop.useful_rate, self.max_rate)
        ready = self._configured or self._engaged
        return DriveReport(None, rate, ready, symptoms, self._volts, self._amps, run)

    def _halt(self) -> None:
        self._loop.halt()
        self._reckoned.halt()

    def _note_answer(self, t: float, let_go: bool) -> None:
        """Notes a frame from the controller, and halts the loop if the clutch may be out.

        The water then moves the rudder, which must not be taken for a fault of its sensor.
        """
        if t - self._answered_at > LETS_GO_S or (let_go and self._flags & Flag.ENGAGED):
            self._loose_until = t + TAKES_HOLD_S
        self._answered_at = t
        if t < self._loose_until:
            self._halt()

    def _duty(self, t: float, order: DriveOrder) -> float:
        if self._reckons and self._flags & _STOPS == Flag.OVERCURRENT:
            self._reckoned.stall(t)
            return 0.0
        if self._flags & _STOPS:
            self._halt()
            return 0.0
        if self._reckons:
            now, amps = order.reckoning, self._amps or 0.0
            self._reckoned_angle = now and now.angle
            return self._reckoned.steer(t, order.rudder, now, self._barred(t), amps)
        duty = self._loop.steer(t, TICK_S, order.rudder, self._barred(t), self._amps)
        self._last_direction = duty or self._last_direction
        return duty

    def _barred(self, t: float) -> float:
        """The sign of the direction in which the motor must not run, or 0."""
        if self._flags & (Flag.PORT_PIN | Flag.MAX_RUDDER):
            return -self._to_port
        if self._flags & (Flag.STARBOARD_PIN | Flag.MIN_RUDDER):
            return self._to_port
        if self._stall:
            since, direction, angle = self._stall
            backed_off = abs((self._loop.angle(t) or angle) - angle) > BACKED_OFF
            if t - since < BARRED_FOR_S and not backed_off:
                return direction
        return 0.0

    def _reset(self, t: float) -> bytes:
        """Gives a reset frame when one is due. Overcurrent stays latched until it is reset."""
        if not self._flags & Flag.OVERCURRENT:
            return b""
        if not self._reckons:
            self._loop.stall()
            self._stall = t, self._last_direction, self._loop.angle(t) or 0.0
        since = t - self._reset_at
        if since < self._reset_wait:
            return b""
        wait = 2 * self._reset_wait if since < 2 * LONGEST_RESET_WAIT_S else 0.0
        self._reset_at, self._reset_wait = t, clamp(wait, FIRST_RESET_WAIT_S, LONGEST_RESET_WAIT_S)
        return frame(Code.RESET)

    def _linked(self, t: float) -> bool:
        return t - self._flags_at < SILENT_S and bool(self._flags & Flag.SYNC)

    def _angle(self, raw: int) -> float:
        to_port = self._settings.rudder_scale * (raw / FULL_SCALE - 0.5)
        return -(to_port + self._settings.rudder_offset_deg) * DEGREE

    def _limits(self) -> tuple[bytes, ...]:
        settings = self._settings

        def raw(side: int) -> int:
            if self._reckons:
                return 0xFFFF if side > 0 else 0
            to_port = side * self._to_port * (settings.max_rudder_deg + END_STOP_MARGIN_DEG)
            share = (to_port - settings.rudder_offset_deg) / settings.rudder_scale + 0.5
            return round(clamp(share, 0.045, 0.965) * FULL_SCALE)

        return (
            frame(Code.MAX_CURRENT, round(settings.max_current_a * 100)),
            frame(Code.MAX_CONTROLLER_TEMP, round(settings.max_temperature_c * 100)),
            frame(Code.MAX_MOTOR_TEMP, round(settings.max_temperature_c * 100)),
            frame(Code.RUDDER_MIN, raw(-1)),
            frame(Code.RUDDER_MAX, raw(1)),
            frame(Code.MAX_SLEW, SLEW),
            frame(Code.CLUTCH, CLUTCH_FULL_WITH_BRAKE),
        )
