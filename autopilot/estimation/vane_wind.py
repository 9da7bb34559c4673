"""Infers the wind's speed on a boat that has only a vane.

With the apparent angle b, the boat's speed V and the true wind's speed W, the true wind angle is

    b + asin(V sin b / W).

So W is all that is missing. It is found by a grid filter over W and the boat's pace, which is the
share of her polar speed that she makes. There are two kinds of evidence. Her speed should be the
polar's times her pace. And the true wind should come from the same direction after a tack as
before it, which holds only for the right W, since the correction changes sides.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from autopilot.frame.readings import WindReading
from policies.arrays import Reals
from policies.polar import CLOSEST_BEAT, Polar
from policies.units import DEGREE, KNOT, blend, vector, wrap

WINDS = np.geomspace(1.5, 32, 28) * KNOT
PACES = np.linspace(0.6, 1.15, 8)
PRIOR = np.exp(
    -0.5 * (np.log(WINDS[:, None] / (9 * KNOT)) / 0.7) ** 2 - 0.5 * ((PACES - 0.92) / 0.1) ** 2
)
WINDOW_S = 4.0
"""Readings are averaged over this long, while the boat goes straight."""
STRAIGHT = 12 * DEGREE
SETTLED = 0.15
"""Her speed is evidence once it is within this share of the last window's."""
SPEED_SD = 0.15
"""This is the error in the logarithm of her speed, widened since windows share their gusts."""
NEW_COURSE = 50 * DEGREE
COURSES_WITHIN_S = 40.0
SHIFT_SD = 5 * DEGREE
"""The wind really shifts by about this much between one course and the next."""
OUTLIER = 0.02
"""No one piece of evidence makes anything less likely than this."""
WANDER = 0.08
"""In each window, this share of the belief in each wind speed passes to each neighbour."""
FORGETS = 0.002
SMOOTHING_S = 4.0


class _Window(NamedTuple):
    t: float
    heading: float
    speed: float
    directions: Reals
    """This is the true wind's direction for each of `WINDS`."""


class VaneWind:
    """Gives each of the vane's angles the apparent speed that an anemometer would have read."""

    def __init__(self) -> None:
        self._belief = PRIOR / PRIOR.sum()
        self._speed = self._best = self._mean()
        self._last: _Window | None = None
        self._samples: list[tuple[float, complex, complex]] = []
        """Each has its time, a unit vector toward the apparent wind, and the boat's velocity."""
        self._heading = self._t = 0.0
        self._reading = WindReading(math.nan, 0.0, apparent=True)

    def completed(self, t: float, angle: float, own_way: complex) -> WindReading:
        """A vane that stands still gives the same reading, so that it can be seen to be frozen."""
        self._speed += (self._best - self._speed) * blend(t - self._t, SMOOTHING_S)
        self._t = t
        if angle != self._reading.angle:
            seen = own_way * vector(-angle, 1.0)
            speed = seen.real + math.sqrt(max(self._speed**2 - seen.imag**2, 0.0))
            self._reading = WindReading(angle, max(speed, self._speed / 4), apparent=True)
        return self._reading

    def learn(
        self, t: float, angle: float, ahead: complex, own_way: complex, polar: Polar | None
    ) -> None:
        """`ahead` is a unit vector along her heading. The polar is given if it should apply."""
        heading, samples = cmath.phase(ahead), self._samples
        if not samples or abs(wrap(heading - self._heading)) > 2 * STRAIGHT:
            self._heading, samples[:] = heading, []
        samples.append((t, ahead * vector(angle, 1.0), ahead * own_way))
        if t - samples[0][0] < WINDOW_S:
            return
        _, toward, velocity = np.mean(samples, axis=0).tolist()
        straight = abs(wrap(heading - self._heading)) < STRAIGHT
        samples.clear()
        if straight:
            across = (velocity * vector(-cmath.phase(toward), 1.0)).imag
            directions = cmath.phase(toward) - np.arcsin(np.clip(across / WINDS, -1, 1))
            self._weigh(_Window(t, heading, abs(velocity), directions), polar)

    def _weigh(self, now: _Window, polar: Polar | None) -> None:
        last, self._last = self._last, now
        belief = self._belief
        passed = WANDER * np.diff(belief, axis=0)
        belief[:-1] += passed
        belief[1:] -= passed
        belief += FORGETS * (PRIOR / PRIOR.sum() - belief)
        turned = last is not None and abs(wrap(now.heading - last.heading)) > NEW_COURSE
        if last and turned and now.t - last.t < COURSES_WITHIN_S:
            belief *= _likelihood(wrap(now.directions - last.directions) / SHIFT_SD)[:, None]
        angles = np.abs(wrap(now.directions - now.heading))
        settled = last is None or (
            not turned and abs(now.speed - last.speed) <= SETTLED * now.speed
        )
        gathering_way = last is not None and not turned and now.speed > last.speed
        if polar and (settled or gathering_way) and np.median(angles) > CLOSEST_BEAT:
            expected = polar.speeds_at(angles, WINDS)[:, None] * PACES
            slowest = polar.speed(math.pi / 2, WINDS.item(0)) / 2 + 1e-3
            ratios = np.maximum(expected, slowest) / max(now.speed, slowest)
            # A boat that is still gathering way shows only that the wind is no lighter than this.
            misses = np.log(ratios if settled else np.minimum(ratios, 1.0))
            belief *= _likelihood(misses / SPEED_SD)
        belief /= belief.sum()
        self._best = self._mean()

    def _mean(self) -> float:
        return math.exp(self._belief.sum(axis=1) @ np.log(WINDS))


def _likelihood(misses: Reals) -> Reals:
    return np.asarray(np.exp(-0.5 * misses**2) + OUTLIER)
