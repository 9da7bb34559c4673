"""Puts the estimate and the route to the tactics, twice a second."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from autopilot.config.boat import Boat
from autopilot.config.marks import GivenMark, Mark
from autopilot.frame.advice import Advice, CoastalState, MotorAdvice, Navigation, RouteState
from autopilot.frame.conditions import Conditions
from autopilot.frame.estimate import Breeze, Estimate
from autopilot.frame.modes import Status
from autopilot.frame.readings import Samples
from autopilot.messages import Choices, Memory, Mode, News, Order, RefusedError
from autopilot.navigation.coastal import OPEN_WATER, CoastalPlanner
from autopilot.navigation.form import FormWatch
from autopilot.navigation.laid_marks import LaidMarks
from autopilot.navigation.misses import MissWatch
from autopilot.navigation.motoring import MotorAdviser
from autopilot.navigation.passage import PassageGuide
from autopilot.navigation.plotter import PlotterWatch
from autopilot.navigation.progress import RouteProgress, Target, way
from autopilot.navigation.route_changes import Rehearsal, RouteChanges
from autopilot.navigation.route_editor import RouteEditor
from autopilot.navigation.steadying import Steadier
from autopilot.navigation.tactics import Tactics
from autopilot.navigation.track import LegLine
from policies.catalogue import Climate, LoadedPolicies, Solved
from policies.coastal.leg import SolvedLeg
from policies.coastal.waters import LONGEST_LEG
from policies.geodesy import Position
from policies.reshaping import Reshaping
from policies.routing.passage import PassagePlan
from policies.units import NAUTICAL_MILE

PERIOD_S = 0.45
FURTHEST_STATION_M = NAUTICAL_MILE
"""Station mode plans no way round the land, so it is sent no further than this."""


class Navigator:
    """The navigation stage. It keeps the route and the policies, and advises how to sail."""

    def __init__(self, boat: Boat, choices: Choices, memory: Memory) -> None:
        warning = boat.settings.manoeuvres.warning_s
        radius, length = boat.settings.arrival_radius_m, boat.settings.length_m
        self._route = route = RouteProgress(boat.route, radius, length)
        self._boat, self._misses = boat, MissWatch()
        self._plotter = PlotterWatch(route) if boat.settings.follow_plotter else None
        self._editor = RouteEditor(boat, route, self._plotter, choices)
        self._changes, self._laid = RouteChanges(self._editor), LaidMarks(route, length)
        if not self._plotter and choices.instead_of_route == self._editor.filed_digest:
            self._changes.restore(boat, choices)
        self._tactics = Tactics(boat.catalogue, warning, boat.learned)
        self._coastal = CoastalPlanner(boat, boat.charts) if boat.charts else None
        self._filed_forecast, self._has_corridor = boat.has_forecast, bool(boat.settings.corridor_m)
        by_forecast = boat.has_forecast if choices.forecast is None else choices.forecast
        self._passage = PassageGuide(by_forecast, length)
        self._plan_aim: Position | None = None
        self._unannounced = False
        """A plan has come that may turn the boat, and the crew has yet to be given notice."""
        self._steadier, self._line = Steadier(warning), LegLine(boat)
        self._motor_adviser, self._on_route = MotorAdviser(warning), False
        self._motoring: MotorAdvice | None = None
        self._under_motor = False
        self._advice: Advice | None = None
        self._planner: str | None = None
        self._position: Position | None = None
        self._breeze: Breeze | None = None
        self._form = FormWatch(self._tactics.cache)
        self._updated_at, self._leg = -math.inf, route.leg
        if memory.route == route.digest and memory.mark < len(route.marks):
            route.lay({Position(*said): Position(*real) for said, real in memory.laid})
            route.go_to(memory.mark, memory.aims_left)
            if memory.leg_from and memory.mode != Mode.STANDBY:
                self._line.restore(Position(*memory.leg_from))
        self._result: Navigation | None = None
        """It is kept from tick to tick until something changes."""

    def update(
        self,
        estimate: Estimate,
        samples: Samples,
        news: Sequence[News],
        status: Status,
        giving_way: bool = False,
    ) -> Navigation:
        """With `giving_way`, the guard has taken the boat off her course for a ship."""
        for each in news:
            self._take(each)
        if self._plotter:
            self._plotter.hear(estimate.t, samples.readings)
            if not status.wanted.follows_route:
                self._plotter.accept()
            self._result = None
        changed = self._route.leg != self._leg or estimate.breeze is not self._breeze
        changed |= self._coastal is not None and self._on_route != status.wanted.follows_route
        changed |= status.motoring != self._under_motor
        if changed or estimate.t - self._updated_at >= PERIOD_S:
            self._advise(estimate, status)
            if giving_way:
                self._start_from_here(wait=0.0, ordered=True)
            self._result = None
        return self.result()

    def result(self) -> Navigation:
        if self._result is None:
            position, mark = self._position, self._route.mark
            self._result = Navigation(
                self._advice,
                self._planner,
                position,
                abs(way(position, mark.position)) if position and mark else None,
                self._route_state(),
                self._coastal_state(),
                self._tactics.cache.wants,
                self._motoring,
                self._line.cross_track,
                self._passage.state,
            )
        return self._result

    def rehearsal(self) -> Rehearsal:
        """Gives a way to try changes on the route as it is now. Any thread may keep it."""
        return _rehearsal(self._changes, self._route.leg, self._plotter and self._plotter.offered)

    def check_route(self) -> None:
        """Raises RefusedError if there is no route to sail."""
        if self._plotter and not self._route.marks:
            raise RefusedError("The plotter sends no waypoint (RMB). Make one active.")
        if not self._route.marks:
            raise RefusedError("There is no route. Load one, or drop a mark.")

    def check_station(self, place: Mark, position: Position | None) -> None:
        """Raises RefusedError if the boat should not be sent to keep station there."""
        if problem := self._boat.objection_to_mark([place._replace(name="Station")], 0):
            raise RefusedError(f"Cannot keep station there: {problem}")
        if position and (away := abs(way(position, place.position))) > FURTHEST_STATION_M:
            raise RefusedError(
                f"That is {away / NAUTICAL_MILE:,.1f} nm away. Sail a route there, with"
                " `station_at_end` on."
            )

    def begin_route(self, already_steered: bool) -> None:
        """Takes note that the crew has engaged route mode. A finished route starts again."""
        if self._route.finished:
            self._changes.forget()
            self._route.lay({})
            self._route.go_to(0)
        if not self._line.steered:
            self._updated_at = -math.inf
        if not already_steered:
            self._start_from_here(wait=0.0, ordered=True)
        self._result = None

    def change_route(
        self, order: Order, t: float, on_route: bool, line: Position | None = None
    ) -> bool:
        """Says whether the next mark has changed. Raises RefusedError.

        `line` is the middle of the start line, if that is known.
        """
        before, self._result = self._route.mark, None
        self._changes.obey(order, on_route, line)
        self._laid.forget()
        after = self._route.mark
        if order.command == "go-to-mark":
            self._line.start_afresh()
        if before and after and before.position.offset_to(after.position) == 0:
            return False
        self._warn_of_new_mark(t, on_route)
        return True

    def go_home(self, home: GivenMark, t: float) -> None:
        """Sets the route aside for one of a single mark. Raises RefusedError."""
        self._changes.go_home(home)
        self._result = None
        self._laid.forget()
        self._warn_of_new_mark(t, on_route=True)

    def set_sail(self, number: int) -> None:
        """Raises RefusedError."""
        if not (self._coastal and len(self._coastal.sail_names) >= max(number, 2)):
            raise RefusedError(f"The boat file has no sail {number}. List them under `sails`.")
        self._coastal.sail = self._coastal.advised_sail = number - 1
        self._result = None

    def use_forecast(self, on: bool) -> None:
        self._passage.switch(on)
        self._result, self._updated_at = None, -math.inf

    def has_route_of(self, memory: Memory) -> bool:
        """Says whether a saved route can be resumed. A plotter must first send its waypoint."""
        return not self._plotter or memory.route == self._route.digest

    def progress(self) -> dict[str, Any]:
        """Gives the place in the route, as the keys of a `Memory`."""
        route, line = self._route, self._line
        return {
            "mark": route.index,
            "aims_left": route.aims_left,
            "route": route.digest,
            "leg_from": line.origin if line.steered else None,
            "laid": tuple(route.laid.items()),
        }

    def choices(self) -> dict[str, Any]:
        """Gives the crew's route and their word on forecasts, as the keys of a `Choices`."""
        on = self._passage.state.on
        return {
            "marks": self._editor.given,
            "instead_of_route": self._editor.filed_digest,
            "forecast": None if on == self._filed_forecast else on,
            "set_aside": self._changes.stored(),
        }

    def policies(self) -> dict[Climate, Solved]:
        return self._tactics.cache.policies

    def solved_legs(self) -> Sequence[SolvedLeg]:
        return [*self._coastal.solved_legs, *self._coastal.in_use] if self._coastal else ()

    def _warn_of_new_mark(self, t: float, on_route: bool) -> None:
        """The crew may not have thought what turn the new mark means."""
        self._steadier.forget_proposal()
        if on_route:
            self._tactics.give_warning(t)

    def _route_state(self) -> RouteState:
        route, given = self._route, self._editor.ahead[:1] if self._route.laid else ()
        return RouteState(
            route.placed,
            route.index,
            route.leg,
            self._editor.source,
            self._plotter.offered if self._plotter else None,
            route.arrived,
            abs(way(given[0].position, route.mark.position)) if given and route.mark else 0.0,
            self._changes.undo,
        )

    def _coastal_state(self) -> CoastalState:
        """Under motor no plan is sailed by, so none is missed."""
        if not (planner := self._coastal):
            return CoastalState()
        return CoastalState(
            planner.pending and not self._under_motor,
            "" if self._under_motor or self._awaits_router() else planner.trouble,
            planner.corridor,
            self._on_route and not planner.strayed,
            planner.strayed,
            planner.sail_names,
            planner.sail,
            planner.advised_sail,
            planner.wants,
            planner.awaited_s,
        )

    def _awaits_router(self) -> bool:
        """A leg that is too long for the coastal planner is no trouble once it has been routed."""
        passage, position, aim = self._passage.state, self._position, self._route.aim
        if not (passage.on and position and aim) or passage.plan or passage.trouble:
            return False
        return abs(way(position, aim)) > LONGEST_LEG

    def _take(self, news: News) -> None:
        self._result = None
        if isinstance(news, LoadedPolicies):
            self._tactics.cache.take(news.policies)
        elif isinstance(news, SolvedLeg) and self._coastal:
            self._coastal.take(news)
            if self._passage.state.steered:
                self._unannounced, self._updated_at = True, -math.inf
        elif isinstance(news, PassagePlan):
            self._passage.take(news)
            self._unannounced, self._updated_at = True, -math.inf

    def _advise(self, estimate: Estimate, status: Status) -> None:
        t, route, breeze = estimate.t, self._route, estimate.breeze
        on_route, steered = status.wanted.follows_route, status.in_force.follows_route
        dt, self._updated_at, self._breeze = min(t - self._updated_at, 1.0), t, breeze
        self._position = position = estimate.trusted_position
        self._on_route = on_route
        if status.wanted.chooses_course or status.sticks:
            self._laid.forget()
        elif position and not self._plotter:
            self._laid.follow(t, position, breeze.direction if breeze and estimate.wind else None)
        to_aim = route.follow(position) if position else None
        if position and to_aim and steered:
            plain = route.mark is not None and route.mark.lane is None
            if plain and self._misses.gives_up(route.leg, to_aim, route.reached_within, estimate):
                route.pass_aim()
                to_aim = route.follow(position)
        target = self._follow_passage(estimate, status)
        if position and target.on_plan:
            to_aim = way(position, target.on_plan)
        self._line.follow(position, target, on_route)
        if self._coastal and position:
            self._coastal.follow(t, position, target, on_route)
        if route.leg != self._leg:
            self._leg = route.leg
            self._tactics.new_leg()
            self._steadier.expect_turn(t)

        last, self._advice = self._advice, None
        hoisted, self._under_motor = self._under_motor and not status.motoring, status.motoring
        self._motoring = None
        if status.motoring:
            if to_aim is not None and estimate.heading_source:
                self._motoring = self._motor_adviser.advise(estimate, self._line, target, to_aim)
        elif estimate.wind and breeze:
            self._form.update(dt, estimate, breeze)
            if position and to_aim is not None and estimate.heading_source:
                advice = self._ask_tactics(estimate, breeze, position, target, to_aim)
                holds = status.preferences.hold_track and not route.aims_left
                if holds or target.lane is not None:
                    advice = self._line.hold(advice, position, estimate.likely_speed)
                advice = self._misses.standing_on(route.leg, advice) if steered else advice
                self._advice = self._steadier.steady(advice, last, steered)
                self._planner = advice.planner
        if hoisted and steered:
            self._start_from_here(self._tactics.give_warning(t), ordered=True)
        if on_route and not steered:
            # The fault may clear in any tick, and whatever turn is due then must get its warning.
            self._start_from_here(self._tactics.give_warning(t), ordered=False)

    def _follow_passage(self, estimate: Estimate, status: Status) -> Target:
        """Gives the point to sail to, and sees that a turn for the plan's sake is announced."""
        guide, route, t = self._passage, self._route, estimate.t
        announced = guide.next_aim if status.motoring else None
        if guide.state.on:
            steered = not (status.preferences.hold_track or self._has_corridor)
            guide.follow(estimate, route, status.motoring, steered)
            sail = self._coastal.sail if self._coastal else 0
            guide.ask(
                estimate, route, status.motoring, sail, self._form.performance, self._reshaping
            )
        last, self._plan_aim = self._plan_aim, guide.state.aim
        # Under motor the plan's next corner has been announced already, just as a mark is.
        aim = self._plan_aim or route.aim
        moved = self._plan_aim != last and not (announced and aim and abs(way(aim, announced)) < 1)
        if (moved or self._unannounced) and route.leg == self._leg:
            self._steadier.expect_new_aim(t)
            self._motor_adviser.give_notice(t)
            if status.in_force.follows_route and not (self._advice and self._advice.switch):
                self._tactics.give_warning(t)
        self._unannounced = False
        return route.target(self._plan_aim, guide.next_aim)

    @property
    def _reshaping(self) -> Reshaping:
        climate = self._tactics.cache.climate
        return climate.reshaping if climate else ()

    def _ask_tactics(
        self,
        estimate: Estimate,
        breeze: Breeze,
        position: Position,
        target: Target,
        to_aim: complex,
    ) -> Advice:
        now = Conditions(
            t=estimate.t,
            to_mark=to_aim,
            heading=estimate.heading,
            tack=estimate.tack,
            breeze=breeze,
            current=estimate.current,
            leeway=estimate.leeway,
            performance=self._form.performance,
            next_leg=target.next_leg,
            reached_within=target.reached_within,
            buoy=None if target.on_plan else self._route.buoy(position),
            reshaping=self._reshaping,
            light=estimate.hull.is_light,
        )
        plans = OPEN_WATER
        if self._coastal and estimate.north_known:
            plans = self._coastal.plan(now, position, target.next_aim)
        # Near land it is the present current that counts, and not what is to come.
        return self._tactics.advise(now if plans.here else self._passage.expected(now), plans)

    def _start_from_here(self, wait: float, ordered: bool) -> None:
        """Makes the advice begin from the wind angle that the boat has, with any switch put off."""
        if not (advice := self._advice):
            return
        self._steadier.start_from(advice, ordered)
        if advice.wrong_tack or not ordered:
            switch = advice.switch
            switch = switch and switch._replace(due_in=max(switch.due_in, wait))
            self._advice = advice._replace(switch=switch, held=advice.plan.now.wind_angle)


@lru_cache(maxsize=1)
def _rehearsal(changes: RouteChanges, *_when: object) -> Rehearsal:
    """The daemon asks in every tick."""
    return Rehearsal(changes.copy())
