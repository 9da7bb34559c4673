"""Finds out why the rudder does not follow the motor, and tries again until it does.

When the motor has run for too long with no movement, it is run back, and a little further:

| The feedback then                                | The cause                           |
|--------------------------------------------------|-------------------------------------|
| Moves before the motor is back where it began    | It stalled against a stop or a load |
| Moves only after that                            | Backlash, which is learnt           |
| Stays still, and the current was high both ways  | A jam                               |
| Stays still, at an ordinary current              | Frozen feedback                     |

Every trial ends where it began, so a rudder that moves unseen is left where it was last known.
"""

import math
from dataclasses import dataclass
from enum import Enum

from autopilot.drives.motor_model import LAG_S, MOVED, UP_TO_SPEED_S, MotorModel
from autopilot.frame.codes import Code
from policies.units import DEGREE, clamp

DEAD_DUTY = 0.1
"""An output stage gives nothing below this duty."""
FULL_DUTY = 0.9
"""An output stage is fully on above this duty."""
STRAINS_FOR_S = 0.75
"""A motor that strains this long at full duty and moves nothing is not just meeting a wave."""
NUDGE = 2 * DEGREE
"""A trial goes this far beyond the backlash: plain to see, and too little to turn the boat."""
FIRST_NUDGE_S = 1.5
"""The effort of a nudge while the motor's speed and backlash are unknown."""
STALLED_SHARE = 0.3
"""If the rudder starts back with this share of a push still to undo, the push went nowhere."""
FIRST_REST_S = 1.0
"""The motor rests this long after a failed trial, and twice as long after each further one."""
LONGEST_REST_S = 12.0
"""A stalled motor must cool, and a freed one must soon steer."""
REVERSED_RETRIES = 2
"""Wiring does not mend itself, so a motor that seems reversed is tried only once each way."""
CLEAR_OF_STOP = 1 * DEGREE
"""The rudder waits this far short of where it stalled, and is free once it is this far past."""
STOP_MATTERS_S = 4.0
"""A place where the motor stalled is forgotten when no order has gone past it for this long."""


class Verdict(Enum):
    """Why the rudder does not follow the motor. Each value is the code of its alarm."""

    FROZEN = Code.RUDDER_FROZEN
    REVERSED = Code.RUDDER_REVERSED
    STALLED = Code.DRIVE_OVERCURRENT


@dataclass(slots=True)
class Trial:
    """A test run of the motor, out to `goal` and home again.

    Both are measured in net effort since the feedback last moved.
    """

    way: float
    goal: float
    push: float = 0.0
    """The effort of the push that it undoes, or 0 if it is a retry after a rest."""
    strained: bool = False
    """Whether the push that it undoes ended at a high current."""
    homing: bool = False


@dataclass(slots=True)
class Stop:
    """A place where the motor stalled one way, and from which it could come back."""

    way: float
    angle: float
    in_the_way_at: float


class MotorWatch:
    """Diagnoses stalls, frozen feedback and reversed wiring, by trial runs of the motor.

    Angles, duty and effort are positive to starboard.
    """

    def __init__(self, max_amps: float) -> None:
        self.model = MotorModel(max_amps)
        self.unseen = 0.0
        """The net effort since the feedback last moved."""
        self._verdict: Verdict | None = None
        self._trial: Trial | None = None
        self._stop: Stop | None = None
        self._still_at = self._moved_way = self._strained_for = 0.0
        self._amps: float | None = None
        """The current, while the motor is up to speed at full duty."""
        self._charge = 0.0
        """The ampere-seconds since the feedback last moved."""
        self._retries = math.inf
        """How many more trials the present verdict is to get."""
        self._ran = False
        self._failed_at, self._rest, self._retry_way = -math.inf, 0.0, 1.0

    @property
    def verdict(self) -> Verdict | None:
        return self._verdict or (Verdict.STALLED if self._stop else None)

    @property
    def on_trial(self) -> bool:
        return self._trial is not None

    @property
    def doubts_feedback(self) -> bool:
        if self._verdict:
            return self._verdict is Verdict.FROZEN
        return self._trial is not None and not self._trial.strained

    def overdue(self, way: float) -> float:
        """Gives the effort in one direction that has moved nothing yet, less any backlash."""
        backlash = (self.model.backlash or 0.0) * (way * self._moved_way < 0)
        return self.unseen * math.copysign(1.0, way) - backlash

    def see(self, t: float, angle: float, in_control: bool) -> None:
        """Takes a reading of the feedback."""
        step, trial = angle - self._still_at, self._trial
        if self._verdict is Verdict.REVERSED:
            # Movement proves nothing here, unless it goes the way that a retry has sent it.
            if not trial:
                self._still_at = angle
            if not (trial and self.unseen / trial.goal > 1 / 2 and step * trial.way > 2 * MOVED):
                return
        elif abs(step) <= MOVED:
            return
        way = math.copysign(1.0, step)
        if in_control:
            self._learn(t, way, abs(step))
        else:
            self._moved_way = 0.0
        if self._stop and (angle - self._stop.angle) * self._stop.way > CLEAR_OF_STOP:
            self._stop = None
        self._still_at = angle
        self.unseen = self._charge = self._strained_for = 0.0
        self._verdict = self._trial = None

    def reachable(self, t: float, target: float) -> float:
        """Keeps a target short of a stop while the motor rests."""
        if not (stop := self._stop):
            return target
        if (target - stop.angle) * stop.way > 0:
            stop.in_the_way_at = t
        elif t - stop.in_the_way_at > STOP_MATTERS_S:
            self._stop = None
        short = stop.angle - stop.way * CLEAR_OF_STOP
        return short if self._resting(t) and (target - short) * stop.way > 0 else target

    def overrule(self, t: float, fresh: bool, barred: float) -> float | None:
        """The duty that a trial or a rest needs, or None if the position loop may steer."""
        if self._verdict and self._retries and not self._trial and fresh and not self._resting(t):
            self._retries -= 1
            # Retries go each way in turn, so that their small errors do not add up.
            self._retry_way = way = -self._retry_way
            self._trial = Trial(way, way * (self._nudge() + (self.model.backlash or 0.0)))
        if trial := self._trial:
            if not trial.homing:
                self._go_out(t, trial, fresh, barred)
            if not trial.homing:
                return trial.way
            if abs(self.unseen) > LAG_S / 2 and self.unseen * barred >= 0:
                return -math.copysign(1.0, self.unseen)
            self._trial = None
            if self._verdict:
                self._fail(t)
        return 0.0 if self._verdict else None

    def note_run(self, dt: float, duty: float, running_for: float, amps: float | None) -> None:
        """Takes the duty that was sent, and starts a trial if the rudder is overdue."""
        share = clamp((abs(duty) - DEAD_DUTY) / (FULL_DUTY - DEAD_DUTY), 0.0, 1.0)
        self.unseen += math.copysign(share, duty) * dt
        self._charge += (amps or 0.0) * dt
        self._ran |= duty != 0
        self._amps = amps if share == 1 and running_for > UP_TO_SPEED_S else None
        straining = self._amps is not None and self.model.strains(self._amps)
        self._strained_for = self._strained_for + dt if straining else 0.0
        if self._trial or self._verdict:
            return
        stalling = self._strained_for > STRAINS_FOR_S and self._beyond_backlash()
        if stalling or abs(self.unseen) > self.model.patience:
            self._run_back(straining)

    def note_reversed(self, t: float) -> None:
        """Notes that the rudder has gone the wrong way for too long."""
        if self._verdict is None:
            self._verdict, self._trial, self.unseen = Verdict.REVERSED, None, 0.0
            self._failed_at, self._rest = t, FIRST_REST_S
            self._retries = REVERSED_RETRIES

    def note_trip(self) -> None:
        """Notes that the controller has cut the motor for overcurrent."""
        ran, self._ran = self._ran, False
        if not ran or self._verdict is Verdict.REVERSED:
            return
        if self._trial or not self._beyond_backlash():
            # The motor could not turn, so the feedback was right to stand still.
            self.unseen, self._verdict, self._trial = 0.0, None, None
        else:
            # It ran freely for a while first, and may have reached the end stop unseen.
            self._run_back(strained=True)

    def release(self) -> None:
        """Forgets every verdict, and keeps what has been learnt."""
        self._verdict = self._trial = self._stop = self._amps = None
        self.unseen = self._charge = self._moved_way = self._strained_for = self._rest = 0.0

    def _learn(self, t: float, way: float, travel: float) -> None:
        """Learns from a movement of the feedback while the drive held the rudder."""
        trial, effort, before = self._trial, way * self.unseen, self._moved_way
        if trial and trial.push and way == trial.way and not trial.homing:
            self._judge_return(t, trial)
        elif not self._verdict and way == before and effort >= 0:
            self.model.learn_travel(travel, effort, self._charge, self._amps)
        elif not self._verdict and way == -before and effort > 0:
            self.model.learn_reversal(effort)
        # A rudder that the water has moved may be anywhere in its backlash.
        self._moved_way = way if trial or effort > 0 or way == before else 0.0

    def _beyond_backlash(self) -> bool:
        """Says whether the present push has certainly had to move the rudder."""
        model = self.model
        if self.unseen * self._moved_way > 0:
            backlash = 0.0
        elif model.backlash is None:
            backlash = model.widest_backlash if model.known and self._moved_way else 0.0
        else:
            backlash = model.backlash
        return abs(self.unseen) > backlash + model.creeping + UP_TO_SPEED_S + STRAINS_FOR_S

    def _run_back(self, strained: bool) -> None:
        push, way = abs(self.unseen), -math.copysign(1.0, self.unseen)
        # What the push has not searched of the backlash is searched on the other side.
        reach = self._nudge() + max(self.model.widest_backlash - push, 0.0)
        self._trial, self._strained_for = Trial(way, way * reach, push, strained), 0.0

    def _go_out(self, t: float, trial: Trial, fresh: bool, barred: float) -> None:
        gone = self.unseen * trial.way
        if not trial.push:
            jammed = self._verdict is Verdict.STALLED and self._strained_for > LAG_S
        elif self.model.known:
            jammed = trial.strained and self._strained_for > STRAINS_FOR_S
        else:
            # The current may be only what this motor always draws, so the whole trial is made.
            jammed = trial.strained and self._strained_for > 0 and gone > FIRST_NUDGE_S
        if not fresh:
            trial.homing = True
        elif jammed or gone >= abs(trial.goal) or trial.way * barred > 0:
            trial.homing = True
            if trial.push:
                self._verdict = Verdict.STALLED if jammed else Verdict.FROZEN
                self._retries = math.inf

    def _judge_return(self, t: float, trial: Trial) -> None:
        """Tells a stall from backlash, once the feedback has moved as the motor was run back."""
        to_undo = -self.unseen * trial.way
        if to_undo > (-LAG_S if trial.strained else STALLED_SHARE * trial.push):
            self._stop = Stop(-trial.way, self._still_at, t)
            self._fail(t)
        else:
            self.model.learn_reversal(trial.push - to_undo, at_once=True)

    def _nudge(self) -> float:
        return UP_TO_SPEED_S + NUDGE / self.model.rate if self.model.known else FIRST_NUDGE_S

    def _fail(self, t: float) -> None:
        again = t - self._failed_at < 2 * LONGEST_REST_S
        self._rest = clamp(2 * self._rest * again, FIRST_REST_S, LONGEST_REST_S)
        self._failed_at = t

    def _resting(self, t: float) -> bool:
        return t - self._failed_at < self._rest
