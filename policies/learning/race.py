"""The upwind race of Suda and Nikovski (2022), for any number of boats at once.

The mean wind is from north, and the start is dead to leeward of the mark. The finish is the line
that runs north from the mark, crossed from east to west, which leaves the mark to port.

As in the paper's (1), a boat sails each step on the heading that it had before the step's action.
So it always sails a heading that was chosen in the wind of one step ago.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Reals
from policies.polar import Polar, SpeedCurve
from policies.radial import digest
from policies.units import DEGREE, KNOT, NAUTICAL_MILE, wrap

Places = NDArray[np.complex128]
Flags = NDArray[np.bool_]

PAPER_STEP_S = 60.0
"""Each step of the paper's race lasts this long."""
PAPER_KEPT = 0.7
"""In the paper, this share of a shift is left after one step."""
PAPER_NOISE = 10 * DEGREE
"""In the paper, each step adds noise with this standard deviation to the wind's direction."""
GIVE_UP_AFTER = 4
"""A race ends after this many times the passage in steady wind, which gives the paper's K."""
TOUCHING = 1e-3
"""Passing this many metres on the wrong side still rounds the mark, which allows for rounding."""
LIGHTEST = 1 * KNOT


class Boats(NamedTuple):
    """The state of the MDP, with one element for each boat."""

    to_mark: Places
    heading: Reals
    wind: Reals
    wind_speed: Reals

    def only(self, chosen: Flags) -> "Boats":
        return Boats(*(column[chosen] for column in self))  # type: ignore[arg-type]


Controller = Callable[[Boats], Reals]
"""A function that returns each boat's turn to starboard."""


@dataclass(frozen=True)
class Race:
    """The boat, course and wind of a race.

    The defaults are the paper's, except for the turn limit, which the paper does not give.
    """

    polar: Polar
    wind_speed: float = 10 * KNOT
    length: float = 5 * NAUTICAL_MILE
    step_s: float = PAPER_STEP_S
    turn_limit: float = 60 * DEGREE
    """The most that a boat may turn in one step."""
    shift_sd: float = PAPER_NOISE / math.sqrt(1 - PAPER_KEPT**2)
    shift_time: float = -PAPER_STEP_S / math.log(PAPER_KEPT)
    gust_sd: float = 0.0
    """The standard deviation of the wind speed, which returns to its mean as the direction does."""

    def __post_init__(self) -> None:
        sizes = self.wind_speed, self.length, self.step_s, self.turn_limit, self.shift_time
        if not all(0 < size < math.inf for size in sizes):
            raise ValueError("the wind speed, length, step, turn and shift time must be positive")
        if not (0 <= self.shift_sd < math.inf and 0 <= self.gust_sd < math.inf):
            raise ValueError("the size of the shifts and gusts cannot be negative")
        if self.curve.slowest_vmg < 0.1:
            raise ValueError(f"this boat hardly sails in {self.wind_speed / KNOT:g} knots")

    @cached_property
    def curve(self) -> SpeedCurve:
        """The boat's speed curve in the mean wind speed."""
        return self.polar.curve(self.wind_speed)

    @cached_property
    def stride(self) -> float:
        """The way made in one step, close-hauled."""
        return self.curve.speed(self.curve.beat) * self.step_s

    @cached_property
    def steady_steps(self) -> float:
        return self.length / (self.stride * math.cos(self.curve.beat))

    @cached_property
    def most_steps(self) -> int:
        return math.ceil(GIVE_UP_AFTER * (self.steady_steps + math.tau / self.turn_limit))

    @cached_property
    def kept(self) -> float:
        """The share of a shift or a gust that is left after a step: the paper's phi."""
        return math.exp(-self.step_s / self.shift_time)

    @cached_property
    def digest(self) -> str:
        polar, *settings = (getattr(self, each.name) for each in fields(self))
        return digest([polar.angles, polar.wind_speeds, polar.speeds, *map(float, settings)])

    def start(self, count: int) -> Boats:
        """Returns `count` boats at the start, close-hauled on port in the mean wind."""
        each = complex(self.length), self.curve.beat, 0.0, self.wind_speed
        return Boats(*(np.full(count, value) for value in each))

    def step(self, boats: Boats, turn: Reals, noise: Reals) -> tuple[Boats, Flags]:
        """Returns the boats one step later, and which of them have finished.

        `noise` holds two standard normal numbers for each boat.
        """
        to_mark, fresh = self.sailed(boats), math.sqrt(1 - self.kept**2)
        gust = self.kept * (boats.wind_speed - self.wind_speed) + fresh * self.gust_sd * noise[1]
        after = Boats(
            to_mark,
            wrap(boats.heading + np.clip(turn, -self.turn_limit, self.turn_limit)),
            self.kept * boats.wind + fresh * self.shift_sd * noise[0],
            np.maximum(self.wind_speed + gust, LIGHTEST),
        )
        return after, finishes(boats.to_mark, to_mark)

    def sailed(self, boats: Boats) -> Places:
        """The way to the mark after this step, whatever the action."""
        speed = self.speed(boats.wind - boats.heading, boats.wind_speed)
        return np.asarray(boats.to_mark - speed * self.step_s * np.exp(1j * boats.heading))

    def speed(self, wind_angle: Reals, wind_speed: Reals) -> Reals:
        angle = np.abs(wrap(wind_angle))
        if self.gust_sd:
            return self.polar.speeds_at(angle, wind_speed)
        return np.interp(angle, self.curve.angles, self.curve.speeds)

    def beat(self, wind_speed: Reals) -> Reals:
        """Returns the best upwind angle in each wind speed, which is the paper's alpha*."""
        return np.interp(wind_speed, *self._beats)

    def turn_onto(self, boats: Boats, starboard: Flags) -> Reals:
        """Returns each boat's turn to close-hauled on the chosen tack, as in the discrete MDP."""
        course = boats.wind + np.where(starboard, -1, 1) * self.beat(boats.wind_speed)
        return wrap(course - boats.heading)

    @cached_property
    def _beats(self) -> tuple[Reals, Reals]:
        speeds = np.unique(np.maximum(self.wind_speed + self.gust_sd * np.arange(-3, 4), LIGHTEST))
        return speeds, np.array([self.polar.curve(each).beat for each in speeds])


def finishes(before: Places, after: Places) -> Flags:
    """Whether each boat crosses the finish line in a straight step.

    `before` and `after` are the vectors from the boat to the mark.
    """
    crosses = (before.imag < 0) & (after.imag >= 0)
    to_windward = (after * before.conj()).imag <= TOUCHING * np.abs(after - before)
    return crosses & to_windward
