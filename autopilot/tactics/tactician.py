"""Decides which tack to be on and what angle to sail, and does not dither about it."""

import cmath
import math
from collections.abc import Sequence

from autopilot.tactics.advice import Advice, Conditions, Switch, Turn
from autopilot.tactics.breeze import Breeze
from autopilot.tactics.lookup import SLOWEST, Lookup
from autopilot.tactics.passage import INSIDE
from policies.catalogue import Catalogue
from policies.face import Policy, Tack
from policies.laylines import Laylines
from policies.units import clamp, wrap

DWELL_S = 2.0
"""A switch is due once the policy has asked for it this long, and lapses as slowly."""
LEAST_LEG_LOSSES = 2.0
"""After a switch, the next waits for this many times the loss in a tack."""
STICKINESS = 0.04
"""The policy in use stays until another is nearer the wind speed by this share."""
WIDEST_MISMATCH = 0.45
"""In the logarithm of wind speed. Beyond it, laylines for the real wind are the better guide."""
LAST_STRETCH, GRAZE = 5.0, 1.1
"""As multiples of the distance at which a mark is reached."""
_BISECTIONS = 4


class Tactician:
    def __init__(self, catalogue: Catalogue, warning: float = 0.0) -> None:
        """`warning` is how many seconds ahead to look for a switch."""
        self.policies: Sequence[Policy] = ()
        self._catalogue, self._warning = catalogue, warning
        self._policy_wind = 0.0
        self._tack: Tack | None = None
        self._settled_at = self._refused_at = self._asked_at = -math.inf
        self._due = False

    def advise(self, now: Conditions) -> Advice:
        policy = self._choose(now.breeze)
        polar, angle = self._catalogue.polar, wrap(now.breeze.direction - now.heading)
        angle = now.breeze.sailable(abs(angle))
        scale = polar.speed(angle, now.breeze.speed) / max(
            polar.speed(angle, policy.wind_speed), SLOWEST
        )
        lookup = Lookup(policy, scale, now)
        aim, eta = lookup.aim(now.to_mark)
        angles = {tack: lookup.angle(aim, tack) for tack in Tack}

        fetching = _will_fetch(now, lookup.velocity(angles[now.tack]))
        cost = None if fetching else lookup.cost_of_standing_on(aim)
        self._debounce(now, asked=cost is not None)
        unsettled = max(self._settled_at - now.t, 0.0)
        switch: Switch | None
        if self._due:
            switch = Switch(
                _shorter(angle, angles[now.tack.other]), now.tack.other, unsettled, cost or 0.0
            )
        else:
            switch = self._look_ahead(
                now, lookup, aim, angles[now.tack], max(unsettled, DWELL_S / 2)
            )
        return Advice(policy.planner, angles, switch, abs(now.to_mark), eta)

    def new_leg(self) -> None:
        """What was decided for the last mark says nothing about this one."""
        self._settled_at, self._due = -math.inf, False

    def _choose(self, breeze: Breeze) -> Policy:
        def mismatch(policy: Policy) -> float:
            favour = STICKINESS if policy.wind_speed == self._policy_wind else 0.0
            return abs(math.log(policy.wind_speed / breeze.curve.wind_speed)) - favour

        nearest = min(self.policies, key=mismatch, default=None)
        if nearest is None or mismatch(nearest) > WIDEST_MISMATCH:
            return Laylines(breeze.curve, self._catalogue.tack_loss, self._catalogue.gybe_loss)
        self._policy_wind = nearest.wind_speed
        return nearest

    def _debounce(self, now: Conditions, asked: bool) -> None:
        if now.tack is not self._tack:
            if self._tack is not None:
                self._settled_at = now.t + LEAST_LEG_LOSSES * self._catalogue.tack_loss
            self._tack, self._due, self._refused_at = now.tack, False, now.t
        if asked:
            self._asked_at = now.t
        else:
            self._refused_at = now.t
        if abs(self._asked_at - self._refused_at) >= DWELL_S:
            self._due = asked

    def _look_ahead(
        self, now: Conditions, lookup: Lookup, aim: complex, angle: float, soonest: float
    ) -> Switch | None:
        """The switch that standing on will call for, at a switching front or at the mark."""
        velocity, onto = lookup.velocity(angle), now.tack.other
        closing = ((velocity + now.current) * cmath.rect(1, -cmath.phase(now.to_mark))).real
        to_go = (abs(now.to_mark) - now.reached_within) / max(closing, SLOWEST)
        early, late = 0.0, clamp(to_go, 0.0, self._warning)
        if (
            late
            and not _will_fetch(now, velocity)
            and lookup.cost_of_standing_on(aim - velocity * late) is not None
        ):
            for _ in range(_BISECTIONS):
                middle = (early + late) / 2
                if lookup.cost_of_standing_on(aim - velocity * middle) is None:
                    early = middle
                else:
                    late = middle
            aim -= velocity * late
        elif to_go < self._warning and now.next_leg:
            aim = lookup.aim(now.next_leg)[0]
            if lookup.cost_of_standing_on(aim) is None:
                return None
        else:
            return None
        return Switch(_shorter(angle, lookup.angle(aim, onto)), onto, max(late, soonest), 0.0)


def _will_fetch(now: Conditions, velocity: complex) -> bool:
    """Standing on will soon take the boat through the circle, which a policy aims well inside."""
    if abs(now.to_mark) > LAST_STRETCH * now.reached_within:
        return False
    mark = now.to_mark * cmath.rect(1, -cmath.phase(velocity + now.current))
    passes_at = abs(mark.imag) if mark.real > 0 else abs(mark)
    return passes_at < GRAZE * now.reached_within or abs(mark) < now.reached_within / INSIDE


def _shorter(angle: float, new_angle: float) -> Turn:
    return Turn.TACK if angle + new_angle <= math.pi else Turn.GYBE
