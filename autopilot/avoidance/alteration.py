"""Decides when the boat alters for a ship, holds that alteration steady, and ends it."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from autopilot.avoidance.choosing import NOTICE_S, Chooser
from autopilot.avoidance.giving_way import HELD_BEYOND_S, NEEDED, SLIGHT, GivingWay, Option
from autopilot.avoidance.intention import TURNS_IN_S, Goal, heading_of
from autopilot.avoidance.motion import Motion
from autopilot.avoidance.prospect import Margin, Prospect, Threat
from autopilot.avoidance.surroundings import Surroundings
from autopilot.config.boat import Boat
from autopilot.frame.advice import CourseChange, Switch, Turn
from autopilot.frame.approach import Legs
from autopilot.frame.demand import Bearing, Demand, WindAngles, WindCourse
from autopilot.frame.estimate import Breeze, Estimate, angle_on
from autopilot.frame.traffic import Action, Avoiding, Danger, Key
from autopilot.frame.turning import Turning
from policies.interface import Tack
from policies.units import wrap

ACTING = Margin(1.02, acting=True)
"""A track that fails this is altered."""
RESUMING = Margin(1.1, slip=0.04, ahead=1.3, acting=True)
"""The boat goes back to her course once that would pass this."""
WELL_CLEAR = Margin(1.6, slip=0.1, ahead=2.0, acting=True)
"""It must pass this instead until she has held a turn for most of the time that was planned."""
MOST_OF_IT = 0.75
SURE_AFTER_S = 5.0
"""A danger must last this long before she alters for it, unless it is pressing."""
SHOWN_FOR_S = 5.0
LEAST_HELD_S = 20.0
STEADY_FOR_S = 40.0
"""To turn the other way within this time is a reversal, whichever ship it is for."""
REVIEW_S = 1.5
HOPELESS_REVIEW_S = 6.0
"""Where nothing keeps clear, the best that can be done is chosen again only this often."""
LAND_AHEAD_S = 60.0
"""An alteration is chosen afresh when it comes within this time of the land."""


class Steer(NamedTuple):
    """A heading, or close-hauled or running, a wind angle."""

    heading: float
    """It leaves out `Estimate.north_offset`, so that a correction of north does not change it."""
    angle: float | None = None

    def angle_on(self, tack: Tack, breeze: Breeze, estimate: Estimate) -> float:
        off_wind = angle_on(tack, breeze.direction - self.heading - estimate.north_offset)
        angle = breeze.sailable(off_wind if self.angle is None else self.angle)
        return angle if estimate.wind else breeze.safe_unseen(angle)

    def heading_on(self, tack: Tack, breeze: Breeze | None, estimate: Estimate) -> float:
        if breeze is None:
            return self.heading + estimate.north_offset
        return breeze.direction - tack * self.angle_on(tack, breeze, estimate)


class Going(NamedTuple):
    """The tack or the gybe that an alteration needs."""

    turn: Turn
    steer: Steer
    due_at: float
    urgent: bool
    """Nothing on the present tack keeps clear."""
    asks_until: float


class Alteration(NamedTuple):
    """On `tack` the boat holds `before` until `starts_at`, and then `staying`."""

    tack: Tack
    before: Steer
    staying: Steer
    starts_at: float
    going: Going | None
    ends_at: float
    chosen_at: float
    safe: bool

    def heading(self, estimate: Estimate, breeze: Breeze | None) -> float:
        steer = self.staying if estimate.t >= self.starts_at else self.before
        return steer.heading_on(self.tack, breeze, estimate)

    def track(self, estimate: Estimate, motion: Motion, goes_round: bool) -> Legs:
        def velocity(steer: Steer, tack: Tack = self.tack) -> complex:
            return complex(motion.on(steer.heading_on(tack, motion.breeze, estimate)))

        t, going = estimate.t, self.going
        legs = [(0.0, velocity(self.before))] if t < self.starts_at else []
        legs.append((max(self.starts_at - t, 0.0), velocity(self.staying)))
        if going and goes_round:
            due_in = max(going.due_at - t, legs[-1][0]) + TURNS_IN_S
            legs.append((due_in, velocity(going.steer, self.tack.other)))
        return Legs.of(legs, max(self.ends_at - t, 0.0) + HELD_BEYOND_S - NOTICE_S)


class Alterer:
    """Keeps the alteration that is in force, from one review to the next."""

    def __init__(self, boat: Boat) -> None:
        self.alteration: Alteration | None = None
        self.avoiding: Avoiding | None = None
        self._warning = boat.settings.manoeuvres.warning_s
        self._chooser = Chooser(boat)
        self._threatened_at = self._returns_at = self._notice_ends = math.inf
        self._last_turn = -math.inf, 0.0
        self._altered_from: dict[Key, float] = {}
        """She had this heading before she first turned for each target of this encounter."""

    @property
    def making_sure(self) -> bool:
        return self.alteration is None and self._threatened_at < math.inf

    def end(self) -> None:
        self.alteration = self.avoiding = None
        self._threatened_at = self._returns_at = math.inf
        self._altered_from = {}

    def fails(self, t: float, turning: Turning) -> bool:
        """Says whether the best that she can count on does not keep clear."""
        made = self.alteration
        return made is not None and not (made.safe or self.counts_on_switch(t, turning))

    def reconsider(self, estimate: Estimate) -> None:
        """Holds the present heading until the next review, which will choose afresh."""
        if made := self.alteration:
            steer = Steer(estimate.heading - estimate.north_offset)
            self.alteration = Alteration(
                estimate.tack, steer, steer, estimate.t, None, -math.inf, -math.inf, made.safe
            )

    def follow_tack(self, estimate: Estimate, under_motor: bool) -> None:
        """Takes up the second part of an alteration, or drops one that a tack has overtaken."""
        if not (made := self.alteration) or made.tack is estimate.tack:
            return
        if under_motor:
            self.alteration = made._replace(tack=estimate.tack)
        elif going := made.going:
            self.alteration = made._replace(
                tack=estimate.tack, before=going.steer, staying=going.steer, going=None
            )
        else:
            self.reconsider(estimate)

    def counts_on_switch(self, t: float, turning: Turning) -> bool:
        """Says whether the boat will go round as the alteration has it, or need not."""
        if not (going := self.alteration and self.alteration.going):
            return False
        allowed = turning.manoeuvre or (turning.proposal and turning.proposal.confirmed)
        waiting = turning.leave.overruled_until <= t < going.asks_until
        return bool(allowed or waiting or turning.leave.is_free(t, going.turn, going.urgent))

    def review(
        self,
        prospect: Prospect,
        route: Legs,
        held: float,
        goal: Goal,
        turning: Turning,
        land: Surroundings | None,
    ) -> None:
        """`route` is what she would sail with no alteration, and `held` its heading."""
        estimate, made, t = prospect.estimate, self.alteration, prospect.estimate.t
        blocker = prospect.threat(route, self._margin(t))
        if blocker is None:
            self._return(estimate, prospect.motion, held)
            return
        self._threatened_at, self._returns_at = min(self._threatened_at, t), math.inf
        if made is None:
            if not (blocker.pressing or t - self._threatened_at >= SURE_AFTER_S):
                return
        else:
            self._keep_in_view(prospect, route, blocker)
            if (age := t - made.chosen_at) < (REVIEW_S if made.safe else HOPELESS_REVIEW_S):
                return
            goes_round = self.counts_on_switch(t, turning)
            held = made.heading(estimate, prospect.motion.breeze)
            track = made.track(estimate, prospect.motion, goes_round)
            unanswered = made.going is not None and not goes_round
            if threat := prospect.threat(track, ACTING if age > LEAST_HELD_S else NEEDED):
                route, blocker = track, threat
            over = unanswered or t > made.ends_at or self.fails(t, turning)
            if not (threat or over or _nears_land(track, land)):
                return
        [danger] = prospect.dangers(route, [blocker.hull])
        self._choose(GivingWay(prospect, goal, land, held, blocker.hull), danger, blocker, turning)

    def on(self, demand: Demand, estimate: Estimate) -> Demand:
        """Puts the alteration in place of a demand's course and switch."""
        if not (made := self.alteration):
            return demand
        t, tack, going = estimate.t, made.tack, made.going
        breeze = None if demand.under_motor else estimate.breeze
        change = self._announcement(made, demand, breeze, estimate)
        if breeze is None:
            course = Bearing(made.heading(estimate, None) % math.tau)
            return demand._replace(course=course, switch=None, course_change=change)
        steer = made.staying if t >= made.starts_at else made.before
        angle = steer.angle_on(tack, breeze, estimate)
        other = going.steer.angle_on(tack.other, breeze, estimate) if going else angle
        eased = _easing(demand, tack, angle)
        both = {tack: angle + eased, tack.other: other}
        angles = WindAngles(both[Tack.PORT], both[Tack.STARBOARD])
        switch = None
        if going and self.avoiding and self._returns_at == math.inf:
            due_in, name = max(going.due_at - t, 0.0), self.avoiding.danger.target.name
            switch = Switch(going.turn, tack.other, due_in, float(going.urgent), for_room=True)
            switch = switch._replace(urgent=going.urgent, for_ship=name)
        sailed = WindCourse(angles, breeze, eased=eased)
        return demand._replace(course=sailed, switch=switch, course_change=change)

    def _margin(self, t: float) -> Margin:
        if not (made := self.alteration) or self._returns_at < math.inf:
            return ACTING
        early = t - made.chosen_at < MOST_OF_IT * (made.ends_at - made.chosen_at)
        return WELL_CLEAR if early and self.avoiding and self.avoiding.turns else RESUMING

    def _announcement(
        self, made: Alteration, demand: Demand, breeze: Breeze | None, estimate: Estimate
    ) -> CourseChange | None:
        first, second = (each.heading_on(made.tack, breeze, estimate) for each in made[1:3])
        at = made.starts_at
        if self._returns_at < math.inf:
            first, second, at = second, heading_of(demand, made.tack) or 0.0, self._returns_at
        turn = wrap(second - first)
        if abs(turn) < SLIGHT or estimate.t > at + SHOWN_FOR_S:
            return None
        return CourseChange(turn, max(at - estimate.t, 0.0))

    def _return(self, estimate: Estimate, motion: Motion, held: float) -> None:
        made, t = self.alteration, estimate.t
        turn = wrap(made.heading(estimate, motion.breeze) - held) if made else 0.0
        if made is None or abs(turn) < SLIGHT or t >= self._returns_at:
            self.end()
        elif self.avoiding and t >= made.starts_at + LEAST_HELD_S:
            self._returns_at = min(self._returns_at, t + min(self._warning, NOTICE_S))
            self.avoiding = self.avoiding._replace(action=Action.RETURNING)

    def _keep_in_view(self, prospect: Prospect, route: Legs, blocker: Threat) -> None:
        """The crew is shown the same ship until she is past."""
        if self.avoiding:
            same = prospect.hull_of(self.avoiding.danger.target.key)
            first, other = prospect.dangers(
                route, [blocker.hull if same is None else same, blocker.hull]
            )
            danger = first if first.seconds else other
            self.avoiding = self.avoiding._replace(action=Action.ALTERING, danger=danger)

    def _choose(self, search: GivingWay, danger: Danger, threat: Threat, turning: Turning) -> None:
        estimate, t = search.prospect.estimate, search.prospect.estimate.t
        key, kept = danger.target.key, search.held - estimate.north_offset
        altered = wrap(kept - self._altered_from.get(key, kept))
        altered *= abs(altered) > SLIGHT
        last, (turned_at, swing) = self.alteration, self._last_turn
        fresh = last is not None and t - last.chosen_at < NOTICE_S
        side = swing if t - turned_at < STEADY_FOR_S else altered
        choice = self._chooser.choose(replace(search, altered=altered, side=side), threat, turning)
        # Second thoughts must not put the turn off again and again.
        self._notice_ends = min(t + choice.notice, self._notice_ends if fresh else math.inf)

        staying, going, before = choice.staying, None, Steer(kept)
        if choice.turn:
            due_at = t + choice.warning
            if last and last.going and last.going.turn is choice.turn:
                due_at = min(due_at, last.going.due_at)
            steer = _steer(choice.aimed_for, estimate)
            going = Going(choice.turn, steer, due_at, choice.urgent, t + choice.waits)
        steer, relied_on = _steer(staying, estimate) if staying else before, choice.relied_on
        starts_at = max(self._notice_ends, t) if staying and abs(staying.swing) > SLIGHT else t
        self.alteration = Alteration(
            estimate.tack, before, steer, starts_at, going, t + relied_on.lasts, t, relied_on.safe
        )

        aimed_for = choice.aimed_for
        if abs(aimed_for.swing) > SLIGHT and not aimed_for.homing:
            self._altered_from.setdefault(key, kept)
            self._last_turn = t, aimed_for.swing
            altered = wrap(altered + aimed_for.swing)
        turn = altered * (not aimed_for.homing)
        self.avoiding = Avoiding(Action.ALTERING, danger, turn, choice.turn)


def _steer(option: Option, estimate: Estimate) -> Steer:
    return Steer(option.heading - estimate.north_offset, option.angle)


def _easing(demand: Demand, tack: Tack, angle: float) -> float:
    """A gust is met by luffing on the wind and by bearing away off it, so the two must match."""
    if not isinstance(course := demand.course, WindCourse):
        return 0.0
    return course.eased * ((course.angles.angle(tack) < math.pi / 2) == (angle < math.pi / 2))


def _nears_land(track: Legs, land: Surroundings | None) -> bool:
    if land is None:
        return False
    times = np.minimum(track.times, LAND_AHEAD_S)
    corners = Legs(track.velocities, times).corners()
    return bool(land.clear_for(corners, times[0]).item() < math.inf)
