"""Decides which tack to be on and what angle to sail, and does not dither about it."""

import cmath
import math

from autopilot.frame.advice import Advice, Switch, Turn
from autopilot.frame.conditions import Conditions
from autopilot.frame.lookup import SLOWEST, Lookup
from autopilot.navigation.coastal import OPEN_WATER, Plans
from autopilot.navigation.policy_cache import PolicyCache
from autopilot.navigation.progress import INSIDE
from policies.catalogue import Catalogue
from policies.interface import STAND_ON_S, Policy, Tack
from policies.learning.learned import LearnedPolicy
from policies.units import DEGREE, clamp

DWELL_S = 2.0
"""The debounce: a switch is due once the policy has asked this long, and lapses as slowly."""
LEAST_LEG_LOSSES = 2.0
"""After a switch, the next waits for this many times the loss in a tack."""
LAST_STRETCH = 5.0
"""A boat that will fetch stands on, within this many times the distance that reaches a mark."""
GRAZE = 1.1
"""She will fetch if her track passes within this many times the distance at which it is reached."""
BUOY_LOSSES = 2.5
"""A track is checked against a buoy for this many times the loss in a tack."""
LIGHT_TACKS_THROUGH = 150 * DEGREE
"""A light boat gybes instead of a wider tack than this, since a gybe does not stop her."""
_BISECTIONS = 4


class Tactics:
    """Reads the best policy for the conditions, and turns its decisions into advice.

    It debounces each change of tack, and looks ahead so that the crew can be warned of it.
    """

    def __init__(
        self, catalogue: Catalogue, warning: float = 0.0, learned: LearnedPolicy | None = None
    ) -> None:
        """`warning` is how many seconds ahead to look for a switch."""
        self.cache = PolicyCache(catalogue)
        self.catalogue, self._warning, self._learned = catalogue, warning, learned
        self._tack: Tack | None = None
        self._settled_at = self._refused_at = self._asked_at = -math.inf
        self._warned_at = self._switches_at = -math.inf
        self._due = self._fresh_leg = self._foreseen = False
        """A light boat's switch needs no debounce if it was foreseen for the leg just begun."""

    def advise(self, now: Conditions, coastal: Plans = OPEN_WATER) -> Advice:
        policy = self._choose(now)
        plan = coastal.here or Lookup(policy, self._pace(policy, now), now, now.to_mark)
        decision = plan.decision
        self._debounce(now, asked := self._asks(now, plan))
        if asked and now.light and self._foreseen and self._fresh_leg:
            self._due, self._refused_at = True, -math.inf
        self._fresh_leg = False

        unsettled, switch = max(self._settled_at - now.t, self._warned_at - now.t, 0.0), None
        if self._due:
            cost = max(plan.gain, 0.0) / clamp(decision.time_to_go / 2, 1.0, STAND_ON_S)
            switch = Switch(_shorter(now, plan), now.tack.other, unsettled, cost, plan)
        elif self._warning and (coming := self._look_ahead(now, policy, plan, coastal.onward)):
            due_in, then, at_mark = max(coming[0], unsettled, DWELL_S / 2), *coming[1:]
            switch = Switch(
                _shorter(now, then, at_mark), now.tack.other, due_in, 0.0, then, at_mark
            )
        if switch and not switch.at_mark and self._buoy_rules(now, plan, switch.due_in):
            switch = switch._replace(for_buoy=True)
        self._foreseen = switch is not None and switch.at_mark
        return Advice(plan.policy.planner, switch, abs(now.to_mark), plan, asked or self._due)

    def give_warning(self, t: float) -> float:
        """Puts off any switch until the crew has had the usual warning, and says for how long."""
        wait = self._warning and self._warning + DWELL_S
        self._warned_at = t + wait
        return wait

    def new_leg(self) -> None:
        """Forgets what was decided for the last mark, which says nothing about this one."""
        self._settled_at, self._due, self._fresh_leg = -math.inf, False, True

    def _choose(self, now: Conditions) -> Policy:
        breeze, boat, learned = now.breeze, self.catalogue, self._learned
        solved = self.cache.choose(breeze.curve, breeze.outlook)
        mean = breeze.outlook.mean if breeze.outlook else breeze.direction
        if learned and learned.knows(now.to_mark, mean):
            return learned.aboard(breeze.curve, boat.tack_loss, boat.gybe_loss)
        return solved

    def _asks(self, now: Conditions, plan: Lookup, seconds: float = 0.0) -> bool:
        """Whether the plan calls for a switch after standing on for `seconds`."""
        if (ruling := self._buoy_rules(now, plan, seconds)) is not None:
            return ruling
        then = plan.after(seconds) if seconds else plan
        return then.decision.switch and not _will_fetch(now, plan)

    def _buoy_rules(self, now: Conditions, plan: Lookup, seconds: float) -> bool | None:
        """Says whether to switch if just one tack would foul the buoy, and otherwise gives None.

        A policy knows of no buoy in its way, so this overrules it.
        """
        if not (buoy := now.buoy):
            return None
        then, reach = plan.after(seconds), BUOY_LOSSES * self.catalogue.tack_loss
        buoy = buoy._replace(to_mark=buoy.to_mark - (plan.velocity() + now.current) * seconds)
        stays, switches = (
            buoy.is_fouled_by(then.velocity_on(tack, then.angle(tack)) + now.current, reach)
            for tack in (now.tack, now.tack.other)
        )
        return None if stays == switches else stays

    def _pace(self, policy: Policy, now: Conditions) -> float:
        """Gives the factor from the policy's times to the boat's.

        The boat is seldom at its polar speed, or in the very wind that a policy was solved for.
        """
        share, polar, solved_for = now.performance, self.cache.polar, self.cache.solved_for
        if policy.wind_speed != now.breeze.speed or polar is not solved_for:
            angle = now.wind_angle
            share *= polar.speed(angle, now.breeze.speed) / max(
                solved_for.speed(angle, policy.wind_speed), SLOWEST
            )
        return 1 / clamp(share, 0.2, 5.0)

    def _debounce(self, now: Conditions, asked: bool) -> None:
        if now.tack is not self._tack:
            if self._tack is not None:
                self._settled_at = now.t + LEAST_LEG_LOSSES * self.catalogue.tack_loss
            self._tack, self._due, self._refused_at = now.tack, False, now.t
        if asked:
            self._asked_at = now.t
        else:
            self._refused_at = now.t
        if abs(self._asked_at - self._refused_at) >= DWELL_S:
            self._due = asked

    def _look_ahead(
        self, now: Conditions, policy: Policy, plan: Lookup, onward: Lookup | None
    ) -> tuple[float, Lookup, bool] | None:
        """When standing on will call for a switch, the plan then, and whether it is at the mark."""
        velocity = plan.velocity()
        closing = ((velocity + now.current) * cmath.rect(1, -cmath.phase(now.to_mark))).real
        to_go = (abs(now.to_mark) - now.reached_within) / max(closing, SLOWEST)
        early, late = 0.0, clamp(to_go, 0.0, self._warning)
        if plan.leg and (due_in := self._as_foreseen(now, plan, late)):
            return due_in, plan.after(due_in), False
        if late and self._asks(now, plan, late):
            for _ in range(_BISECTIONS):
                middle = (early + late) / 2
                switches = self._asks(now, plan, middle)
                early, late = (early, middle) if switches else (middle, late)
            self._switches_at = now.t + late
            return late, plan.after(late), False
        if to_go < self._warning and now.next_leg:
            onward = onward or Lookup(policy, self._pace(policy, now), now, now.next_leg)
            return (late, onward, True) if onward.decision.switch else None
        return None

    def _as_foreseen(self, now: Conditions, plan: Lookup, within: float) -> float | None:
        """Checks the last answer before searching for a new one, since beside land that is slow."""
        due_in = self._switches_at - now.t
        if not 0 < due_in <= within or not self._asks(now, plan, due_in):
            return None
        sooner = due_in - self._warning / 2**_BISECTIONS
        return None if sooner > 0 and self._asks(now, plan, sooner) else due_in


def _will_fetch(now: Conditions, plan: Lookup) -> bool:
    """Whether standing on will soon take the boat through the arrival circle.

    A policy aims well inside the circle, so it may ask for a switch that is not needed.
    """
    if abs(now.to_mark) > LAST_STRETCH * now.reached_within:
        return False
    mark = now.to_mark * cmath.rect(1, -cmath.phase(plan.velocity() + now.current))
    passes_at = abs(mark.imag) if mark.real > 0 else abs(mark)
    return passes_at < GRAZE * now.reached_within or abs(mark) < now.reached_within / INSIDE


def _shorter(now: Conditions, plan: Lookup, at_mark: bool = False) -> Turn:
    """A light boat does not gybe for a mark that is close, since that would be a loop round it."""
    has_room = at_mark or abs(now.to_mark) > LAST_STRETCH * now.reached_within
    widest = LIGHT_TACKS_THROUGH if now.light and has_room else math.pi
    return Turn.TACK if now.wind_angle + plan.angle(now.tack.other) <= widest else Turn.GYBE
