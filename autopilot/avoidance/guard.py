"""Watches the boat's real track for land, whatever any policy says.

It alarms in every mode that steers. In route mode it also overrules the advice with a course that
leads away, and asks for a tack or a gybe just as a policy does, so the same consent is needed.
"""

import cmath
import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import shapely

from autopilot.avoidance.tracks import SeaRoom, modelled_velocity, runs_to, turning_time
from autopilot.frame.advice import Advice, Switch, Turn
from autopilot.frame.estimate import Estimate
from autopilot.manoeuvres.progress import Phase, angle_on
from autopilot.messages import Mode
from autopilot.navigation.coastal import CoastalPlanner
from autopilot.navigation.navigator import Navigator
from autopilot.supervisor.supervisor import Skipper
from policies.arrays import Reals
from policies.coastal.shore import Shore
from policies.coastal.waters import corridor_area
from policies.geodesy import Plane, Position
from policies.interface import Tack
from policies.units import DEGREE, blend, vector, wrap

WARNING_S = 90.0
LAST_DITCH = 1 / 3
"""The share of the clearance that the guard defends. The rest is the policies' to use."""
CHOICES = 12
"""Wind angles that are tried on each tack."""
LEAST_DODGE_S = 8.0
ASTRAY = 25 * DEGREE
"""A track that stays this far from the advised one has no plan behind it."""
STRAIGHT, DRIFT_S = 2 * DEGREE, 10.0
"""While it turns less than the first in a second, the boat's unexplained drift is averaged."""
OPENING, FROM_ADVICE, FROM_HEADING, SWITCHING = 0.3, 0.1, 0.15, 0.1
"""What counts beside the least room: room at the end, each radian of turn, a change of tack."""
AGROUND = 5.0
"""What counts against a track that is on land from start to end."""


class Guard:
    def __init__(self, shore: Shore) -> None:
        self.symptoms: dict[str, str] = {}
        self._shore, coast = shore, shore.coast
        self._keep = LAST_DITCH * min(coast.clearance, (coast.corridor or math.inf) / 4)
        self._dodging_since: float | None = None
        self._angles: Mapping[Tack, float] | None = None
        self._looping = False
        """The way out may be a loop, which no plan is leaving room for, so it looks further."""
        self._drift, self._t, self._followed_at = 0j, 0.0, 0.0

    def review(self, estimate: Estimate, navigator: Navigator, skipper: Skipper) -> None:
        """Call it after each update of the navigator, whose advice it may replace."""
        position, advice, coastal_planner = (
            navigator.position,
            navigator.advice,
            navigator.coastal_planner,
        )
        on_route, dodged = skipper.in_force is Mode.ROUTE, self._dodging_since
        self.symptoms, self._dodging_since = {}, None
        if not (position and coastal_planner) or skipper.in_force is Mode.STANDBY:
            return
        velocity = self._track(estimate)
        if (barred := self._shore.bars(position)) or coastal_planner.strayed:
            self.symptoms["out-of-bounds"] = ""
        room = self._sea_room(
            position, coastal_planner if on_route and not coastal_planner.strayed else None
        )
        if barred or not room:
            return
        # A boat that is too near already is in danger only if it gets nearer.
        limit = min(self._keep, room.now - 0.1)
        in_hand = room.seconds_until(velocity, limit, WARNING_S)
        if not (on_route and advice) or skipper.manoeuvre or _follows(advice, velocity):
            self._followed_at = estimate.t
        astray = estimate.t - self._followed_at > turning_time(estimate)
        unplanned = not on_route or coastal_planner.pending or skipper.consent.held_up or astray
        self._looping = coastal_planner.pending and any(map(skipper.consent.forbids, Turn))
        if on_route and advice:
            self._dodging_since = dodged
            navigator.advice = self._vet(advice, estimate, skipper, room, limit)
            self._angles = navigator.advice.dodge
        # A plan that knows the land often points at it, and has its turn in hand.
        if self._dodging_since is not None:
            self.symptoms["turning-away"] = ""
        elif in_hand < math.inf and unplanned:
            self.symptoms["land-ahead"] = f"There were {max(in_hand, 5):.0f} s in hand."

    def _track(self, estimate: Estimate) -> complex:
        modelled, (dt, self._t) = modelled_velocity(estimate), (estimate.t - self._t, estimate.t)
        seen = estimate.ground_track
        if not seen or seen.course is None:
            return modelled
        velocity = vector(seen.course, seen.speed)
        if abs(estimate.yaw_rate) < STRAIGHT:
            self._drift += (velocity - modelled - self._drift) * blend(min(dt, 1.0), DRIFT_S)
        return velocity

    def _sea_room(
        self, position: Position, coastal_planner: CoastalPlanner | None
    ) -> SeaRoom | None:
        anchor, edges = self._shore.in_sight(position)
        if coastal_planner and (ends := coastal_planner.corridor):
            edges = _with_corridor(edges, anchor, ends, self._shore.coast.corridor)
        return None if edges.is_empty else SeaRoom(anchor.offset_to(position), edges)

    def _vet(
        self, advice: Advice, estimate: Estimate, skipper: Skipper, room: SeaRoom, limit: float
    ) -> Advice:
        since, manoeuvre = self._dodging_since, skipper.manoeuvre
        if manoeuvre and (manoeuvre.by_crew or manoeuvre.phase is not Phase.BUILDING_SPEED):
            # Once the boat is turning, the safest thing is to finish.
            return advice if since is None else advice._replace(dodge=self._angles)
        switch, tack = advice.switch, estimate.tack
        notice = turning_time(estimate) * (2 if skipper.consent.held_up or self._looping else 1)
        if room.now > 3 * notice * (abs(modelled_velocity(estimate)) + 1) + self._keep:
            self._dodging_since = None
            return advice

        breeze, turn = advice.plan.now.breeze, None
        angles = [advice.angle(tack)]
        if switch and not switch.due_in and (turn := skipper.consent.way_round(self._t, switch)):
            angles.append(float(_by(turn, advice.angle(tack.other))))
        seconds = notice * (1.0 if since is None else 1.3)
        runs = runs_to(np.array(angles), estimate, breeze, self._drift, seconds)
        stays_clear, *switches_clear = room.along(runs, self._keep)[0] >= limit
        free = turn and skipper.consent.is_free(self._t, turn)
        at_once = bool(manoeuvre or free)
        if since is None or self._t - since > LEAST_DODGE_S:
            if all(switches_clear) and (stays_clear or (switches_clear and at_once)):
                self._dodging_since = None
                return advice
            if stays_clear and since is None:
                return advice._replace(switch=self._other_way(advice, estimate, skipper, room))
        self._dodging_since = self._t if since is None else since
        return self._dodge(advice, estimate, skipper, room)

    def _other_way(
        self, advice: Advice, estimate: Estimate, skipper: Skipper, room: SeaRoom
    ) -> Switch | None:
        """For a switch that would swing the boat too near. With none, it stands on for now."""
        switch = advice.switch
        if (
            not switch
            or skipper.manoeuvre
            or not skipper.consent.is_open(self._t, switch.turn.other)
        ):
            return None
        angle = np.array([_by(switch.turn.other, advice.angle(switch.onto))])
        seconds = 2 * turning_time(estimate)
        runs = runs_to(angle, estimate, advice.plan.now.breeze, self._drift, seconds)
        clear = room.along(runs, self._keep)[0][0] >= self._keep
        return switch._replace(turn=switch.turn.other) if clear else None

    def _dodge(self, advice: Advice, estimate: Estimate, skipper: Skipper, room: SeaRoom) -> Advice:
        breeze, tack, keep = advice.plan.now.breeze, estimate.tack, self._keep
        choices = np.linspace(breeze.curve.beat, breeze.deepest, CHOICES)
        turns = [turn for turn in Turn if skipper.consent.is_open(self._t, turn)]
        angles = np.array([choices, *(_by(turn, choices) for turn in turns)])
        seconds = turning_time(estimate) * (4 if self._looping else 2)
        runs = runs_to(angles.ravel(), estimate, breeze, self._drift, seconds)
        least, last = (each.reshape(angles.shape) / keep for each in room.along(runs, 3 * keep))

        course = breeze.direction - tack * advice.angle(tack)
        from_advice = np.abs(np.angle(np.exp(1j * (breeze.direction - tack * angles - course))))
        from_heading = np.abs(angles - angle_on(tack, breeze.direction - estimate.heading))
        merit = np.minimum(least, 2) + 2 * np.minimum(least, 1) + OPENING * last
        merit -= FROM_ADVICE * from_advice + FROM_HEADING * from_heading
        # Where every course touches, the best is the one that puts it off longest.
        merit -= (least == 0) * AGROUND * room.share_lost(runs).reshape(angles.shape)
        merit[1:] -= SWITCHING

        way, dodge = int(merit.max(axis=1).argmax()), {tack: choices.item(merit[0].argmax())}
        dodge[tack.other] = choices.item(merit[way].argmax())
        turn = turns[way - 1] if way else None
        if not turn or (skipper.manoeuvre and skipper.manoeuvre.turn is not turn):
            return advice._replace(switch=None, dodge=dodge)
        switch = Switch(turn, tack.other, 0.0, 1.0, advice.plan, for_room=True)
        return advice._replace(switch=switch, dodge=dodge)


def _follows(advice: Advice, velocity: complex) -> bool:
    advised = advice.plan.velocity() + advice.plan.now.current
    return abs(wrap(cmath.phase(velocity) - cmath.phase(advised))) < ASTRAY


def _by(turn: Turn, angle: Reals | float) -> Reals:
    """An angle on the other tack, as reached from this one."""
    return np.asarray(-angle if turn is Turn.TACK else math.tau - angle)


@lru_cache(maxsize=4)
def _with_corridor(
    edges: shapely.Geometry, anchor: Position, ends: tuple[Position, Position], width: float
) -> shapely.Geometry:
    outline = corridor_area(Plane(anchor), ends, width).exterior
    both = shapely.MultiLineString([*edges.geoms, outline.coords])
    shapely.prepare(both)
    return both
