"""Measures the time that each tack and gybe costs.

The loss is the ground not made to windward, or to leeward, beside a boat that had sailed on as
well as this one did just before and just after. The polar allows for gusts in between.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from autopilot.estimation.estimate import Estimate
from autopilot.estimation.hull import Hull
from policies.face import Tack
from policies.polar import Polar
from policies.units import DEGREE, KNOT

TURN_BEGINS, RECOVERED, STEADY = 16, 34, 14
"""Samples before the sails go over, after it, and beyond each: seconds, for a 10 m boat."""
SAME_ANGLE, NEAR_BEST = 15 * DEGREE, 25 * DEGREE
"""Anything else is a change of course, and not a change of tack."""
LIGHTEST_WIND = 4 * KNOT
SCATTER = 4.0
"""Of one measurement, in samples."""


class Loss(NamedTuple):
    upwind: bool
    seconds: float
    sd: float


class LossMeter:
    def __init__(self, hull: Hull, polar: Polar) -> None:
        self._hull, self._polar = hull, polar
        self._samples: deque[tuple[float, float, float, Tack]] = deque(
            maxlen=TURN_BEGINS + RECOVERED + 2 * STEADY
        )
        self._due = -math.inf

    def watch(self, estimate: Estimate) -> Loss | None:
        """Gives a loss once the boat has settled on the new tack."""
        t, wind, samples = estimate.t, estimate.wind, self._samples
        if t < self._due:
            return None
        period = self._hull.time_scale
        if t - self._due > period:
            samples.clear()
            self._due = t
        self._due += period
        if wind is None or estimate.speed is None or wind.speed < LIGHTEST_WIND:
            samples.clear()
            return None
        samples.append((abs(estimate.wind_angle or 0.0), estimate.speed, wind.speed, estimate.tack))
        over = STEADY + TURN_BEGINS
        if len(samples) != samples.maxlen or samples[over - 1][-1] is samples[over][-1]:
            return None
        return measure(np.array(samples), self._polar, period)


def measure(samples: NDArray[np.float64], polar: Polar, period: float) -> Loss | None:
    """Each sample is a wind angle off the bow, a speed, a wind speed and a tack."""
    angles, speeds, winds, tacks = samples.T
    before, after = angles[:STEADY].mean(), angles[-STEADY:].mean()
    angle, curve = (before + after) / 2, polar.rounded_curve(winds.mean())
    upwind = bool(angle < math.pi / 2)
    off_best = abs(angle - (curve.beat if upwind else curve.run))
    went_once = np.count_nonzero(np.diff(tacks)) == 1
    same_side = np.all((angles < math.pi / 2) == upwind)
    if abs(before - after) > SAME_ANGLE or off_best > NEAR_BEST or not (went_once and same_side):
        return None
    targets = np.array([polar.speed(angle, wind) for wind in winds]) * math.cos(angle)
    made_good = speeds * np.cos(angles)
    steady = np.r_[:STEADY, -STEADY:0]
    if not made_good[steady].sum() * targets[steady].sum() > 0:
        return None
    expected = targets * made_good[steady].sum() / targets[steady].sum()
    lost = (expected - made_good).sum() / expected.mean()
    return Loss(upwind, float(lost) * period, SCATTER * period)
