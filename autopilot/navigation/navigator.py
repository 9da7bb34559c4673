"""Puts the estimate and the route to the tactician, twice a second."""

import math

from autopilot.config.boat import Boat, Permission
from autopilot.estimation.breeze import Breeze, BreezeWatch
from autopilot.estimation.calibration.stored import Belief
from autopilot.frame.advice import Advice
from autopilot.frame.conditions import Conditions
from autopilot.frame.estimate import Estimate
from autopilot.messages import Choices, RefusedError
from autopilot.navigation.coastal import OPEN_WATER, CoastalPlanner
from autopilot.navigation.plotter import PlotterWatch
from autopilot.navigation.progress import RouteProgress, way
from autopilot.navigation.route_editor import RouteEditor
from autopilot.navigation.steadying import Steadier
from autopilot.navigation.tactics import Tactics
from policies.geodesy import Position
from policies.units import blend, clamp

PERIOD_S = 0.45
PERFORMANCE_S = 90.0
FEWEST_MANOEUVRES = 3
"""A learnt loss is worth a new policy once it has been measured this often."""
LONGEST_RECKONING_S = 120.0
"""Without GPS the route is sailed by dead reckoning for this long."""


class Navigator:
    def __init__(self, boat: Boat, choices: Choices) -> None:
        self.passage = RouteProgress(boat.route, boat.settings.arrival_radius_m)
        self.plotter = PlotterWatch(self.passage) if boat.settings.follow_plotter else None
        self.editor = RouteEditor(self.passage, self.plotter, choices)
        self.tactician = Tactics(boat.catalogue, boat.settings.manoeuvres.warning_s, boat.learned)
        self.coastal_planner = CoastalPlanner(boat, boat.charts) if boat.charts else None
        self.advice: Advice | None = None
        self.planner: str | None = None
        """Where the last advice came from."""
        self.position: Position | None = None
        """Where the advice is for."""
        self.performance = 1.0
        self._boat, self._polar = boat, boat.polar
        self._losses: tuple[Belief, Belief] | None = None
        self._watch = BreezeWatch(boat.polar)
        self._steadier = Steadier(boat.settings.manoeuvres.warning_s)
        self.updated_at = -math.inf
        self._leg = self.passage.leg

    @property
    def breeze(self) -> Breeze | None:
        return self._watch.breeze

    @property
    def mark_distance(self) -> float | None:
        position, mark = self.position, self.passage.mark
        return abs(way(position, mark.position)) if position and mark else None

    def update(
        self, estimate: Estimate, wander: float, on_route: bool = False, steered: bool = False
    ) -> None:
        """`wander` is how far the boat strays from its course.

        `on_route` says that route mode is wanted, and `steered` that it is in force.
        """
        if estimate.reframed:
            self._watch.reframe(estimate.reframed)
        dt = estimate.t - self.updated_at
        unseen = estimate.wind is not None and self.breeze is None
        if dt < PERIOD_S and self.passage.leg == self._leg and not unseen:
            return
        self.updated_at = estimate.t
        position = estimate.position if estimate.reckoned_for < LONGEST_RECKONING_S else None
        self.position = position
        to_aim = self.passage.follow(position) if position else None
        if self.coastal_planner and position:
            self.coastal_planner.follow(estimate.t, position, self.passage, on_route)
        if self.passage.leg != self._leg:
            self._leg = self.passage.leg
            self.tactician.new_leg()
            self._steadier.expect_turn(estimate.t)

        last, self.advice = self.advice, None
        if estimate.wind is None:
            return
        breeze = self._watch.update(estimate.t, estimate.wind, estimate.wave_yaw, wander)
        self._judge_speed(min(dt, 1.0), estimate, breeze)
        if position and to_aim is not None and estimate.heading_source:
            now = Conditions(
                t=estimate.t,
                to_mark=to_aim,
                heading=estimate.heading,
                tack=estimate.tack,
                breeze=breeze,
                current=estimate.current,
                leeway=estimate.leeway,
                performance=self.performance,
                next_leg=self.passage.next_leg,
                reached_within=self.passage.reached_within,
                buoy=self.passage.buoy(position),
            )
            coastal = OPEN_WATER
            if self.coastal_planner and estimate.north_known:
                coastal = self.coastal_planner.plan(now, position, self.passage.next_aim)
            self.advice = self._steadier.steady(self.tactician.advise(now, coastal), last, steered)
            self.planner = self.advice.planner

    def take_over(self, estimate: Estimate, ordered: bool) -> None:
        """Route mode has come into force. If that was not ordered, any turn gets its warning."""
        advice = self.advice
        wait = 0.0 if ordered else self.tactician.give_warning(estimate.t)
        if advice:
            self._steadier.start_from(advice, ordered)
        if advice and (advice.wrong_tack or not ordered):
            switch = advice.switch and advice.switch._replace(
                due_in=max(advice.switch.due_in, wait)
            )
            self.advice = advice._replace(switch=switch, held=advice.plan.now.wind_angle)

    def note_new_mark(self, t: float, on_route: bool) -> None:
        """The crew has chosen another mark, and may not have thought what turn that means."""
        self._steadier.forget_proposal()
        if on_route:
            self.tactician.give_warning(t)

    def set_sail(self, number: int) -> None:
        """Raises RefusedError."""
        if not (self.coastal_planner and len(self.coastal_planner.sail_names) >= max(number, 2)):
            raise RefusedError(f"The boat file has no sail {number}. List them under `sails`.")
        self.coastal_planner.sail = self.coastal_planner.advised_sail = number - 1

    def expect_losses(self, tack: Belief, gybe: Belief) -> None:
        """Those that the boat file states, or that a ban makes moot, are left as they are."""
        if self._losses and self._losses[0] is tack and self._losses[1] is gybe:
            return
        self._losses, rules = (tack, gybe), self._boat.settings.manoeuvres
        fixed = (
            rules.tack_loss_s or rules.tack is Permission.NEVER,
            rules.gybe_loss_s or rules.gybe is Permission.NEVER,
        )
        shares = [
            1.0 if stated or learnt.samples < FEWEST_MANOEUVRES else learnt.value / assumed
            for learnt, assumed, stated in zip(self._losses, self._boat.losses, fixed, strict=True)
        ]
        self.tactician.cache.expect_losses(*shares)

    def _judge_speed(self, dt: float, estimate: Estimate, breeze: Breeze) -> None:
        angle = abs(estimate.wind_angle or 0.0)
        target = self._polar.speed(angle, breeze.speed)
        if estimate.speed is not None and angle > breeze.curve.no_go and target > 0:
            share = clamp(estimate.speed / target, 0.4, 1.4)
            self.performance += (share - self.performance) * blend(dt, PERFORMANCE_S)
