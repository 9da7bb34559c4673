"""Keeps the advice steady while a change of tack waits, and gives notice of other large turns.

On the wrong tack, a policy's best course can be a beat at one moment and a run at the next, and the
shorter way round changes with it. That costs nothing in a solver, which switches at once. A crew
may take minutes, so the boat holds her wind angle and the proposal keeps its kind.
"""

import cmath
import math

from autopilot.frame.advice import Advice, CourseChange, Switch
from autopilot.frame.conditions import Conditions
from policies.units import DEGREE, blend, clamp, wrap

NEW_POINT_OF_SAIL = 40 * DEGREE
"""Once the boat's own wind angle has changed this much, the way round is chosen afresh."""
REMEMBERED_S = 10.0
"""A proposal that lapses and comes back within this time is the same proposal."""
INSISTS_AFTER_S = 10.0
"""A switch that has been due this long is not dropped for a large turn on the same tack."""
LARGE_TURN = 25 * DEGREE
LONGEST_NOTICE_S = 10.0
"""A large turn waits this long after it is announced, or a tack's warning if that is less."""
NEW_AIM_TURN = 10 * DEGREE
"""When the passage plan moves the aim, a turn as small as this is announced first."""
NEW_AIM_S = 15.0
"""A turn that comes within this time is taken to be for the new aim."""
CURVE = 12 * DEGREE
"""A course is curving enough to be announced when it is this far from its own recent mean."""
CURVE_S = 15.0
SETTLES_S = 4.0
"""The plan for a new leg or a new tack may change its mind for this long without a new notice."""
CLOSE_S = 30.0
"""Within this time of a mark, a turn is announced and made at once."""


class Steadier:
    """Debounces the advice: it holds the wind angle and the kind of turn while a switch waits.

    It also delays any other large turn until the crew has had notice of it.
    """

    def __init__(self, warning: float) -> None:
        self._warning = warning
        self._proposal: Switch | None = None
        self._proposed_at = -math.inf
        self._proposed_from = 0.0
        """The boat's wind angle when the way round was chosen."""
        self._due_since = self._announced_at = math.inf
        self._mean_angle = self._mean_course = 0.0
        self._expected_until = self._new_aim_until = -math.inf

    def expect_new_aim(self, t: float) -> None:
        """Has the next turn announced first, as nothing that the crew can see accounts for it."""
        self._new_aim_until = t + NEW_AIM_S

    def expect_turn(self, t: float) -> None:
        """Lets the next turn go without notice, as the crew ordered it or it is at a mark."""
        self._expected_until, self._due_since = t + SETTLES_S, math.inf

    def start_from(self, advice: Advice, expected: bool) -> None:
        """Notes that the pilot has begun to steer by this advice."""
        now = advice.plan.now
        self._expected_until = now.t + SETTLES_S if expected else -math.inf
        self._announced_at = self._due_since = math.inf
        self._mean_angle, self._mean_course = now.wind_angle, now.heading

    def forget_proposal(self) -> None:
        self._proposal = None

    def steady(self, advice: Advice, last: Advice | None, steered: bool) -> Advice:
        """Gives the steadied advice. `steered` says that the pilot, not the crew, sails by it."""
        now = advice.plan.now
        angle = last.angle(now.tack) if last else _first_angle(advice, steered)
        if last and last.plan.now.tack is not now.tack:
            self.expect_turn(now.t)
        sailed = angle if steered else now.wind_angle
        if self._proposal and abs(sailed - self._proposed_from) > NEW_POINT_OF_SAIL:
            self._proposal, self._due_since, angle = None, math.inf, sailed
        advice = self._keep_proposal(self._insist(advice, angle), sailed)

        if advice.wrong_tack:
            advice = _holding(advice, angle)
            self._announced_at = math.inf
            self._mean_angle, self._mean_course = angle, _course(now, angle)
            return advice
        return self._announce(advice, last, angle) if steered else advice

    def _insist(self, advice: Advice, angle: float) -> Advice:
        """Keeps a switch that has long been due, if dropping it would mean a large turn.

        Far past a layline either tack may do again, but the present one only after such a turn.
        """
        now, plan, switch = advice.plan.now, advice.plan, advice.switch
        if switch and not switch.due_in:
            self._due_since = min(self._due_since, now.t)
            return advice
        fetches = now.breeze.curve.beat < now.tack * plan.off_wind < now.breeze.deepest
        insists = now.t - self._due_since > INSISTS_AFTER_S and not fetches
        if self._proposal and insists and abs(plan.angle(now.tack) - angle) > LARGE_TURN:
            switch = self._proposal._replace(due_in=0.0, plan=plan, at_mark=False)
            return advice._replace(switch=switch, wrong_tack=True)
        self._due_since = math.inf
        return advice

    def _keep_proposal(self, advice: Advice, sailed: float) -> Advice:
        switch, kept, t = advice.switch, self._proposal, advice.plan.now.t
        if switch is None:
            # An old plan would keep its policy in every checkpoint after the cache has let it go.
            self._proposal = kept and kept._replace(plan=advice.plan)
            return advice
        if kept and kept.onto is switch.onto and t - self._proposed_at < REMEMBERED_S:
            switch = switch._replace(turn=kept.turn)
        else:
            self._proposed_from = sailed
        self._proposal, self._proposed_at = switch, t
        return advice._replace(switch=switch)

    def _announce(self, advice: Advice, last: Advice | None, angle: float) -> Advice:
        now, planned = advice.plan.now, advice.angle(advice.plan.now.tack)
        course = _course(now, planned)
        if now.t < self._expected_until or last is None:
            self._announced_at = math.inf
            self._mean_angle, self._mean_course = planned, course
            return advice

        jump = _own_turn(now, planned - angle, course - _course(last.plan.now, angle))
        large = abs(jump) > LARGE_TURN and not advice.plan.leg
        large |= abs(jump) > NEW_AIM_TURN and now.t < self._new_aim_until
        if large and _time_to_mark(advice) > CLOSE_S:
            self._announced_at = min(self._announced_at, now.t)
            wait = self._announced_at + min(self._warning, LONGEST_NOTICE_S) - now.t
            if wait > 0:
                return advice._replace(held=angle, course_change=CourseChange(jump, wait))
        self._announced_at = math.inf

        share = blend(now.t - last.plan.now.t, CURVE_S)
        self._mean_angle += (planned - self._mean_angle) * share
        self._mean_course += wrap(course - self._mean_course) * share
        curve = _own_turn(now, planned - self._mean_angle, course - self._mean_course)
        coming = CourseChange(curve, 0.0) if abs(curve) > CURVE else self._at_mark(advice)
        return advice._replace(course_change=coming)

    def _at_mark(self, advice: Advice) -> CourseChange | None:
        now = advice.plan.now
        if not now.next_leg or advice.switch or (to_go := _time_to_mark(advice)) > self._warning:
            return None
        onward = abs(wrap(now.breeze.direction - cmath.phase(now.next_leg)))
        onward = clamp(onward, now.breeze.curve.beat, now.breeze.run)
        turn = now.tack * (advice.angle(now.tack) - onward)
        return CourseChange(turn, to_go) if abs(turn) > LARGE_TURN else None


def _first_angle(advice: Advice, steered: bool) -> float:
    """Gives the wind angle to hold when there is no earlier advice.

    A helmsman is still told to sail better on this tack, if that is the same point of sail.
    """
    now = advice.plan.now
    best = advice.plan.angle(now.tack)
    return now.wind_angle if steered or abs(best - now.wind_angle) > NEW_POINT_OF_SAIL else best


def _holding(advice: Advice, angle: float) -> Advice:
    """Makes the advice hold `angle`. Waiting costs more the further that is from the best angle."""
    switch, best = advice.switch, advice.plan.angle(advice.plan.now.tack)
    if switch:
        switch = switch._replace(cost=min(switch.cost + 1 - math.cos(best - angle), 2.0))
    return advice._replace(switch=switch, held=angle)


def _course(now: Conditions, angle: float) -> float:
    return now.breeze.direction - now.tack * angle


def _own_turn(now: Conditions, change_of_angle: float, change_of_course: float) -> float:
    """Gives the boat's own turn to starboard, which changes both the wind angle and the course.

    A shift of the wind changes only one of them.
    """
    return min(-now.tack * change_of_angle, wrap(change_of_course), key=abs)


def _time_to_mark(advice: Advice) -> float:
    now = advice.plan.now
    speed = abs(advice.plan.velocity() + now.current)
    return max(advice.distance - now.reached_within, 0.0) / speed if speed else math.inf
