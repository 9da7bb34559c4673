"""Keeps a demand clear of the traffic, and finds the dangers on the track that results.

Land is kept off at the last moment, but a ship must be avoided minutes ahead. So this rules first,
and the land has the last word on whatever it gives.
"""

import cmath
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from autopilot.avoidance.alteration import Alterer
from autopilot.avoidance.dangers import WARNING, DangerWatch
from autopilot.avoidance.intention import TURNS_IN_S, Goal, heading_of, intention
from autopilot.avoidance.motion import MotionFilter
from autopilot.avoidance.prospect import Margin, Prospect, Threat
from autopilot.avoidance.surroundings import Surroundings
from autopilot.avoidance.tracks import turning_time
from autopilot.config.boat import Boat
from autopilot.frame.advice import Navigation, Switch
from autopilot.frame.approach import Legs
from autopilot.frame.demand import Demand, WindCourse
from autopilot.frame.estimate import Estimate
from autopilot.frame.traffic import (
    NO_ENCOUNTERS,
    Action,
    Avoiding,
    Danger,
    Encounters,
    Traffic,
)
from autopilot.frame.turning import Phase, Turning
from policies.units import DEGREE, wrap

LATEST_S = 0.25
"""A new picture is reviewed in the next tick in which navigation has done no work, or by then."""
HOLDING = Margin(1.05)
FREEING = Margin(1.15, slip=0.03, ahead=1.1)
"""A tack that has been put off must pass this."""
LESSER_EVIL_S = 60.0
"""A tack is allowed into a lesser danger, unless the one ahead leaves this much more time."""
SHIP_CAN_WAIT_S = 180.0
"""A tack that the land calls for is allowed if the ship is further off than this."""
LAND_NOTICE = 4.0
"""The land calls for it within this many times the time that it takes to turn right away."""
LATE_BY_S = {True: 60.0, False: 240.0}
"""A switch may come this late, by whether the pilot can make it unasked."""
ASTRAY = 25 * DEGREE
ASTRAY_FOR_S = 40.0
"""A boat that is off her course for this long is judged by the way that she is really going."""
SLOW = 0.5
"""So is one that makes less than this share of the speed that is expected."""
LAND_FIRST_S = 30.0
"""No alteration is made for this long after the guard has had to turn her from the land."""


class Helm(NamedTuple):
    """Who is steering."""

    steered: bool
    """The pilot steers the demand, and chose it."""
    by_hand: bool
    under_motor: bool
    turning: Turning
    off_land: bool = False
    """The guard is turning her away from the land."""


class TrafficGuard:
    """The part of the guard that watches other vessels."""

    def __init__(self, boat: Boat) -> None:
        self.encounters = NO_ENCOUNTERS
        self.bars_other_tack = False
        """There is land about, and a tack to keep off it would soon meet a ship."""
        self._alterer, self._motion = Alterer(boat), MotionFilter()
        self._warning = boat.settings.manoeuvres.warning_s
        self._pictured_at = self._followed_at = self._ashore_at = self._free_at = -math.inf
        self._steered_at = -math.inf
        self._reviewed: tuple[object, ...] = ()
        self._prospect: Prospect | None = None
        self._waiting: Avoiding | None = None
        self._dangers = DangerWatch()
        self._steering: tuple[object, ...] = ()
        self._other_tack: float | None = None
        """She would steer this heading if she went round now."""

    @property
    def overrules(self) -> bool:
        """Says whether the boat is being kept from what her plan has her do."""
        return self.encounters.avoiding is not None

    def is_due(
        self, subject: Demand | None, helm: Helm, estimate: Estimate, traffic: Traffic, busy: bool
    ) -> bool:
        """Says whether to review. With `busy`, another stage has had much to do in this tick."""
        age = estimate.t - traffic.t
        pictured = traffic.t > self._pictured_at and age > (LATEST_S if busy else 0.0)
        return pictured or _gist(subject, helm, estimate) != self._reviewed

    def review(
        self,
        subject: Demand | None,
        helm: Helm,
        estimate: Estimate,
        nav: Navigation,
        traffic: Traffic,
        land: Surroundings | None,
    ) -> None:
        """`subject` is what the pilot steers, or else what it advises."""
        self._pictured_at, self._reviewed = traffic.t, _gist(subject, helm, estimate)
        here, manoeuvre = estimate.trusted_position, helm.turning.manoeuvre
        motion = self._motion.update(estimate, helm.under_motor, manoeuvre is not None)
        if not (here and traffic.origin):
            self._stand_down(Encounters(replace(traffic, origin=None)))
            return
        hulls = traffic.hulls.later(estimate.t - traffic.t, traffic.origin.offset_to(here))
        traffic = replace(traffic, t=estimate.t, origin=here, hulls=hulls)
        self._prospect = prospect = Prospect.of(estimate, motion, traffic)
        track = straight = Legs.of([(0.0, motion.measured)])
        heading = heading_of(subject, estimate.tack) if subject else None
        able = helm.steered and traffic.keep_clear and (helm.under_motor or bool(motion.breeze))
        able &= heading is not None and estimate.north_known
        if helm.off_land:
            self._ashore_at = estimate.t
        # The route's own plan is the one that knows how to get off the land.
        alters = able and estimate.t - self._ashore_at > LAND_FIRST_S
        if not alters:
            self._alterer.end()
        if (steering := (subject and subject.mode, helm.under_motor)) != self._steering:
            self._steering = steering
            self._alterer.reconsider(estimate)
        if subject and heading is not None and estimate.north_known:
            meant = self._rule(subject, heading, helm, alters, prospect, nav, land)
            track = meant if self._is_following(meant, helm, prospect) else straight
        else:
            self._waiting = None
        self._other_tack = motion.breeze and 2 * motion.breeze.direction - estimate.heading
        if (
            helm.steered
            and subject
            and isinstance(subject.course, WindCourse)
            and not self._alterer.alteration
        ):
            self._other_tack = subject.course.heading(estimate.tack.other)
        in_the_way = self.danger_on_other_tack() if land else None
        self.bars_other_tack = in_the_way is not None and in_the_way.seconds <= SHIP_CAN_WAIT_S
        avoiding, dangers = self._waiting or self._alterer.avoiding, []
        if not self._alterer.making_sure:
            fails = avoiding and self._alterer.fails(estimate.t, helm.turning)
            unavoidable = avoiding.danger.target.key if avoiding and fails else None
            dangers = self._dangers.review(track, prospect, able, unavoidable)
        self.encounters = Encounters(traffic, track.continued(), dangers, avoiding, able)

    def on(self, subject: Demand, estimate: Estimate) -> Demand:
        """Gives a demand as the last review has left it."""
        if self._alterer.alteration:
            return self._alterer.on(subject, estimate)
        if not (switch := subject.switch):
            return subject
        if self._waiting:
            return subject._replace(switch=None)
        wait = self._free_at - estimate.t
        return subject._replace(switch=switch._replace(due_in=max(wait, switch.due_in)))

    def danger_on_other_tack(self) -> Danger | None:
        """Gives the ship that she would meet by going round now."""
        if (prospect := self._prospect) is None or self._other_tack is None:
            return None
        motion = prospect.motion
        track = Legs.of(
            [(0.0, motion.measured), (TURNS_IN_S, complex(motion.on(self._other_tack)))]
        )
        threat = _worse_than_standing_on(track, motion.measured, prospect, WARNING)
        return threat and _met_on(track, threat, prospect)

    def _stand_down(self, encounters: Encounters) -> None:
        self._alterer.end()
        self._prospect = self._waiting = None
        self.encounters, self.bars_other_tack = encounters, False

    def _rule(
        self,
        subject: Demand,
        heading: float,
        helm: Helm,
        able: bool,
        prospect: Prospect,
        nav: Navigation,
        land: Surroundings | None,
    ) -> Legs:
        """Alters the demand or puts off its switch, and gives the tracks that she then may sail."""
        estimate, motion, turning = prospect.estimate, prospect.motion, helm.turning
        t, manoeuvre, alterer = estimate.t, turning.manoeuvre, self._alterer
        going_round = manoeuvre is not None and manoeuvre.phase is not Phase.BUILDING_SPEED
        velocity = complex(motion.on(heading))
        if helm.by_hand and abs(wrap(estimate.heading - heading)) < ASTRAY and not subject.switch:
            velocity = motion.measured
        if (alterer.alteration or self._waiting) and not going_round:
            self._free_at = t + self._warning * helm.steered
        goal = Goal.of(subject, nav, velocity)
        plan = intention(subject, velocity, estimate.tack, goal, motion, self._free_at - t)
        turn = subject.switch.turn if subject.switch else None
        turns = [turn] if turn else turning.leave.resting_until
        unasked = helm.steered and all(turning.leave.is_free(t, each) for each in turns)
        route = plan.with_late_switch(LATE_BY_S[unasked])

        alterer.follow_tack(estimate, helm.under_motor)
        if able and not going_round:
            alterer.review(prospect, route, heading, goal, turning, land)
        if made := alterer.alteration:
            self._waiting = None
            return made.track(estimate, motion, alterer.counts_on_switch(t, turning))
        switch = subject.switch if isinstance(subject.course, WindCourse) else None
        if not going_round:
            self._waiting = switch and self._put_off(switch, plan.track(), prospect, land)
        return Legs.of([(0.0, velocity)]) if self._waiting else route

    def _put_off(
        self, switch: Switch, track: Legs, prospect: Prospect, land: Surroundings | None
    ) -> Avoiding | None:
        velocity, margin = track.velocities.item(0), FREEING if self._waiting else HOLDING
        if not (threat := _worse_than_standing_on(track, velocity, prospect, margin)):
            return None
        if land and threat.seconds > SHIP_CAN_WAIT_S:
            times = np.array([0.0, self._warning + LAND_NOTICE * turning_time(prospect.estimate)])
            if land.clear_for(np.asarray(velocity * times)[None], times).item() < math.inf:
                return None
        return Avoiding(Action.WAITING, _met_on(track, threat, prospect), 0.0, switch.turn)

    def _is_following(self, meant: Legs, helm: Helm, prospect: Prospect) -> bool:
        """Says whether the boat has been going as is meant, or has had no time to."""
        if not (helm.steered or helm.by_hand):
            return False
        t, made, wanted = prospect.estimate.t, prospect.motion.measured, meant.velocities.item(0)
        on_course = abs(cmath.phase(made * wanted.conjugate())) < ASTRAY
        just_begun, self._steered_at = t - self._steered_at > 2.0, t if helm.steered else -math.inf
        on_course &= abs(made) > SLOW * abs(wanted)
        if on_course or helm.turning.manoeuvre or (just_begun and helm.steered):
            self._followed_at = t
        return t - self._followed_at <= (ASTRAY_FOR_S if helm.steered else 0.0)


def _gist(subject: Demand | None, helm: Helm, estimate: Estimate) -> tuple[object, ...]:
    """Gives all that calls for a review at once, so that no manoeuvre starts unvetted."""
    switch, manoeuvre = subject and subject.switch, helm.turning.manoeuvre
    due = switch and (switch.onto, not switch.due_in)
    return subject and subject.mode, helm[:3], estimate.tack, due, manoeuvre and manoeuvre.phase


def _met_on(track: Legs, threat: Threat, prospect: Prospect) -> Danger:
    """It goes without saying that this comes after the turn."""
    return prospect.dangers(track, [threat.hull])[0]._replace(after_turn=False)


def _worse_than_standing_on(
    track: Legs, velocity: complex, prospect: Prospect, margin: Margin
) -> Threat | None:
    if not (threat := prospect.threat(track, margin)):
        return None
    ahead = prospect.threat(Legs.of([(0.0, velocity)]), margin)
    graver = ahead and ahead.shortfall > threat.shortfall + 0.1
    return None if ahead and graver and ahead.seconds < threat.seconds + LESSER_EVIL_S else threat
