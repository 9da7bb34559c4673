"""Has the last word on every course and every switch, whatever any policy says.

On the pilot's own course it turns the boat away from a hazard, and asks for a tack or a gybe just
as a policy does, so that the same consent is needed. On the crew's course it warns. The advice that
the crew is shown goes through the same checks.
"""

import cmath
import math
from typing import NamedTuple

from autopilot.avoidance.diversion import Circumstances, Diversion, Diverter, Ruling
from autopilot.avoidance.escape import EscapeSearch
from autopilot.avoidance.hazard import Hazard, View
from autopilot.avoidance.land import Land
from autopilot.avoidance.motoring import MotorDiverter
from autopilot.avoidance.surroundings import Surroundings
from autopilot.avoidance.tracks import modelled_velocity, turning_time
from autopilot.avoidance.traffic_guard import Helm, TrafficGuard
from autopilot.config.boat import Boat
from autopilot.frame.advice import Advice, Navigation, Switch, Turn
from autopilot.frame.codes import NO_SYMPTOMS, Code
from autopilot.frame.demand import Bearing, Course, Demand, Rudder, Vetted, WindAngles, WindCourse
from autopilot.frame.estimate import CALM, Estimate, angle_on
from autopilot.frame.traffic import NO_ENCOUNTERS, NO_TRAFFIC, Danger, Traffic
from autopilot.frame.turning import Turning
from policies.units import DEGREE, blend, vector, wrap

HAZARDS: list[type[Hazard]] = [Land]

WARNING_S = 90.0
PLAN_DUE_S = 25.0
"""A plan that has been asked for is counted on for this long, since it takes a few seconds."""
WARNING_MEANWHILE_S = 30.0
"""Until then, land that is further ahead than this is left for the plan to turn her from."""
SLOW_TURN = 2.0
"""The same holds for this many times the usual length of a turn, while she comes round."""
RULING_LASTS_S = 0.45
"""A ruling covers the same demand for this long. One that differs at all is reviewed at once."""
SAME_ANGLE = 2 * DEGREE
ASTRAY = 25 * DEGREE
"""A track that stays this far from the advised one has no plan behind it."""
STRAIGHT = 2 * DEGREE
"""The boat's unexplained drift is measured while she turns by less than this a second."""
DRIFT_S = 10.0


class _Case(NamedTuple):
    """What the guard is asked to rule on."""

    course: WindCourse | None
    switch: Switch | None


class Guard:
    """The avoidance stage. It watches the real track, and trusts no plan."""

    def __init__(self, boat: Boat) -> None:
        self._hazards = [hazard for kind in HAZARDS if (hazard := kind.fit(boat))]
        self._ships, self._listed = TrafficGuard(boat), NO_ENCOUNTERS
        self._diverter, self._motor_diverter = Diverter(), MotorDiverter()
        self._diverted_to: float | None = None
        """Under motor, this heading takes the place of the one that was asked for."""
        self._ruling: Ruling | None = None
        self._ruled_on: tuple[object, ...] = ()
        self._symptoms: dict[Code, str] = {}
        self._heading_for_it = False
        self._drift, self._reviewed_at, self._followed_at = 0j, -math.inf, 0.0

    def vet(
        self,
        demand: Demand,
        estimate: Estimate,
        nav: Navigation,
        turning: Turning,
        traffic: Traffic = NO_TRAFFIC,
        busy: bool = False,
    ) -> Vetted:
        """`turning` is the last tick's, as the crew's orders have left it.

        With `busy`, another stage has had much to do in this tick.
        """
        steered = demand.own and not isinstance(demand.course, Rudder)
        subject = demand if steered else _advised(nav, demand.under_motor)
        if traffic.in_use:
            off_land = isinstance(self._ruling, Diversion) or self._diverted_to is not None
            helm = Helm(steered, demand.by_hand, demand.under_motor, turning, off_land)
            if self._ships.is_due(subject, helm, estimate, traffic, busy):
                land = self._surroundings(estimate, nav) if self._hazards else None
                self._listed = self._ships.encounters
                self._ships.review(subject, helm, estimate, nav, traffic, land)
            elif not busy:
                self._listed = self._ships.encounters
            subject = subject and self._ships.on(subject, estimate)
        if not self._hazards:
            vetted = Vetted(subject if steered and subject else demand, subject)
        elif demand.under_motor:
            vetted = self._vet_under_motor(demand, subject, steered, estimate, nav)
        else:
            vetted = self._vet_under_sail(demand, subject, steered, estimate, nav, turning)
        if not traffic.in_use:
            return vetted
        return vetted._replace(encounters=self._ships.encounters, listed=self._listed)

    def danger_on_other_tack(self) -> Danger | None:
        """Gives the ship that the boat would meet by going round now."""
        return self._ships.danger_on_other_tack()

    def _vet_under_sail(
        self,
        demand: Demand,
        subject: Demand | None,
        steered: bool,
        estimate: Estimate,
        nav: Navigation,
        turning: Turning,
    ) -> Vetted:
        by_hand = demand.by_hand
        case = _Case(None, None)
        if subject:
            case = _Case(_by_the_wind(subject.course, estimate), subject.switch)
        gist = demand.mode, steered, *_gist(case, estimate, turning)
        if gist != self._ruled_on or estimate.t - self._reviewed_at >= RULING_LASTS_S:
            self._ruled_on = gist
            planned = _is_planned(nav) and not (self._ships.overrules or demand.station)
            how = Circumstances(turning, steered, planned, estimate.t, self._ships.bars_other_tack)
            self._review(case, how, by_hand, estimate, nav)
        if subject and self._ruling:
            subject = self._ruling.on(subject)
        in_danger = isinstance(self._ruling, Diversion) or (self._heading_for_it and not steered)
        symptoms = NO_SYMPTOMS if by_hand else self._symptoms
        return Vetted(subject if steered and subject else demand, subject, in_danger, symptoms)

    def _vet_under_motor(
        self,
        demand: Demand,
        subject: Demand | None,
        steered: bool,
        estimate: Estimate,
        nav: Navigation,
    ) -> Vetted:
        wanted = subject.course.heading if subject and isinstance(subject.course, Bearing) else None
        gist = demand.mode, steered, None if wanted is None else round(wanted / SAME_ANGLE)
        if gist != self._ruled_on or estimate.t - self._reviewed_at >= RULING_LASTS_S:
            self._ruled_on = gist
            self._review_under_motor(wanted, steered, estimate, nav)
        if subject and self._diverted_to is not None:
            subject = subject._replace(course=Bearing(self._diverted_to), course_change=None)
        in_danger = self._diverted_to is not None or (self._heading_for_it and not steered)
        symptoms = NO_SYMPTOMS if demand.by_hand else self._symptoms
        return Vetted(subject if steered and subject else demand, subject, in_danger, symptoms)

    def _review_under_motor(
        self, wanted: float | None, steered: bool, estimate: Estimate, nav: Navigation
    ) -> None:
        """No plan knows the land under motor, so every track toward it is warned of."""
        velocity, near = self._look_round(estimate, nav)
        self._diverter.end()
        if near is None or wanted is None:
            self._motor_diverter.end()
        else:
            self._diverted_to = self._motor_diverter.review(wanted, estimate, self._drift, near)
        if steered and self._diverted_to is not None:
            self._symptoms[Code.TURNING_AWAY] = ""
        elif near:
            # A track that ends at the mark is not heading for the land beyond it.
            eta = nav.motoring.eta if steered and nav.motoring else None
            self._warn(near, velocity, min(WARNING_S, (eta or math.inf) + turning_time(estimate)))

    def _look_round(
        self, estimate: Estimate, nav: Navigation
    ) -> tuple[complex, Surroundings | None]:
        """Begins a review. It gives the boat's velocity, and the hazards if her place is known."""
        velocity, self._reviewed_at = self._velocity(estimate), estimate.t
        self._ruling = self._diverted_to = None
        self._symptoms, self._heading_for_it = {}, False
        near = self._surroundings(estimate, nav)
        if near and near.inside:
            self._symptoms[Code.OUT_OF_BOUNDS] = ""
        return velocity, near

    def _surroundings(self, estimate: Estimate, nav: Navigation) -> Surroundings | None:
        return nav.position and Surroundings(self._hazards, View(nav.position, estimate, nav))

    def _warn(self, near: Surroundings, velocity: complex, within: float) -> None:
        for code, seconds in near.warnings(velocity, within).items():
            self._symptoms[code] = (
                f"{seconds:.0f} s in hand." if seconds >= 1 else "No time to lose."
            )
            self._heading_for_it = True

    def _review(
        self, case: _Case, how: Circumstances, by_hand: bool, estimate: Estimate, nav: Navigation
    ) -> None:
        velocity, near = self._look_round(estimate, nav)
        self._motor_diverter.end()
        if near is None or case.course is None:
            self._diverter.end()
        if near is None:
            return
        if case.course:
            search = EscapeSearch(estimate, case.course.breeze, self._drift, near)
            self._ruling = self._diverter.review(case.course, case.switch, search, how)

        # A plan that knows the land often points at it, and has its turn in hand.
        advice = nav.advice if how.steered or by_hand else None
        on_plan = self._is_following(advice, velocity, estimate, how.turning)
        if how.steered and isinstance(self._ruling, Diversion):
            self._symptoms[Code.LUFFING if self._ruling.course.luffing else Code.TURNING_AWAY] = ""
        elif not (advice and how.planned and on_plan and not how.turning.held_up):
            in_hand = (
                how.steered
                and advice
                and not how.turning.held_up
                and self._turns_soon(how, estimate, nav)
            )
            self._warn(near, velocity, WARNING_MEANWHILE_S if in_hand else WARNING_S)

    def _turns_soon(self, how: Circumstances, estimate: Estimate, nav: Navigation) -> bool:
        """Says whether a plan is about to come, or she is still coming round to its course."""
        if nav.coastal.pending:
            return not nav.coastal.trouble and nav.coastal.awaited_s < PLAN_DUE_S
        astray = estimate.t - self._followed_at
        return how.planned and astray < SLOW_TURN * turning_time(estimate)

    def _velocity(self, estimate: Estimate) -> complex:
        """Gives the velocity over the ground, and learns how far the model of it is out."""
        modelled, seen = modelled_velocity(estimate), estimate.ground_track
        if not seen or seen.course is None:
            return modelled
        velocity = vector(seen.course, seen.speed)
        if abs(estimate.yaw_rate) < STRAIGHT:
            share = blend(min(estimate.t - self._reviewed_at, 1.0), DRIFT_S)
            self._drift += (velocity - modelled - self._drift) * share
        return velocity

    def _is_following(
        self, advice: Advice | None, velocity: complex, estimate: Estimate, turning: Turning
    ) -> bool:
        """Says whether the boat has been going as she was advised, or has had no time to."""
        advised = advice.plan.velocity() + advice.plan.now.current if advice else velocity
        if turning.manoeuvre or abs(wrap(cmath.phase(velocity) - cmath.phase(advised))) < ASTRAY:
            self._followed_at = estimate.t
        return estimate.t - self._followed_at <= turning_time(estimate)


def _advised(nav: Navigation, under_motor: bool) -> Demand | None:
    if under_motor:
        return nav.motoring and Demand(Bearing(nav.motoring.heading), on_route=True)
    return nav.advice and Demand.advised_by(nav.advice)


def _is_planned(nav: Navigation) -> bool:
    return nav.advice is not None and not nav.coastal.pending


def _by_the_wind(course: Course, estimate: Estimate) -> WindCourse | None:
    """Gives a course as wind angles, which the guard works in. A calm leaves it nothing to do."""
    if not isinstance(course, Bearing):
        return course if isinstance(course, WindCourse) else None
    if estimate.breeze is None or (estimate.wind and estimate.wind.speed < CALM):
        return None
    angle = angle_on(estimate.tack, estimate.breeze.direction - course.heading)
    return WindCourse(WindAngles(angle, angle), estimate.breeze)


def _gist(case: _Case, estimate: Estimate, turning: Turning) -> tuple[object, ...]:
    """Gives all that a ruling depends on, but for where the boat is and how she is going."""
    t, leave = estimate.t, turning.leave
    gist: tuple[object, ...] = estimate.tack, leave, *(leave.is_open(t, way) for way in Turn)
    if manoeuvre := turning.manoeuvre:
        gist += manoeuvre.turn, manoeuvre.phase
    if case.course:
        gist += (round(case.course.angles.angle(estimate.tack) / SAME_ANGLE),)
    if case.switch:
        gist += case.switch.turn, case.switch.onto, not case.switch.due_in
    return gist
