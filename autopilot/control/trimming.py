"""Sets the sail by the apparent wind, and moves it seldom, since a winch drains the battery."""

import math

from autopilot.config.sheet import SheetSettings
from autopilot.frame.advice import Turn
from autopilot.frame.demand import Rudder, WindCourse
from autopilot.frame.estimate import Estimate, angle_on
from autopilot.frame.modes import Status
from autopilot.frame.tick import Steering
from autopilot.frame.trim import Aim, Trim
from autopilot.frame.turning import Cause, Phase, Turning
from policies.units import DEGREE, blend, clamp

AT_ONCE = 12 * DEGREE
"""A sail that is this far from where it is wanted is moved at once."""
WORTH_MOVING = 3 * DEGREE
"""One that is this far out is moved once it has stayed so for `PATIENCE_S`."""
PATIENCE_S = 5.0
HAND_STEP = 1.5 * DEGREE
"""A stick's jitter is smaller than this."""
BEARING_AWAY = 25 * DEGREE
"""For a turn downwind of this size the sail is eased first, or it would hold her up to the wind."""
LOOKS_AHEAD_S = 0.7
"""It is eased no further than will keep it drawing, or a slow boat would stop and never turn."""
TACK_LEAD = 30 * DEGREE
"""In a tack, the sail is set for the course that she will have this much further on."""
GATHERS_WAY_AT = 50 * DEGREE
"""A boat with no steerage is trimmed for this wind angle at the least, so that she falls off."""
GYBE_FROM = 125 * DEGREE
"""In a gybe the sheet comes in once she has borne away this far."""
SHORT_OF_DEEPEST = 15 * DEGREE
"""A gybe waits at the crew's deepest angle, so the sheet must come in before she is there."""
GYBE_BOOM = 35 * DEGREE
HEEL_S = 1.5
EASES_FOR_HEEL = 1.0
"""The sail goes out by this many degrees a second for each degree of heel over the limit."""
TRIMS_AGAIN = 0.2
"""It comes back in at this share of that rate."""
LYING_TO = 1.5
"""A boat that lies to keeps this many times her steerage speed, so that she stays on her tack."""
SPILLS = 0.8
"""From twice that speed, her sail is eased by this share of its attack. Flogging would stop her."""
PAYS_OUT_FOR = 1.5
"""In standby the winch is driven for this many times its travel, and is then left alone."""


class Trimmer:
    """The winch has no sensor, so its place is reckoned from its orders and its speed."""

    def __init__(self, settings: SheetSettings) -> None:
        self._settings, self._is_wing = settings, settings.rig == "wing"
        self._in, self._out = settings.in_deg * DEGREE, settings.out_deg * DEGREE
        self._attack = settings.attack_deg * DEGREE
        self._order: float | None = None
        self._reckoned = self._out
        self._content_at = self._engaged_at = -math.inf
        self._heel = self._ease = 0.0
        self._aim = Aim.HELD

    def holds_gybe(self, turning: Turning, estimate: Estimate) -> bool:
        """Says whether a gybe must wait for the sheet. One that avoids a hazard never does."""
        gybe = turning.manoeuvre
        if not gybe or gybe.turn is Turn.TACK or gybe.cause is Cause.GUARD or gybe.committed:
            return False
        if self._aim in (Aim.HELD, Aim.HAND):
            return False
        return estimate.tack is not gybe.onto and abs(self._reckoned) > GYBE_BOOM + AT_ONCE

    def update(
        self, turning: Turning, steering: Steering | None, estimate: Estimate, status: Status
    ) -> Trim | None:
        """With None, the servo gets no pulses."""
        if turning.course is Rudder.FREE:
            return self._stand_by(estimate.t)
        self._engaged_at = estimate.t
        boom, aim = self._wanted(turning, steering, estimate, status)
        self._aim = aim
        wanted = clamp(boom, self._in, self._out) * (estimate.tack if self._is_wing else 1)
        if self._order is None or self._is_worth_moving(estimate.t, wanted - self._order, aim):
            self._order, self._content_at = wanted, estimate.t
        step = (self._out - self._in) / self._settings.travel_s * estimate.dt
        self._reckoned += clamp(self._order - self._reckoned, -step, step)
        return Trim(self._order, aim)

    def _stand_by(self, t: float) -> Trim | None:
        self._order, self._reckoned, self._ease = None, self._out, 0.0
        paying_out = t - self._engaged_at < PAYS_OUT_FOR * self._settings.travel_s
        return Trim(self._out, Aim.STOP) if paying_out and not self._is_wing else None

    def _is_worth_moving(self, t: float, miss: float, aim: Aim) -> bool:
        if aim is Aim.HAND:
            return abs(miss) > HAND_STEP
        if abs(miss) < WORTH_MOVING:
            self._content_at = t
            return False
        pressing = aim in (Aim.HEEL, Aim.STOP, Aim.BEAR_AWAY) and miss * (self._order or 1.0) > 0
        return pressing or abs(miss) > AT_ONCE or t - self._content_at > PATIENCE_S

    def _wanted(
        self, turning: Turning, steering: Steering | None, estimate: Estimate, status: Status
    ) -> tuple[float, Aim]:
        if status.sticks and status.sticks.sheet is not None:
            return self._in + status.sticks.sheet * (self._out - self._in), Aim.HAND
        wind = estimate.wind or estimate.breeze
        if wind is None or estimate.heading_source is None or estimate.motoring:
            return self._out / 2 if self._order is None else abs(self._order), Aim.HELD
        angle = clamp(angle_on(estimate.tack, wind.direction - estimate.heading), 0.0, math.pi)
        speed, manoeuvre = max(estimate.likely_speed, 0.0), turning.manoeuvre
        course = turning.course if isinstance(turning.course, WindCourse) else None

        def apparent(true: float) -> float:
            return math.atan2(wind.speed * math.sin(true), wind.speed * math.cos(true) + speed)

        going_round = manoeuvre and estimate.tack is not manoeuvre.onto
        deep = angle > min(GYBE_FROM, status.preferences.deepest_deg * DEGREE - SHORT_OF_DEEPEST)
        if manoeuvre and going_round and manoeuvre.turn is Turn.GYBE and deep:
            return GYBE_BOOM, Aim.GYBE
        if course and course.luffing and not manoeuvre:
            return apparent(angle) if self._is_wing else self._out, Aim.STOP
        if speed < estimate.hull.steerage and angle < GATHERS_WAY_AT:
            return GATHERS_WAY_AT - self._attack, Aim.IRONS
        tacking = manoeuvre and manoeuvre.turn is Turn.TACK and manoeuvre.phase is Phase.TURNING
        if tacking and going_round:
            return apparent(max(angle - TACK_LEAD, 0.0)) - self._attack, Aim.TACK
        lying_to = bool(course and course.lying_to and not manoeuvre)
        self._spill_wind(estimate, status.preferences.heel_limit_deg * DEGREE)
        too_fast = clamp(speed / (LYING_TO * estimate.hull.steerage) - 1, 0.0, 1.0) * lying_to
        aim = Aim.STOP if lying_to else Aim.HEEL if self._ease else Aim.DRIVE
        to_leeward = -estimate.tack * steering.error if steering else 0.0
        if to_leeward > BEARING_AWAY:
            turning_away = max(-estimate.tack * estimate.yaw_rate, 0.0)
            lead = min(self._attack / 2 + turning_away * LOOKS_AHEAD_S, to_leeward)
            angle, aim = min(angle + lead, math.pi), Aim.BEAR_AWAY
        return apparent(angle) - self._attack + max(
            self._ease, SPILLS * self._attack * too_fast
        ), aim

    def _spill_wind(self, estimate: Estimate, heel_limit: float) -> None:
        """Integrates the excess of heel. At its most, the sail is edge on."""
        rate = -math.inf
        if estimate.heel is not None:
            self._heel += (abs(estimate.heel) - self._heel) * blend(estimate.dt, HEEL_S)
            over = self._heel - heel_limit
            rate = EASES_FOR_HEEL * over * (1.0 if over > 0 else TRIMS_AGAIN)
        eased = self._ease + rate * estimate.dt if rate > -math.inf else 0.0
        self._ease = clamp(eased, 0.0, self._attack)
