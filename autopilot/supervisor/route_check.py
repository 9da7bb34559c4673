"""Names what is wrong with the boat's progress along the route."""

import math

from autopilot.config.boat import Boat
from autopilot.frame.advice import Advice, Navigation
from autopilot.frame.codes import Code
from autopilot.frame.modes import ModeSpec
from policies.coastal.leg import Leg
from policies.geodesy import Position

PROGRESS_EVERY_S = 240.0
PROGRESS_LENGTHS = 2.0
"""It is progress to come this many boat lengths nearer to the mark than ever before."""
PROGRESS_S = 30.0
"""It is also progress to be due there this much sooner than ever before."""


class RouteCheck:
    """Keeps the best that the boat has done on this leg. It is silent unless a route is wanted."""

    def __init__(self, boat: Boat) -> None:
        self._length = boat.settings.length_m
        self._leg: int | None = None
        self._aim: Position | None = None
        self._solved_legs: Leg | None = None
        self._nearest = self._soonest = math.inf
        self._progressed_at = 0.0

    def update(
        self, t: float, nav: Navigation, wanted: ModeSpec, giving_way: bool = False
    ) -> dict[Code, str]:
        advice = nav.advice if wanted.follows_route else None
        motoring = wanted.follows_route and nav.motoring is not None
        leg = nav.route.leg if advice or motoring else None
        to_plan = nav.position and nav.passage.aim and abs(nav.position.offset_to(nav.passage.aim))
        distance = advice.distance if advice else to_plan or nav.mark_distance or 0.0
        if leg != self._leg or giving_way:
            self._leg, self._nearest, self._soonest = leg, math.inf, math.inf
        elif nav.passage.aim != self._aim:
            # It is no progress that the plan has moved the point that she is measured from.
            self._nearest, self._soonest = distance, (advice and advice.plan.eta) or math.inf
        self._aim = nav.passage.aim
        symptoms: dict[Code, str] = {}
        if not wanted.follows_route:
            return symptoms
        if motoring:
            self._note_distance(t, distance)
        elif advice:
            self._note_advice(t, advice)
        if (advice or motoring) and t - self._progressed_at > PROGRESS_EVERY_S:
            symptoms[Code.NO_PROGRESS] = ""
        if nav.route.offered:
            symptoms[Code.NEW_WAYPOINT] = ""
        if nav.coastal.trouble:
            symptoms[Code.NO_WAY] = nav.coastal.trouble
        if nav.coastal.strayed and nav.position:
            symptoms[Code.OUT_OF_BOUNDS] = ""
        return symptoms

    def _note_advice(self, t: float, advice: Advice) -> None:
        if advice.plan.leg != self._solved_legs:
            # Times that go round the land are not to be compared with another plan's.
            self._solved_legs, self._soonest = advice.plan.leg, advice.plan.eta or math.inf
        # The quickest way across a current need not close the mark, so either kind counts.
        self._note_distance(t, advice.distance)
        if (eta := advice.plan.eta) is not None and eta < self._soonest - PROGRESS_S:
            self._soonest, self._progressed_at = eta, t

    def _note_distance(self, t: float, distance: float) -> None:
        if distance < self._nearest - PROGRESS_LENGTHS * self._length:
            self._nearest, self._progressed_at = distance, t
