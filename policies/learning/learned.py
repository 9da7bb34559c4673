"""A trained network with the `Policy` interface, so that it can race and steer like the others.

The network has learnt only to beat, in long steps, to a line beside the mark. So it is asked only
while the mark is to windward and some way off. Laylines decide everywhere else, and give every time
to go.
"""

import cmath
import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from policies.interface import Decision, Situation, Tack
from policies.laylines import Laylines
from policies.learning.network import Network, observe
from policies.learning.race import Boats
from policies.polar import SpeedCurve
from policies.units import DEGREE, clamp, vector, wrap

WIDEST_BEARING = 60 * DEGREE
"""The network is asked only while the mark bears less than this off the mean wind."""
NEAREST_STRIDES = 3.0
"""The network is asked only while the mark is more than this many strides away."""


class Progress(NamedTuple):
    steps: int
    seconds: float
    """The processor time spent on training so far."""
    mean_s: float
    """The mean time of the race, with the network as it then was."""


class Training(NamedTuple):
    algorithm: str
    seed: int
    race: str
    """The digest of the race that the network was trained in."""
    curve: tuple[Progress, ...] = ()


@dataclass(frozen=True)
class LearnedPolicy:
    """A policy learnt by reinforcement in the upwind race of Suda and Nikovski (2022).

    It starts the network close-hauled on the present tack, and lets it turn for a few steps. If it
    ends on the other tack, the decision is to switch.
    """

    network: Network
    laylines: Laylines
    training: Training

    planner = "learned"

    @property
    def wind_speed(self) -> float:
        return self.laylines.wind_speed

    @property
    def name(self) -> str:
        return f"{self.training.algorithm}-{'discrete' if self.network.discrete else 'continuous'}"

    def aboard(self, curve: SpeedCurve, tack_loss: float, gybe_loss: float) -> "LearnedPolicy":
        """Returns this policy with a boat's own speeds and losses in place of its original ones."""
        return replace(self, laylines=Laylines(curve, tack_loss, gybe_loss))

    def knows(self, to_mark: complex, mean_wind: float) -> bool:
        to_windward = abs(wrap(cmath.phase(to_mark) - mean_wind)) < WIDEST_BEARING
        return to_windward and abs(to_mark) > NEAREST_STRIDES * self.network.scales.stride

    def time_to_go(self, situation: Situation) -> float:
        return self.laylines.time_to_go(situation)

    def time_to_go_after(self, situation: Situation, seconds: float) -> float:
        return self.time_to_go(situation)

    def decide(self, situation: Situation) -> Decision:
        plain, curve = self.laylines.decide(situation)._replace(policy=self), self.laylines.curve
        if not self.knows(situation.to_mark, situation.mean_wind):
            return plain
        wanted = self._wanted_angle(situation)
        switch = Tack.of(wanted) is not situation.tack
        angle = curve.beat if switch else clamp(abs(wanted), curve.no_go, curve.run)
        course = (situation.wind - situation.tack * angle) % math.tau
        return plain._replace(switch=switch, course=course, speed=curve.speed(angle))

    def _wanted_angle(self, now: Situation) -> float:
        """Returns the wind angle that the network turns to from close-hauled.

        The network is given as many steps as a tack would take.
        """
        scales, beat = self.network.scales, self.laylines.curve.beat
        to_mark = now.to_mark * vector(-now.mean_wind, min(scales.length / abs(now.to_mark), 1))
        shift, angle = wrap(now.wind - now.mean_wind), now.tack * beat
        for _ in range(math.ceil(2 * beat / scales.turn_limit)):
            state = to_mark, shift - angle, shift, scales.wind_speed
            boat = Boats(*(np.array([each]) for each in state))
            action = float(self.network.act(observe(boat, scales)).item())
            if self.network.discrete:
                return beat if action else -beat
            angle -= action * scales.turn_limit
        return wrap(angle)
