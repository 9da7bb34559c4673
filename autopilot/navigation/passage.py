"""Keeps a plan of the passage fresh, and hands the tactics an aim on it and the weather to expect.

Under sail the aim is most of an hour ahead, and moves on long before it is reached. So the tactics
are free to play the shifts, and never have to fetch a point that is not a mark. Under motor it is
the plan's next corner.
"""

import cmath
import math
from itertools import pairwise

from autopilot.frame.conditions import Conditions
from autopilot.frame.estimate import Estimate
from autopilot.frame.passage import PassageState
from autopilot.navigation.progress import RouteProgress, way
from policies.geodesy import Position
from policies.outlook import Expectation
from policies.reshaping import Reshaping
from policies.routing.itinerary import Itinerary, Step
from policies.routing.passage import PassagePlan, PassageRequest
from policies.units import DEGREE, HOUR, KNOT, blend, clamp, vector, wrap

REVIEW_S = 5.0
AHEAD_S = 3000.0
"""The aim is put this far ahead, by the plan's own time."""
MOVES_ON_S = 900.0
"""It moves on when the boat has gained this much of that."""
NEAREST_AIM = 60.0
"""It is at least this many boat lengths away, even where the plan makes no ground."""
MOST_MARKS = 8
"""The plan goes no further along the route than this."""
PLAN_EVERY_S = 1800.0
SOONEST_S = 300.0
"""A plan that has failed, or no longer fits, is replaced no sooner than this."""
PATIENCE_S = 600.0
"""A request that has had no answer in this long is made again."""
PLAN_LASTS_S = 2 * HOUR
"""While no new plan can be made, the old one serves for this long."""
MOST_BEHIND_S = 300.0
MOST_ASTRAY_S = 900.0
"""She is planned for again when she is as far from the route as she sails in this time."""
MOST_WIND_ERROR = 0.3
"""She is also planned for again when the mean wind differs from the plan's by this share of it."""
MEAN_S = 300.0
"""The wind and the current that the router is given are averaged over this long."""
SETTLES_S = 20.0
"""The first request waits this long for the instruments."""
MOST_SHIFT = 30 * DEGREE
"""The tactics are told to expect no more of a shift than this."""
TURNING_OVER_S = 300.0
"""The real wind is held to the forecast's rate of turn over this long from now."""
_LATE = "the router is taking too long."
_NO_DATE = "the GPS gives no date. It must send RMC or ZDA."


class PassageGuide:
    """It asks for a plan through `state.wants`, and is given the answer through `take`."""

    def __init__(self, on: bool, length: float) -> None:
        self.state = PassageState(on)
        self.next_aim: Position | None = None
        """Under motor, this corner of the plan comes after the aim."""
        self._length = length
        self._wind: complex | None = None
        self._current: complex | None = None
        self._t = self._watched = self._aimed_at = 0.0
        self._reviewed_at = self._asked_at = -math.inf
        self._asked_for: tuple[object, ...] = ()
        self._aimed_by: tuple[Itinerary, bool] | None = None
        self._leg: int | None = None
        self._current_change = 0j

    def switch(self, on: bool) -> None:
        """Switching it on again has the passage planned afresh, by the newest forecast."""
        self.state = self.state if on and self.state.on else PassageState(on)
        self._asked_for, self._reviewed_at = (), -math.inf

    def take(self, plan: PassagePlan) -> None:
        if not (state := self.state).on:
            return
        state = state._replace(wants=None, trouble=plan.failure)
        self.state = state._replace(plan=plan, legs=plan.legs, due=None) if plan.legs else state
        self._reviewed_at = -math.inf

    def follow(
        self, estimate: Estimate, route: RouteProgress, motoring: bool, steered: bool
    ) -> None:
        """Finds the boat's place on the plan. With `steered`, it also moves the aim on."""
        self._measure(estimate)
        position, now, state = estimate.trusted_position, estimate.utc, self.state
        waits = 1.0 if motoring else REVIEW_S
        if route.leg == self._leg and estimate.t - self._reviewed_at < waits:
            return
        self._reviewed_at, self._leg = estimate.t, route.leg
        legs = _legs_for(state.legs, route)
        if not (legs and state.plan and now) or abs(now - state.plan.request.time) > PLAN_LASTS_S:
            self.state = PassageState(True, state.wants, state.trouble if route.mark else "")
        elif position:
            due = _nearest(legs[0], position, now)
            state = state._replace(legs=legs, due=due, behind=now - due.time, steered=steered)
            if not steered:
                self._aimed_by = None
            aim = self._aim(state, due, route, position, motoring) if steered else None
            self.state = state._replace(aim=aim)
            self.state = self.state._replace(expects=self._expect(legs[0], due))
        else:
            self.state = state._replace(expects=None)

    def ask(
        self,
        estimate: Estimate,
        route: RouteProgress,
        motoring: bool,
        sail: int,
        performance: float,
        reshaping: Reshaping,
    ) -> None:
        """Asks for a new plan, if one is due."""
        position, now, state = estimate.trusted_position, estimate.utc, self.state
        if not (position and route.mark) or self._watched < SETTLES_S:
            return
        if now is None:
            self.state = state._replace(trouble=_NO_DATE)
            return
        waited, subject = estimate.t - self._asked_at, (route.digest, route.index, motoring, sail)
        if state.wants:
            due = waited > PATIENCE_S
        else:
            due = subject != self._asked_for or waited > PLAN_EVERY_S
            due = due or (waited > SOONEST_S and not self._fits(position))
        if not due:
            return
        self._asked_at, self._asked_for = estimate.t, subject
        marks = range(len(route.marks))[route.index : route.index + MOST_MARKS]
        request = PassageRequest(
            round(now, 1),
            position,
            tuple(map(route.stop_for, marks)),
            self._wind,
            self._current,
            0 if motoring or not estimate.wind else int(estimate.tack),
            sail,
            round(performance, 2),
            round(clamp(estimate.leeway, 0, 15 * DEGREE), 2),
            round(estimate.breeze.deepest, 2) if estimate.breeze else 0.0,
            reshaping,
            max(estimate.likely_speed, estimate.hull.cruising / 2) * motoring,
        )
        self.state = state._replace(wants=request, trouble=_LATE if state.wants else state.trouble)

    def expected(self, now: Conditions) -> Conditions:
        """Gives the conditions with the mean current on the way to the aim."""
        if not self.state.steered:
            return now
        return now._replace(current=now.current + self._current_change)

    def _measure(self, estimate: Estimate) -> None:
        dt, self._t = min(estimate.t - self._t, 1.0), estimate.t
        self._watched += dt
        share = max(blend(dt, MEAN_S), 2 * dt / (self._watched + dt or 1.0))

        def averaged(mean: complex | None, value: complex | None) -> complex | None:
            return value if mean is None or value is None else mean + (value - mean) * share

        wind = estimate.wind if estimate.north_known else None
        self._wind = averaged(self._wind, wind and vector(*wind))
        self._current = averaged(
            self._current, estimate.current if estimate.current_known else None
        )

    def _fits(self, position: Position) -> bool:
        if not (due := self.state.due) or self.state.trouble:
            return False
        astray = abs(way(position, due.position)) > MOST_ASTRAY_S * max(abs(due.velocity), KNOT)
        error = 0.0 if self._wind is None else abs(self._wind - due.wind)
        wind_fits = error < MOST_WIND_ERROR * max(abs(due.wind), 8 * KNOT)
        return wind_fits and not astray and abs(self.state.behind) < MOST_BEHIND_S

    def _aim(
        self, state: PassageState, due: Step, route: RouteProgress, at: Position, motoring: bool
    ) -> Position | None:
        """Gives None once the mark itself is to be sailed for."""
        leg, self.next_aim = state.legs[0], None
        ahead = leg.steps[leg.index_at(due.time) + 1 :]
        kept, self._aimed_by = self._aimed_by, (leg, motoring)
        same_plan = kept is not None and kept[0] is leg and kept[1] == motoring
        if route.aims_left:
            return None
        if motoring:
            near, passed = route.reached_within, self._aimed_at if same_plan else -math.inf
            corners = [
                step
                for step in ahead
                if step.corner and step.time >= passed and abs(way(at, step.position)) > near
            ]
            self._aimed_at = corners[0].time if corners else math.inf
            self.next_aim = corners[1].position if corners[1:] else None
            return corners[0].position if corners[1:] else None
        if same_plan and (state.aim is None or self._aimed_at - due.time > AHEAD_S - MOVES_ON_S):
            return state.aim
        far = NEAREST_AIM * self._length
        beyond = next((step.time for step in ahead if abs(way(at, step.position)) > far), math.inf)
        self._aimed_at = max(due.time + AHEAD_S, beyond)
        # Once she is sailing for the mark, a new plan must be well short of it to change that.
        margin = MOVES_ON_S * (2 if state.aim is None and kept else 1)
        return leg.at(self._aimed_at).position if self._aimed_at + margin < leg.arrives else None

    def _expect(self, leg: Itinerary, due: Step) -> Expectation:
        """Gives the steady turn of the wind that has the forecast's mean on the way to the aim."""
        span = (self._aimed_at if self.state.aim else leg.arrives) - due.time
        span = max(span if self.state.steered else min(span, AHEAD_S), 1.0)
        on_the_way = [leg.at(due.time + span * (part + 0.5) / 6) for part in range(6)]
        mean_wind = sum(step.wind for step in on_the_way)
        mean_current = sum(step.current for step in on_the_way) / len(on_the_way)
        self._current_change = 0j if self._current is None else mean_current - due.current
        shift, soon = (
            clamp(wrap(cmath.phase(wind) - cmath.phase(due.wind)), -MOST_SHIFT, MOST_SHIFT)
            for wind in (mean_wind, leg.at(due.time + TURNING_OVER_S).wind)
        )
        return Expectation(2 * shift, span, soon / TURNING_OVER_S)


def _legs_for(legs: tuple[Itinerary, ...], route: RouteProgress) -> tuple[Itinerary, ...]:
    """Gives those of a plan's legs that are still ahead, unless the route has changed."""
    behind = route.stop_for(route.index - 1) if route.index and route.arrived else None
    for first, leg in enumerate(legs[:2]):
        start, end = leg.steps[0].position, leg.steps[-1].position
        follows_on = not first or (behind and abs(start.offset_to(behind)) < 1)
        if route.mark and follows_on and abs(end.offset_to(route.stop_for(route.index))) < 1:
            return legs[first:]
    return ()


def _nearest(leg: Itinerary, position: Position, now: float) -> Step:
    """Gives the point of a leg that is nearest to the boat, of those that she may have come to."""
    steps = leg.steps[: leg.index_at(max(now, leg.departs) + HOUR) + 2]
    least, time = math.inf, leg.departs
    for step, after in pairwise(steps):
        along, out = (step.position.offset_to(each) for each in (after.position, position))
        lasts = after.time - step.time
        share = clamp((out / along).real if along else (now - step.time) / (lasts or 1), 0.0, 1.0)
        # Where the plan waits in one place, the time of day says how far through that she is.
        away = abs(out - share * along) + 0.01 * abs(step.time + share * lasts - now)
        if away < least:
            least, time = away, step.time + share * lasts
    return leg.at(time)
