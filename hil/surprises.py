"""Judges rule 7: a large turn was ordered, was announced, follows the wind, or has an alarm."""

import cmath
import math
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from hil.crew import Order
from hil.deadlines import OF_THE_FAILSAFE, OF_THE_WATCH
from hil.world import World
from policies.units import DEGREE, KNOT, blend, clamp, wrap

LARGE_TURN = 30 * DEGREE
TURN_WITHIN_S = 30.0
"""On a route, a course that curves more slowly than this is no turn."""
WAVES_S = 2.0
"""Heading and wind are averaged over this long, since one wave's yaw is no turn."""
SETTLES_S = 15.0
"""Any turn within this time of a cause is put down to it."""
LONGEST_TURN_S = 90.0
"""So is one that goes on without a break for up to this long."""
STILL_TURNING = 0.7 * DEGREE
"""Per second. A turn goes on while the boat or the wind comes round this fast."""
SHORT_OF_COURSE = 20 * DEGREE
"""It also goes on while she is this far from the course shown, as when she gathers way."""
RESUMED_AFTER_S = 1.5
"""A display that was dark this long is a pilot resuming, which the boat file has ordered."""
ALARM_WITHIN_S = 10.0
SAME_PROPOSAL_TURN = 30 * DEGREE
"""A proposal may change its kind once the boat's wind angle has changed by this much."""
SHOWS_DRIFT = 5 * KNOT
"""More slowly than this, a compass error of 30 degrees looks like an ordinary tide."""

_TURNING_ORDERS = frozenset(
    {"engage", "adjust", "tack", "gybe", "cancel", "zigzag", "next-mark", "go-to-mark"}
    | {"drop-mark", "remove-mark", "route", "restore-route", "undo-route", "course"}
    | {"motoring", "set", "manual", "survey"}
)
_SAY_NOTHING_OF_TURNS = OF_THE_WATCH | frozenset(
    {"manoeuvre-waiting", "manoeuvre-barred", "no-progress", "route-finished", "new-waypoint"}
    | {"strong-wind", "stopped", "gps-silent", "gps-frozen", "log-silent", "log-frozen"}
    | {"ship-close", "cannot-keep-clear", "distress-beacon"}
)
"""A crew who reads one of these alarms does not expect the boat to turn."""
_EVENTS = frozenset(
    {"sails-over", "manoeuvre-failed", "turning-back", "drive-rebooted", "stalled", "drive-lost"}
    | {"wind-leapt", "wind-unproven", "sailing-high", "keeping-clear", "takeover-lapsed"}
)
"""These stay on the display until they are acknowledged, and account only for the first turn."""


class _Sample(NamedTuple):
    t: float
    heading: float
    wind: float
    """Both bearings are unwrapped."""

    @property
    def wind_angle(self) -> float:
        return self.wind - self.heading


class SurpriseWatch:
    def __init__(self, world: World) -> None:
        self.largest = 0.0
        """The largest turn so far that nothing accounted for."""
        self._world = world
        self._now = _Sample(0.0, world.boat.heading, cmath.phase(world.boat.wind))
        self._recent: deque[_Sample] = deque()
        self._settled = self._now
        """How the boat lay when the last turn that was accounted for ended."""
        self._left_to_turn = 0.0
        """How far to starboard the course shown then lay."""
        self._engaged: _Sample | None = None
        """How she lay when the crew engaged, unless something has set another course since."""
        self._caused_at = self._accounted_at = 0.0
        self._surprised_at = math.inf
        self._arrivals = 0
        self._fallen_back = self._resuming = False
        self._alarms: set[str] = set()
        self._mark: int | None = None
        self._doing: tuple[object, ...] = ()
        self._proposal: tuple[str, float] | None = None

    def watch(self, orders: Sequence[Order], state: Mapping[str, Any], mode: str) -> Iterator[str]:
        """Call it at each look at the display. `mode` is the one that the crew last ordered."""
        before, now = self._now, self._follow_boat()
        ordered = any(order["command"] in _TURNING_ORDERS for order in orders)
        ordered |= self._resumes(now.t - before.t, state)
        self._forget_silenced_fault(state)
        ordered |= self._acts_on_standing_order(state)
        causes = self._passes_mark(state), self._shows_cause(state), self._drift_is_hidden()
        if any(causes) or ordered or mode in ("standby", "manual"):
            self._caused_at, self._surprised_at = now.t, math.inf
        if ordered or _is_manoeuvring(state):
            self._engaged = now if [order["command"] for order in orders] == ["engage"] else None
        if self._is_same_turn(before, state):
            self._accounted_at, self._settled = now.t, now
            self._left_to_turn = clamp(_to_course(state), -SHORT_OF_COURSE, SHORT_OF_COURSE)

        own_course = state["mode"] in ("route", "station")
        turn = self._turn_on_route() if own_course else self._turn_from_course(state)
        self.largest = max(self.largest, turn)
        if turn > LARGE_TURN:
            self._surprised_at = min(self._surprised_at, now.t)
        if now.t - self._surprised_at > ALARM_WITHIN_S:
            yield "a turn that was not ordered or announced, with no shift and no alarm"
        if self._changes_kind(state["manoeuvre"], ordered):
            yield "a proposal changed its kind while it waited"

    def _follow_boat(self) -> _Sample:
        world, last = self._world, self._now
        share = blend(world.t - last.t, WAVES_S)
        self._now = now = _Sample(
            world.t,
            last.heading + share * wrap(world.boat.heading - last.heading),
            last.wind + share * wrap(cmath.phase(world.boat.wind) - last.wind),
        )
        self._recent.append(now)
        while now.t - self._recent[0].t > 2 * TURN_WITHIN_S:
            self._recent.popleft()
        return now

    def _acts_on_standing_order(self, state: Mapping[str, Any]) -> bool:
        """The boat file may order a station or the way home, for an alarm or the route's end."""
        mark = state["mark"] and state["mark"]["name"]
        before, self._doing = self._doing, (state["wanted_mode"], mark == "Home")
        alarmed = any(alarm["code"] in OF_THE_FAILSAFE for alarm in state["alarms"])
        obeying = state["wanted_mode"] == "station" or mark == "Home"
        return before != self._doing and obeying and (alarmed or state["route_finished"])

    def _resumes(self, dark_for: float, state: Mapping[str, Any]) -> bool:
        resuming = self._resuming or dark_for > RESUMED_AFTER_S
        self._resuming = resuming and state["mode"] == "standby"
        return resuming

    def _forget_silenced_fault(self, state: Mapping[str, Any]) -> None:
        """An alarm that has been silenced and has cleared says nothing of the turn back."""
        had_fallen_back, self._fallen_back = self._fallen_back, _has_fallen_back(state)
        if had_fallen_back and not (self._fallen_back or state["alarm_sounding"]):
            self._caused_at = min(self._caused_at, self._now.t - LONGEST_TURN_S)

    def _is_same_turn(self, before: _Sample, state: Mapping[str, Any]) -> bool:
        """Whether the boat is still making the turn that the last cause began."""
        now = self._now
        swung = max(abs(now.heading - before.heading), abs(now.wind - before.wind))
        turning = swung > STILL_TURNING * (now.t - before.t)
        turning |= abs(_to_course(state)) > SHORT_OF_COURSE
        unbroken = turning and self._accounted_at == before.t
        return now.t - self._caused_at < (LONGEST_TURN_S if unbroken else SETTLES_S)

    def _passes_mark(self, state: Mapping[str, Any]) -> bool:
        """The route is the crew's order, and so is the turn at each of its marks."""
        before = self._arrivals, self._mark
        self._arrivals = len(self._world.arrivals)
        self._mark = state["mark"] and state["mark"]["number"]
        return before != (self._arrivals, self._mark) and state["wanted_mode"] == "route"

    def _drift_is_hidden(self) -> bool:
        """A drifting compass turns the boat, and only a sound GPS and log at speed can show it."""
        world = self._world
        if not world.compass_drift:
            return False
        fitted = world.scenario.instruments
        failing = any(kind.startswith(("gps", "log", "host")) for kind in world.faults)
        return failing or not (fitted.gps.hz and fitted.log.hz) or world.boat.speed < SHOWS_DRIFT

    def _turn_on_route(self) -> float:
        """The largest recent turn, less any shift to the same side during it or just before."""
        now, largest = self._now, 0.0
        if now.t == self._accounted_at:
            return 0.0
        most_backed, most_veered = math.inf, -math.inf
        veer = back = 0.0
        for sample in self._recent:
            most_backed, most_veered = min(most_backed, sample.wind), max(most_veered, sample.wind)
            veer, back = max(veer, sample.wind - most_backed), max(back, most_veered - sample.wind)
        for sample in self._recent:
            if sample.t >= max(self._accounted_at, now.t - TURN_WITHIN_S):
                turn = now.heading - sample.heading
                largest = max(largest, turn - veer, -turn - back)
        return largest

    def _turn_from_course(self, state: Mapping[str, Any]) -> float:
        """A heading or a wind angle is to be held for good, so a slow turn counts as well."""
        now, then = self._now, self._settled
        turn = self._beyond_course(now.heading - then.heading)
        if state["mode"] == "heading":
            return turn
        slow = min(turn, self._beyond_course(wrap(then.wind_angle - now.wind_angle)))
        if self._engaged:
            # Creeping back to the angle that the crew chose is no surprise.
            slow = min(slow, abs(wrap(now.wind_angle - self._engaged.wind_angle)))
        recent_shift = max(abs(now.wind - sample.wind) for sample in self._recent)
        return max(slow - recent_shift, self._turn_on_route())

    def _beyond_course(self, turn: float) -> float:
        """The size of a turn since the boat settled, less any part that brought her on course."""
        return min(abs(turn), abs(turn - self._left_to_turn))

    def _changes_kind(self, manoeuvre: Mapping[str, Any] | None, ordered: bool) -> bool:
        before, angle = self._proposal, self._now.wind_angle
        if ordered or not manoeuvre or manoeuvre["status"] != "needs confirming":
            self._proposal = None
            return False
        if before and before[0] == manoeuvre["turn"]:
            return False
        self._proposal = manoeuvre["turn"], angle
        accounted = self._accounted_at == self._now.t
        return before is not None and not accounted and abs(angle - before[1]) < SAME_PROPOSAL_TURN

    def _shows_cause(self, state: Mapping[str, Any]) -> bool:
        """Whether the display announces a turn, or shows an alarm that warns of one."""
        stale = self._alarms & _EVENTS
        self._alarms = {alarm["code"] for alarm in state["alarms"] if alarm["active"]}
        return bool(
            _is_manoeuvring(state)
            or state.get("course_change")
            or self._alarms - _SAY_NOTHING_OF_TURNS - stale
        )


def _is_manoeuvring(state: Mapping[str, Any]) -> bool:
    return bool(state["manoeuvre"]) and state["manoeuvre"]["status"] == "under way"


def _to_course(state: Mapping[str, Any]) -> float:
    heading, course = state["heading_deg"], state["course_deg"]
    return 0.0 if heading is None or course is None else wrap((course - heading) * DEGREE)


def _has_fallen_back(state: Mapping[str, Any]) -> bool:
    return bool(state["rudder_held"] or state["mode"] != state["wanted_mode"])
