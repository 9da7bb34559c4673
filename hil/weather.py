"""Wind that shifts and gusts. Those depend on time alone, so rival boats get the same."""

import cmath
import math
from random import Random

import numpy as np

from hil.scenario import Wind
from policies.files.wind_trace import read_wind_trace
from policies.units import DEGREE, KNOT, clamp, vector

GUST_TIME_S = 25.0
EDDY_TIME_S = 6.0
EDDY_PER_GUSTINESS = 0.25
"""Gusts bring quick changes of direction too: this many radians for each unit of gustiness."""


class Wander:
    """An Ornstein-Uhlenbeck process."""

    def __init__(self, random: Random, sd: float, time_constant: float) -> None:
        self._random, self._sd, self._time_constant = random, sd, time_constant
        self._value = 0.0

    def step(self, dt: float) -> float:
        kept = math.exp(-dt / self._time_constant)
        fresh = self._random.gauss(0.0, self._sd) * math.sqrt(1 - kept * kept)
        self._value = self._value * kept + fresh
        return self._value


class Weather:
    def __init__(self, wind: Wind, random: Random) -> None:
        self._wind = wind
        self._shift = Wander(random, wind.shift_sd_deg * DEGREE, wind.shift_time_s)
        self._eddy = Wander(random, wind.gustiness * EDDY_PER_GUSTINESS, EDDY_TIME_S)
        self._gust = Wander(random, wind.gustiness, GUST_TIME_S)
        self._recorded = None
        if wind.trace:
            times, directions = read_wind_trace(wind.trace)
            self._recorded = times - times[0], directions - directions.mean()

    def rest_of_shift(self, t: float) -> tuple[float, float]:
        """Gives the veer that is left in a change which has begun, and the time that it takes."""
        for change in self._wind.changes:
            if 0 < (left := change.at_s + change.over_s - t) < change.over_s:
                return change.veer_deg * DEGREE * left / change.over_s, left
        return 0.0, 0.0

    def step(self, t: float, dt: float, mean: complex | None = None) -> complex:
        """Advances the wind, and returns it as a vector that points to where it comes from.

        A `mean` takes the place of the scenario's own.
        """
        degrees, knots = self._wind.from_deg, self._wind.speed_kn
        if mean is not None:
            degrees, knots = cmath.phase(mean) / DEGREE, abs(mean) / KNOT
        for change in self._wind.changes:
            share = clamp((t - change.at_s) / change.over_s, 0.0, 1.0)
            degrees += share * change.veer_deg
            knots += share * change.gain_kn
        shift = float(np.interp(t, *self._recorded)) if self._recorded else self._shift.step(dt)
        direction = degrees * DEGREE + shift + self._eddy.step(dt)
        return vector(direction, max(knots, 0.0) * KNOT * max(1 + self._gust.step(dt), 0.2))
