"""Notices an engine that nobody has told the pilot of."""

import math
from collections import deque

import numpy as np

from autopilot.frame.estimate import Estimate
from policies.arrays import Reals
from policies.polar import Polar
from policies.units import DEGREE, KNOT, blend, clamp

ANGLE_DOUBT = 10 * DEGREE
WIND_DOUBT = 0.5 * KNOT
"""Her sails are given the benefit of this much more wind, and of the best angle within the last."""
OVER_POLAR = 1.2
"""No trim makes a boat this many times as fast as her polar."""
OVER_GUESS = 1.5
"""This takes its place for a polar that is estimated, and has yet to be measured anywhere."""
LOG_DOUBT = 0.3 * KNOT
TIDE_DOUBT = 1.5 * KNOT
"""This takes its place with no log, since a fair tide then looks like speed."""
CARRIES_S = 20.0
"""A 10 m boat carries her way for about this long."""
EVIDENCE_S = 30.0
GUSTS_SAMPLES = 150
"""The speed is compared with the wind over this many samples, a second apart."""
FEWEST_SAMPLES = 90
GUSTY = 0.02
"""The polar's speed must vary by this share for the comparison to show anything."""
UNMOVED = 0.3
"""A boat whose speed varies by under this share of that is not being driven by the wind."""
MOVED = 0.7
SAME_REVS = 0.08
"""Once that is so, the engine is taken to run until her speed changes by this share."""
ANSWERS_S = 8.0
"""A 10 m boat's speed answers a gust over about this long."""


class UnmovedSpeedCheck:
    """Finds an engine that is no faster than sails might be, by a speed that ignores the gusts."""

    def __init__(self) -> None:
        self.motoring = False
        self._samples: deque[Reals] = deque(maxlen=GUSTS_SAMPLES)
        """Each has the logarithms of the polar's speed and of the boat's."""
        self._by_engine = 0.0

    def watch(self, dt: float, estimate: Estimate, polar: Polar) -> None:
        wind, speed, samples, slowest = (
            estimate.wind,
            estimate.speed,
            self._samples,
            estimate.hull.steerage,
        )
        if not (wind and speed and speed > slowest):
            samples.clear()
            self.motoring = False
            return
        sailing = max(polar.speed(estimate.wind_angle or 0.0, wind.speed), slowest)
        now = np.log([sailing, speed])
        if samples:
            now = samples[-1] + (now - samples[-1]) * blend(
                dt, ANSWERS_S * estimate.hull.time_scale
            )
        samples.append(now)
        if self.motoring and abs(now[1] - self._by_engine) > SAME_REVS:
            samples.clear()
            self.motoring = False
        if len(samples) >= FEWEST_SAMPLES:
            by_wind, by_log = np.std(samples, axis=0).tolist()
            if by_wind > GUSTY and not UNMOVED < by_log / by_wind < MOVED:
                self.motoring, self._by_engine = by_log / by_wind <= UNMOVED, now.item(1)


class EngineCheck:
    """Compares the boat's speed with the most that her polar allows in this wind."""

    def __init__(self) -> None:
        self.too_fast = self.suspect = False
        """The second holds from the first sign, and the first once the signs have added up."""
        self._by_sail = math.inf
        self._evidence = 0.0

    def watch(self, dt: float, estimate: Estimate, polar: Polar, guessed: bool) -> None:
        wind, speed, self.suspect = estimate.wind, estimate.speed, False
        if wind and speed is not None:
            angle, blowing = abs(estimate.wind_angle or 0.0), wind.speed + WIND_DOUBT
            best = max(polar.speed(angle + side * ANGLE_DOUBT, blowing) for side in (-1, 1))
            carried = min(self._by_sail, speed) * (
                1 - blend(dt, CARRIES_S * estimate.hull.time_scale)
            )
            self._by_sail = max(best, carried)
            doubt = LOG_DOUBT if estimate.speed_measured else TIDE_DOUBT
            most = self._by_sail * (OVER_GUESS if guessed else OVER_POLAR) + doubt
            self.suspect = speed > max(most, 2 * estimate.hull.steerage)
        self._evidence = clamp(self._evidence + (dt if self.suspect else -dt), 0.0, EVIDENCE_S)
        self.too_fast = self._evidence > 0 if self.too_fast else self._evidence == EVIDENCE_S
