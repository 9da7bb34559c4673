"""Decides whether a leg needs a policy that knows the land, asks for one, and reads it."""

import cmath
import math
from typing import NamedTuple

from autopilot.config.boat import Boat
from autopilot.config.coast import Charts
from autopilot.frame.coastal_lookup import CoastalLookup
from autopilot.frame.conditions import Conditions
from autopilot.navigation.policy_cache import SLOW_SHIFT_S
from autopilot.navigation.progress import Target, way
from policies.catalogue import SHIFT_TIME_S, SHIFTS_DEG
from policies.coastal.leg import Air, Leg, SolvedLeg
from policies.geodesy import Plane, Position
from policies.reshaping import reshaped
from policies.units import DEGREE, KNOT, clamp, wrap

REVIEW_S = 3.0
HAMPERED = 1.6
"""A leg needs a coastal policy if a path this many times the rhumb line could touch land."""
STILL_HAMPERED = 1.8
"""This replaces `HAMPERED` once the leg needs a coastal policy, which gives hysteresis."""
SLACK = 2.0
"""The path that is tested for land is longer by this many clearances at each end."""
CLOSE_QUARTERS = 25.0
"""On a leg shorter than this many boat lengths, the turning circle matters."""
MOST_VEER = 8 * DEGREE
"""A leg is solved again when the wind's direction has changed by more than this."""
MOST_GAIN = 0.25
"""A leg is solved again when the logarithm of the wind's speed has changed by more than this."""
MOST_DRIFT = 0.12
"""A leg is solved again when the current has changed by this share of the boat's speed."""
SHORTENED = 3.0
"""A leg is solved again, on a finer grid, once the way left is this many times shorter."""
FINE_ENOUGH = 3.0
"""A grid whose cells are within this many boat lengths is not made finer."""
SOONEST_S = 20.0
"""While a policy is in use, a new one is asked for no sooner than this after the last answer."""
RETRY_S = 60.0
"""After a failed solve, the next request waits this long."""
LONGEST_WAIT_S = 120.0
MOST_MOVED = 0.05
"""A leg is solved again when its end has moved by this share of the way there."""
MOST_KEPT = 3
SAIL_DWELL_S = 20.0


class Plans(NamedTuple):
    """The coastal lookups for this leg and for the start of the next.

    None leaves that leg to the open-water policies.
    """

    here: CoastalLookup | None = None
    onward: CoastalLookup | None = None


OPEN_WATER = Plans()


class CoastalPlanner:
    """Keeps a coastal policy for each leg that needs one, and reads plans from it.

    It asks for a solve by setting `wants`, and is given the answer through `take`.
    """

    def __init__(self, boat: Boat, charts: Charts) -> None:
        self.solved_legs: list[SolvedLeg] = []
        """The solved legs that are kept, with the newest last."""
        self.in_use: list[SolvedLeg] = []
        """The solved legs behind the last advice, which newer ones may have replaced since."""
        self.wants: Leg | None = None
        self.strayed = False
        """Whether the pilot has let the boat out of its corridor."""
        self.pending = False
        """Whether the leg needs a coastal policy and has none."""
        self.origin: Position | None = None
        """The point at which the corridor starts."""
        self.sail = self.advised_sail = 0
        self.sail_names = charts.sail_names
        self._charts, self._length = charts, boat.settings.length_m
        self._radius, self._polar = boat.settings.arrival_radius_m, boat.polar
        self._aim: Position | None = None
        self._tried_ahead: tuple[Position, Position] | None = None
        self._needed = self._close = False
        self._serving: SolvedLeg | None = None
        self._asked: Leg | None = None
        self._leg_number, self._failure = -1, ""
        self._t = self._served_at = self._planned_at = self._sail_doubted_at = 0.0
        self._reviewed_at = self._answered_at = -math.inf

    @property
    def corridor(self) -> tuple[Position, Position] | None:
        """The ends of the corridor's centre line, or None if there is no corridor."""
        ends = self.origin and self._aim and (self.origin, self._aim)
        return ends if self._charts.shore.coast.corridor else None

    @property
    def awaited_s(self) -> float:
        return self._t - self._served_at

    @property
    def trouble(self) -> str:
        """Why the leg has no policy, if there is more to it than a short wait."""
        late = self.awaited_s > LONGEST_WAIT_S and "the solver is taking too long."
        return (self.pending and (self._failure or late)) or ""

    def take(self, solved: SolvedLeg) -> None:
        self.wants = None if solved.leg == self.wants else self.wants
        self._answered_at, self._reviewed_at = self._t, -math.inf
        if solved.leg == self._asked:
            self._failure = solved.failure
            self._serving = solved if solved.policy else self._serving
        if solved.policy:
            others = [each for each in self.solved_legs if each.leg.mark != solved.leg.mark]
            self.solved_legs = [*others, solved][-MOST_KEPT:]

    def follow(self, t: float, position: Position, target: Target, on_route: bool) -> None:
        self._t, last, self._aim = t, self._aim, target.aim
        # An aim on the passage plan moves on by little and little, and the last policy serves on.
        leapt = (
            last
            and target.on_plan
            and abs(way(last, target.on_plan)) > abs(way(position, target.on_plan))
        )
        if self._aim and (target.leg != self._leg_number or leapt or not self.origin):
            near = min(1.5 * self._radius, (self._charts.shore.coast.corridor or math.inf) / 2)
            self.origin = last if last and abs(way(position, last)) < near else _rounded(position)
            self._close = abs(way(position, self._aim)) < CLOSE_QUARTERS * self._length
            self._leg_number, self._served_at, self._failure = target.leg, t, ""
            self._serving = self._asked = self.wants = None
            self._needed, self._reviewed_at, self._answered_at = False, -math.inf, -math.inf
        self.pending &= self._aim is not None
        outside = self._outside_corridor(position)
        self.strayed = outside and on_route
        # With no plan to lead it back, the boat needs a corridor that it can be planned for.
        if outside and (self.pending or not on_route):
            self.origin, self._serving = _rounded(position), None

    def _outside_corridor(self, position: Position) -> bool:
        if not (ends := self.corridor):
            return False
        start, end = (way(position, each) for each in ends)
        share = clamp((-start / (end - start or 1)).real, 0.0, 1.0)
        return abs(start + share * (end - start)) > (self._charts.shore.coast.corridor or 0)

    def plan(self, now: Conditions, position: Position, onward: Position | None) -> Plans:
        """Gives the plans for this tick, and asks for any solve that is due.

        `onward` is the point that will be sailed to next, if that is known yet.
        """
        if not (self._aim and self.origin):
            return Plans()
        aim, due = self._aim, now.t - self._reviewed_at > REVIEW_S
        if now.t - self._planned_at > REVIEW_S:
            # Nothing is asked for under motor or with no wind, so that time was not spent waiting.
            self._served_at = now.t
        self._planned_at = now.t
        if due:
            self._reviewed_at = now.t
            self._needed = self._needs(position, aim, STILL_HAMPERED if self._needed else HAMPERED)
        # The way round a mark moves as the boat comes in, so a plan for near it may have to serve.
        if self._serving and abs(way(self._serving.leg.mark, aim)) > abs(now.to_mark) / 2:
            self._serving = None
        self._serving = self._serving or self._find(aim, self.origin)
        solved = self._serving if self._needed else None
        here = self._read(solved, now, position)
        self.pending = self._needed and not here
        self._served_at = self._served_at if self.pending else now.t
        following = self._find(onward, aim) if onward else None
        if due and not self.wants:
            self._ask(now, position, solved if here else None, None if following else onward)
        self._advise_sail(here)
        self.in_use = [each for each in (self._serving, following) if each]
        return Plans(here, self._read(following, now, aim))

    def _ask(
        self,
        now: Conditions,
        position: Position,
        serving: SolvedLeg | None,
        unsolved: Position | None,
    ) -> None:
        aim, origin, waited = self._aim, self.origin, now.t - self._answered_at
        if not (aim and origin):
            return
        if not self._needed:
            self._failure = ""
        elif not serving or self._outdated(serving, now):
            if waited > (RETRY_S if self._failure else SOONEST_S if serving else REVIEW_S):
                self.wants = self._asked = _leg(position, aim, origin, now, self._close)
            return
        if not unsolved or waited <= REVIEW_S or self._tried_ahead == (aim, unsolved):
            return
        if not self._same(aim, unsolved) and self._needs(aim, unsolved, HAMPERED):
            self._tried_ahead = aim, unsolved
            close = abs(way(aim, unsolved)) < CLOSE_QUARTERS * self._length
            self.wants = _leg(aim, unsolved, aim, now, close)

    def _needs(self, start: Position, mark: Position, detour: float) -> bool:
        shore, length = self._charts.shore, abs(way(start, mark))
        reach = detour * length + 2 * SLACK * shore.coast.clearance
        return self._charts.always_needed or shore.hampers(start, mark, reach)

    def _find(self, aim: Position, origin: Position) -> SolvedLeg | None:
        for solved in reversed(self.solved_legs):
            same_corridor = not self.corridor or self._same(solved.leg.origin, origin)
            if same_corridor and self._same(solved.leg.mark, aim):
                return solved
        return None

    def _same(self, one: Position, other: Position) -> bool:
        return abs(one.offset_to(other)) < self._radius / 4

    def _read(
        self, solved: SolvedLeg | None, now: Conditions, at: Position
    ) -> CoastalLookup | None:
        if not (solved and solved.policy):
            return None
        leg, angle = solved.leg, now.wind_angle
        then, present = (reshaped(self._polar, each.reshaping) for each in (leg, now))
        solved_for = then.speed(angle, abs(leg.air.wind)) * leg.air.performance
        going = present.speed(angle, now.breeze.speed) * now.performance
        pace = clamp(solved_for / max(going, 1e-3), 0.2, 5.0)
        place = Plane(leg.mark).place(at)
        lookup = CoastalLookup(solved.policy, pace, now, leg, place, self.sail)
        return lookup if lookup.covered else None

    def _outdated(self, solved: SolvedLeg, now: Conditions) -> bool:
        leg, (then, present) = solved.leg, (solved.leg.air, _air(now, self._close))
        drift = 0.0 if self._charts.current else abs(now.current - then.current)
        coarse = solved.policy and solved.policy.problem.sheet.widest > FINE_ENOUGH * self._length
        shortened = SHORTENED * abs(now.to_mark) < abs(way(leg.start, leg.mark))
        moved = abs(way(leg.mark, self._aim or leg.mark))
        return (
            moved > max(self._radius / 4, MOST_MOVED * abs(now.to_mark))
            or abs(wrap(cmath.phase(present.wind / then.wind))) > MOST_VEER
            or abs(math.log(present.wind_kn / then.wind_kn)) > MOST_GAIN
            or drift > max(MOST_DRIFT * now.breeze.curve.speed(math.pi / 2), 0.25 * KNOT)
            or leg.reshaping[:2] != now.reshaping[:2]
            or bool(coarse and shortened and abs(now.to_mark) > CLOSE_QUARTERS * self._length)
        )

    def _advise_sail(self, plan: CoastalLookup | None) -> None:
        wanted = plan.decision.sail if plan else None
        if wanted is None or wanted == self.advised_sail:
            self._sail_doubted_at = self._t
        elif self._t - self._sail_doubted_at > SAIL_DWELL_S:
            self.advised_sail = wanted


def _leg(start: Position, mark: Position, origin: Position, now: Conditions, close: bool) -> Leg:
    return Leg(_rounded(start), mark, origin, _air(now, close), close, now.reshaping)


def _air(now: Conditions, steady: bool) -> Air:
    """Rounds the conditions for a solve, with the present wind if `steady` and else its mean."""
    breeze, outlook = now.breeze, None if steady else now.breeze.outlook
    wind = outlook.mean if outlook else breeze.direction
    shift = outlook.shift_sd / DEGREE if outlook else 0.0
    slow = not outlook or outlook.shift_time > SLOW_SHIFT_S
    return Air(
        wind_deg=float(round(wind / DEGREE) % 360),
        wind_kn=max(round(breeze.speed / KNOT * 2) / 2, 3.0),
        shift_deg=float(min(SHIFTS_DEG, key=lambda each: abs(each - shift))),
        shift_s=float(SLOW_SHIFT_S if slow else SHIFT_TIME_S),
        current_north_kn=round(now.current.real / KNOT, 1),
        current_east_kn=round(now.current.imag / KNOT, 1),
        leeway_deg=float(round(clamp(now.leeway / DEGREE, 0, 15))),
        deepest_deg=float(round(breeze.deepest / DEGREE)),
        performance=round(now.performance, 1),
    )


def _rounded(position: Position) -> Position:
    return Position(round(position.lat, 6), round(position.lon, 6))
