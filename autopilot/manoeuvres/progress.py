"""One tack or gybe, from the order to the end.

Wind angles here are unsigned and unwrapped: on a given tack, 0 is head to wind, pi is dead
downwind, and anything outside that range has the wind on the wrong side. Steering for an angle in
those terms can only take the boat through the wind the way that was meant.
"""

import math
from enum import StrEnum

from autopilot.estimation.breeze import Breeze
from autopilot.frame.advice import Turn
from autopilot.frame.estimate import Estimate
from policies.interface import Tack
from policies.units import DEGREE, wrap

ENTRY_SPEED = 0.75
"""A tack starts at this share of the close-hauled polar speed..."""
LONGEST_RUN_UP_S = 25.0
"""...or, after this long, at whatever speed the boat has, if that gives it steerage."""
FILLED_AFTER_TACK, FILLED_AFTER_GYBE = 25 * DEGREE, 163 * DEGREE
PROGRESS = 15 * DEGREE
"""In a long turn, the time limit starts again each time that the boat has come this far round."""
MEETING_S = 1.0
"""A turn carries on for this long after it is called off, beside the hull's lag and the drive's."""
LEAST_TURN = 20 * DEGREE
"""Sails that go over before the boat has turned this far were put over by a shift."""
LEAST_GYBE = 4 * DEGREE
"""In a steady wind a gybe may take only this much, since it may start from by the lee."""
SWINGING = 1 * DEGREE
"""Per second. A boat that turns more slowly than this is going straight."""
RUDDER_ANSWERED = 0.5
"""A rudder that is being taken off turns the boat at this share of its full rate, on average."""
TURNING_RUDDER = 15 * DEGREE
"""A rudder that is not measured is taken to be this far over in a turn."""


class Phase(StrEnum):
    BUILDING_SPEED = "building speed"
    TURNING = "turning"
    DONE = "done"
    FAILED = "failed"


def angle_on(tack: Tack, wind_angle: float) -> float:
    """Unwrapped about a beam reach."""
    return wrap(tack * wind_angle - math.pi / 2) + math.pi / 2


def meeting_time(estimate: Estimate, rate: float) -> float:
    """For how long a turn would go on if a drive of that speed began to meet it now."""
    hull = estimate.hull
    rudder = TURNING_RUDDER if estimate.rudder is None else abs(estimate.rudder - estimate.helm)
    lag = hull.turning_lag(hull.cruising if estimate.speed is None else estimate.speed)
    return MEETING_S + lag + (rudder / rate if rate else 0.0)


def swings_through_wind(estimate: Estimate, rate: float) -> bool:
    """Whether the boat is turning fast, and could not be met before her sails stopped drawing.

    A rudder that is over has started a turn, even if the boat has yet to answer it.
    """
    if estimate.wind_angle is None:
        return False
    angle, turns = angle_on(estimate.tack, estimate.wind_angle), [estimate.yaw_rate]
    if estimate.rudder is not None and estimate.speed is not None:
        gain = estimate.hull.turning_gain(estimate.speed)
        turns.append(gain * (estimate.rudder - estimate.helm) * RUDDER_ANSWERED)
    lasts = meeting_time(estimate, rate)
    met_at = [angle - estimate.tack * turn * lasts for turn in turns if abs(turn) >= SWINGING]
    nearest, deepest = min(angle, FILLED_AFTER_TACK), max(angle, math.pi - PROGRESS / 2)
    return not all(nearest <= each <= deepest for each in met_at)


class Manoeuvre:
    def __init__(
        self,
        turn: Turn,
        onto: Tack,
        t: float,
        time_limit: float,
        by_crew: bool = False,
        needed: bool = False,
    ) -> None:
        """One that is neither `by_crew` nor `needed` is dropped if its advice lapses early on."""
        self.turn, self.onto, self.by_crew, self.needed = turn, onto, by_crew, needed
        self.phase = Phase.BUILDING_SPEED
        self.crossed = False
        """The wind is on the new side."""
        self.committed = False
        """The boat is swinging too fast to be stopped with her sails still drawing."""
        self._time_limit = time_limit
        self._sails_on = onto.other
        self._first_heading: float | None = None
        self._milestone = math.inf
        self._deadline = t + LONGEST_RUN_UP_S

    def angle(self, wind_angle: float) -> float:
        """On the new tack, unwrapped about the wind that has to be crossed."""
        angle = angle_on(self._sails_on, wind_angle)
        if self._sails_on is self.onto:
            return angle
        return -angle if self.turn is Turn.TACK else math.tau - angle

    def to_cross(self, wind_angle: float) -> float:
        """How far the boat has to turn before the wind changes sides. Negative once it has."""
        angle = self.angle(wind_angle)
        return -angle if self.turn is Turn.TACK else angle - math.pi

    def accounts_for(self, estimate: Estimate) -> bool:
        """Whether sails that have just gone over did so the way that this manoeuvre meant."""
        if estimate.wind_angle is None:
            return True
        crossed = Turn.TACK if abs(estimate.wind_angle) < math.pi / 2 else Turn.GYBE
        first = estimate.heading if self._first_heading is None else self._first_heading
        least = LEAST_TURN if crossed is Turn.TACK or estimate.wind_lead else LEAST_GYBE
        by_a_shift = abs(wrap(estimate.heading - first)) < least
        return estimate.tack is self.onto and crossed is self.turn and not by_a_shift

    def is_overdue(self, t: float) -> bool:
        return t > self._deadline

    def advance(self, estimate: Estimate, wind_angle: float, breeze: Breeze, rate: float) -> None:
        """`rate` is how fast the drive moves the rudder."""
        if self._first_heading is None:
            self._first_heading = estimate.heading
        else:
            self._first_heading += estimate.reframed
        hull, self._sails_on = estimate.hull, estimate.tack
        t, speed = estimate.t, hull.cruising if estimate.speed is None else estimate.speed
        if self.phase is Phase.BUILDING_SPEED:
            entry = ENTRY_SPEED * breeze.curve.speed(breeze.curve.beat)
            if self.is_overdue(t):
                entry = min(entry, hull.steerage)
            if speed >= entry or self.turn is Turn.GYBE:
                self.phase = Phase.TURNING
        if self.phase is Phase.TURNING:
            near = breeze.curve.beat if self.turn is Turn.TACK else -PROGRESS
            to_cross = max(self.to_cross(wind_angle), near)
            if to_cross < self._milestone - PROGRESS:
                self._milestone, self._deadline = to_cross, t + self._time_limit
        self.crossed = self.to_cross(wind_angle) < 0
        met_at = self.to_cross(wind_angle) - abs(estimate.yaw_rate) * meeting_time(estimate, rate)
        margin = FILLED_AFTER_TACK if self.turn is Turn.TACK else 0.0
        self.committed = self.phase is Phase.TURNING and met_at < margin
        # A wind that swings with the boat keeps the sails from filling, before the filter knows.
        angles = self.angle(wind_angle), self.angle(wind_angle + estimate.coming_shift)
        if self.turn is Turn.TACK:
            filled = min(angles) > FILLED_AFTER_TACK
        else:
            filled = max(angles) < FILLED_AFTER_GYBE
        if filled and estimate.tack is self.onto:
            self.phase = Phase.DONE
        elif self.is_overdue(t):
            self.phase = Phase.DONE if self.crossed else Phase.FAILED
