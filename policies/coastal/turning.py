"""The close-quarters problem of Lindberg (2004, chapter 9), and the policy that solves it.

The state is the place and the heading, and the control is the rate of turn. The wind is steady.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.coastal.sheet import Sheet, Water
from policies.interface import Decision, Situation, Tack
from policies.polar import SpeedCurve
from policies.units import clamp, vector, wrap

RATES = (0.0, -0.5, 0.5, -1.0, 1.0)
"""Steering tries these shares of the greatest rate of turn. A tie goes to the earlier one."""


class Move(NamedTuple):
    seconds: float
    """The time taken, including any that is lost in a tack or a gybe on the way."""
    run: complex
    heading: float


@dataclass(frozen=True, eq=False)
class TurningProblem:
    """The problem of reaching a circle about the origin soonest, through open cells only."""

    sheet: Sheet
    """The sheet has north up, and square cells of one size."""
    water: NDArray[np.uint8]
    headings: int
    wind: float
    curve: SpeedCurve
    turn_rate: float
    target_radius: float
    collision: float
    """A collision counts as this many seconds, and so does leaving the sheet."""
    current: complex = 0j
    limits: tuple[float, float] = (0.0, math.pi)
    """The least and greatest wind angles that may be held. The boat turns through the rest."""
    tack_loss: float = 0.0
    gybe_loss: float = 0.0

    @property
    def step_s(self) -> float:
        """The time that it takes to turn from one of the grid's headings to the next."""
        return math.tau / self.headings / self.turn_rate

    def may_hold(self, heading: float) -> bool:
        return self.limits[0] - 1e-9 <= abs(wrap(self.wind - heading)) <= self.limits[1] + 1e-9

    def velocity(self, heading: float) -> complex:
        return vector(heading, self.curve.speed(wrap(self.wind - heading))) + self.current

    def move(self, heading: float, rate: float, seconds: float) -> Move:
        """Sails at a steady rate of turn, integrating Lindberg's equation 7 by Simpson's rule."""
        after = heading + rate * seconds
        middle = self.velocity((heading + after) / 2)
        run = (self.velocity(heading) + 4 * middle + self.velocity(after)) * seconds / 6
        if Tack.of(self.wind - heading) is not Tack.of(self.wind - after):
            seconds += self.tack_loss if math.cos(self.wind - heading) > 0 else self.gybe_loss
        return Move(seconds, run, after % math.tau)


@dataclass(frozen=True, eq=False)
class TurningPolicy:
    """A policy for close quarters, which knows the boat's turning circle (Lindberg, 2004).

    It steers by steepest descent on the value grid that `policies.solvers.turning` fills: it takes
    the rate of turn that leaves least time to go after one step. The grid is indexed by heading,
    row and column.
    """

    problem: TurningProblem
    value: NDArray[np.float32]
    """The seconds to the target, plus the chance of a collision times the cost of one."""
    residual: float
    """The most that a value changed in the last pass, in seconds."""
    passes: int

    planner = "turning"

    @property
    def wind_speed(self) -> float:
        return self.problem.curve.wind_speed

    @property
    def doomed(self) -> NDArray[np.bool_]:
        """The states from which a collision cannot be avoided."""
        return self.value > self.problem.collision / 2

    def covers(self, situation: Situation) -> bool:
        return self.time_to_go(situation) < self.problem.collision / 2

    def time_to_go(self, situation: Situation) -> float:
        return self.value_at(-situation.to_mark, situation.heading)

    def time_to_go_after(self, situation: Situation, seconds: float) -> float:
        return self.time_to_go(situation)

    def value_at(self, place: complex, heading: float) -> float:
        problem = self.problem
        if problem.water.item(problem.sheet.locate(place)[:2]) != Water.OPEN:
            return problem.collision
        layer, onward = divmod(heading / math.tau * problem.headings, 1.0)
        first, second = (int(layer + each) % problem.headings for each in (0, 1))
        read = self.value.item
        return sum(
            weight * ((1 - onward) * read(first, row, column) + onward * read(second, row, column))
            for weight, row, column in problem.sheet.corners(place)
        )

    def steer(self, place: complex, heading: float) -> float:
        """Returns the rate of turn that leaves least time to go after one step."""
        problem = self.problem

        def to_go(share: float) -> float:
            move = problem.move(heading, share * problem.turn_rate, problem.step_s)
            return move.seconds + self.value_at(place + move.run, move.heading)

        shares = RATES if problem.may_hold(heading) else RATES[-2:]
        return min(shares, key=to_go) * problem.turn_rate

    def decide(self, situation: Situation) -> Decision:
        """Follows the turn that starts now to its end. A turn through the wind is a switch."""
        problem, place, heading = self.problem, -situation.to_mark, situation.heading
        rate = first = self.steer(place, heading)
        for _ in range(problem.headings):
            if rate * first <= 0:
                break
            _, run, after = problem.move(heading, rate, problem.step_s)
            if Tack.of(problem.wind - heading) is not Tack.of(problem.wind - after):
                heading = after
                break
            place, heading = place + run, after
            rate = self.steer(place, heading)
        angle = clamp(abs(wrap(problem.wind - heading)), *problem.limits)
        return Decision(
            switch=Tack.of(problem.wind - heading) is not situation.tack,
            course=(situation.wind - situation.tack * angle) % math.tau,
            speed=problem.curve.speed(angle),
            loss=problem.tack_loss if angle < math.pi / 2 else problem.gybe_loss,
            policy=self,
            situation=situation,
            turn_rate=first,
        )
