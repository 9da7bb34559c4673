"""The track that the boat means to sail: her course, her next tack, and the leg after the mark."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from autopilot.avoidance.motion import Motion
from autopilot.frame.advice import Navigation
from autopilot.frame.approach import FAR_AHEAD_S, Legs
from autopilot.frame.demand import Bearing, Demand, WindCourse
from autopilot.frame.lookup import Lookup
from policies.interface import Tack
from policies.units import vector

LOOKS = 4
"""The policy is asked at this many places along the course whether it would go round there."""
BISECTIONS = 3
LOOKS_AHEAD_S = 900.0
TURNS_IN_S = 8.0
"""She is taken to stand on for this long in a tack or a gybe, and then to be on the new course."""
FETCHED_WITHIN = 0.2
"""A leg leads to the mark if it misses by less than this share of its length."""
OFF_THE_LINE_M = 20.0
SAILS_ON_S = 240.0
"""Her track is followed for this long past the last mark."""


class Goal(NamedTuple):
    """Where the boat is making for. Off the route, that is far ahead on her course."""

    way: complex
    reached_within: float = 0.0
    next_leg: complex | None = None
    plan: Lookup | None = None
    cross_track: float = 0.0
    """She is this far to starboard of a line that she is steering to hold."""

    @classmethod
    def of(cls, demand: Demand, nav: Navigation, velocity: complex) -> "Goal":
        if demand.on_route and (motoring := nav.motoring):
            way, reached_within, next_leg = motoring.leg
            return cls(way, reached_within, next_leg, None, nav.cross_track or 0.0)
        if demand.on_route and (advice := nav.advice):
            now = advice.plan.now
            on_line = advice.held is not None and not (advice.wrong_tack or advice.course_change)
            cross_track = (nav.cross_track or 0.0) * on_line
            return cls(now.to_mark, now.reached_within, now.next_leg, advice.plan, cross_track)
        return cls(2 * FAR_AHEAD_S * (velocity or 1.0))


def heading_of(demand: Demand, tack: Tack) -> float | None:
    if isinstance(demand.course, WindCourse):
        return demand.course.heading(tack) + tack * demand.course.eased
    return demand.course.heading if isinstance(demand.course, Bearing) else None


class Intention(NamedTuple):
    """The time at which each leg starts, and its velocity."""

    legs: list[tuple[float, complex]]
    switches_in: float | None = None
    ends: float = FAR_AHEAD_S

    def track(self) -> Legs:
        return Legs.of(self.legs, self.ends)

    def with_late_switch(self, late_by: float) -> Legs:
        """Gives the track, and under it the one that she sails while its switch is late."""
        meant = self.track()
        if self.switches_in is None:
            return meant
        late = Legs.of([(0.0, self.legs[0][1])] * len(self.legs), self.switches_in + late_by)
        velocities = np.concatenate([meant.velocities, late.velocities])
        return Legs(velocities, np.concatenate([meant.times, late.times]))


def intention(
    demand: Demand, velocity: complex, tack: Tack, goal: Goal, motion: Motion, soonest: float = 0.0
) -> Intention:
    """She is making `velocity` on `tack`, and may not go round for `soonest` seconds."""
    legs, switch = [(0.0, velocity)], _next_switch(demand, velocity, tack, goal, motion)
    if switch:
        legs.append((max(switch[0], soonest) + TURNS_IN_S, complex(motion.on(switch[1]))))
        tack = tack.other
    elif (joins := _joins_line(velocity, goal)) is not None:
        legs.append((joins, _toward(goal.way - velocity * joins, tack, motion)))
    starts, last = legs[-1]
    left = goal.way - velocity * starts
    ends = FAR_AHEAD_S
    if last and not (demand.switch and demand.switch.at_mark):
        passes = left / last
        misses = abs(passes.imag * last)
        if passes.real > 0 and misses < max(2 * goal.reached_within, FETCHED_WITHIN * abs(left)):
            arrives = starts + max(passes.real - goal.reached_within / abs(last), 0.0)
            if goal.next_leg:
                legs.append((arrives, _toward(goal.next_leg, tack, motion)))
            else:
                ends = min(arrives + SAILS_ON_S, ends)
    return Intention(legs, legs[1][0] if switch else None, ends)


def _toward(way: complex, tack: Tack, motion: Motion) -> complex:
    return complex(motion.on(motion.headings_for(way, tack)))


def _next_switch(
    demand: Demand, velocity: complex, tack: Tack, goal: Goal, motion: Motion
) -> tuple[float, float] | None:
    """Gives the time of the next tack or gybe, and the heading after it."""
    other, plan = tack.other, goal.plan
    if (switch := demand.switch) and switch.onto is other and isinstance(demand.course, WindCourse):
        angle = (switch.plan or demand.course.angles).angle(other)
        return switch.due_in, demand.course.breeze.direction - other * angle
    if not (plan and velocity and motion.breeze) or goal.cross_track or plan.now.tack is not tack:
        return None
    # At the mark itself, a policy's answer means nothing.
    abeam = (goal.way / velocity).real - 2 * goal.reached_within / abs(velocity)
    step = (min(abeam, LOOKS_AHEAD_S) if abeam > 0 else 0.0) / LOOKS
    looks = (step * count for count in range(1, LOOKS + 1) if step)
    if (late := next((each for each in looks if plan.after(each).decision.switch), None)) is None:
        return None
    for halving in range(1, BISECTIONS + 1):
        sooner = late - step / 2**halving
        late = sooner if plan.after(sooner).decision.switch else late
    return late, plan.now.breeze.direction - other * plan.after(late).angle(other)


def _joins_line(velocity: complex, goal: Goal) -> float | None:
    """Gives the time in which she will be back on the line that she is steering to hold."""
    if not OFF_THE_LINE_M < abs(goal.cross_track) < abs(goal.way):
        return None
    line = cmath.phase(goal.way) + math.asin(goal.cross_track / abs(goal.way))
    closing = -(velocity * vector(-line, 1.0)).imag / goal.cross_track
    return 1 / closing if closing > 1 / FAR_AHEAD_S else None
