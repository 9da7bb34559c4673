"""The sailor's plain rule: hold the best angle until the other tack fetches the mark."""

import cmath
import math
from dataclasses import dataclass

from policies.interface import Decision, Situation
from policies.polar import SpeedCurve
from policies.units import clamp, wrap

_DRIFTING = 0.01
"""The boat is given at least this speed, in m/s, to keep times finite where its polar has none."""


@dataclass(frozen=True)
class Laylines:
    """A policy that sails the best VMG angle, and switches when the other tack fetches the mark.

    It assumes a steady wind, and points at the mark whenever it can. It needs no solving, so the
    pilot sails by it until a solved policy is ready.
    """

    curve: SpeedCurve
    tack_loss: float
    gybe_loss: float
    planner: str = "layline"

    @property
    def wind_speed(self) -> float:
        return self.curve.wind_speed

    def time_to_go(self, situation: Situation) -> float:
        direct = _angle_to_fetch(situation)
        fetching = self.curve.beat <= direct <= self.curve.run
        loss = 0.0 if fetching else self._loss(direct)
        return self._sailing_time(abs(situation.to_mark), direct) + loss

    def time_to_go_after(self, situation: Situation, seconds: float) -> float:
        return self.time_to_go(situation)

    def decide(self, situation: Situation) -> Decision:
        beat, run = self.curve.beat, self.curve.run
        direct = _angle_to_fetch(situation)
        # With the mark on the other side of the wind, make ground to windward or to leeward.
        toward = direct if direct >= 0 else 0.0 if direct > -math.pi / 2 else math.pi
        angle = clamp(toward, beat, run)
        course = (situation.wind - situation.tack * angle) % math.tau
        switch, speed = beat <= -direct <= run, self.curve.speed(angle)
        return Decision(switch, course, speed, self._loss(direct), self, situation)

    def _sailing_time(self, distance: float, direct: float) -> float:
        angle = clamp(abs(direct), self.curve.beat, self.curve.run)
        if angle != abs(direct):
            distance *= math.cos(direct) / math.cos(angle)
        return distance / max(self.curve.speed(angle), _DRIFTING)

    def _loss(self, direct: float) -> float:
        return self.tack_loss if abs(direct) < math.pi / 2 else self.gybe_loss


def _angle_to_fetch(situation: Situation) -> float:
    """Returns the wind angle when pointing at the mark, or minus that if it is the other tack."""
    return situation.tack * wrap(situation.wind - cmath.phase(situation.to_mark))
