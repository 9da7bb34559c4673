"""Reads a policy that knows the land. It has the current and the leeway in it already."""

import math
from functools import cached_property

from autopilot.frame.conditions import Conditions
from autopilot.frame.estimate import angle_on
from autopilot.frame.lookup import Lookup
from policies.coastal.inshore import is_inshore
from policies.coastal.leg import Leg, LegPolicy
from policies.interface import STAND_ON_S, Decision, Situation, Tack
from policies.polar import side_force
from policies.units import clamp


class CoastalLookup(Lookup):
    """A lookup whose aim is the way to the mark over the ground."""

    policy: LegPolicy
    leg: Leg

    def __init__(
        self,
        policy: LegPolicy,
        pace: float,
        now: Conditions,
        leg: Leg,
        place: complex,
        sail: int,
    ) -> None:
        super().__init__(policy, pace, now, -place)
        self.leg, self.sail = leg, sail

    @property
    def covered(self) -> bool:
        return self.policy.covers(self._situation(self._aim, self.now.tack))

    @property
    def inshore(self) -> bool:
        return is_inshore(self.policy.problem.sheet, self.policy.problem.water, -self._aim)

    @cached_property
    def gain(self) -> float:
        """Standing on may lead ashore, which a policy counts as never arriving."""
        return clamp(self.decision.gain, -STAND_ON_S, STAND_ON_S)

    def after(self, seconds: float) -> Lookup:
        return self.at(self._aim - (self.velocity() + self.now.current) * seconds)

    def moved(self, over_ground: complex, seconds: float, tack: Tack) -> Lookup:
        return self.at(self._aim - over_ground, tack)

    def _angle(self, tack: Tack) -> float:
        breeze = self.now.breeze
        track = angle_on(tack, breeze.direction - self._decide(tack, tack).course)
        return breeze.sailable(track - self.now.leeway * side_force(track - self.now.leeway))

    def _allow_for_current(self, to_mark: complex) -> tuple[complex, bool]:
        return to_mark, False

    def _time_to_go(self, aim: complex) -> float:
        return self.pace * self.policy.time_to_go(self._situation(aim, self.now.tack))

    def _decide(self, tack: Tack, slides_as: Tack) -> Decision:
        if (tack, 0.0) not in self._decisions:
            self._decisions[tack, 0.0] = self.policy.decide(self._situation(self._aim, tack))
        return self._decisions[tack, 0.0]

    def _situation(self, aim: complex, tack: Tack) -> Situation:
        """On the other tack, the boat is taken to have the same wind angle."""
        wind, angle = self.now.breeze.direction, self.now.wind_angle
        track = wind - tack * (angle + self.now.leeway * side_force(angle))
        return Situation(aim, track % math.tau, tack, wind, wind, self.sail)
