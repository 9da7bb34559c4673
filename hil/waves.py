"""A short-crested sea with a JONSWAP spectrum, as a hull feels it."""

import math
from random import Random
from typing import NamedTuple

import numpy as np

from hil.scenario import Sea
from policies.units import DEGREE

GRAVITY = 9.81
COMPONENTS = 24
LOWEST, HIGHEST = 0.65, 2.4
"""As multiples of the peak frequency."""
PEAKEDNESS = 3.3
SPREAD = 25 * DEGREE


class Surface(NamedTuple):
    slope: complex
    """Points uphill."""
    twist: complex
    """Curvature, at twice its bearing. It gives bow and stern different slopes, and so yaw."""


class Waves:
    def __init__(self, sea: Sea, wind_from: float, hull_length: float, random: Random) -> None:
        # One frequency at random from each band, so that the sea never repeats.
        bands = np.arange(COMPONENTS) + [random.random() for _ in range(COMPONENTS)]
        relative = LOWEST + (HIGHEST - LOWEST) * bands / COMPONENTS
        width = np.where(relative < 1, 0.07, 0.09)
        peak = PEAKEDNESS ** np.exp(-0.5 * ((relative - 1) / width) ** 2)
        energy = relative**-5 * np.exp(-1.25 * relative**-4) * peak
        self.amplitudes = sea.height_m / 4 * np.sqrt(2 * energy / energy.sum())
        self.frequencies = relative * math.tau / sea.period_s

        numbers = self.frequencies**2 / GRAVITY
        toward = np.exp(1j * np.array([random.gauss(wind_from + math.pi, SPREAD) for _ in bands]))
        self._wave_vectors = (numbers * toward).conj()
        self._phases = np.array([random.uniform(0, math.tau) for _ in bands])
        # A hull averages out the waves that are shorter than itself.
        felt = self.amplitudes * np.exp(-((numbers * hull_length / 6) ** 2))
        self._slopes, self._twists = -felt * numbers * toward, -felt * (numbers * toward) ** 2

    def at(self, t: float, in_water: complex) -> Surface:
        phases = (self._wave_vectors * in_water).real - self.frequencies * t + self._phases
        return Surface(
            complex(self._slopes @ np.sin(phases)), complex(self._twists @ np.cos(phases))
        )
