"""A short-crested sea, from a JONSWAP spectrum or a measured record, as a hull feels it."""

import math
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hil.scenario import Sea
from hil.sea_record import SeaRecord, read_sea_record
from policies.units import DEGREE

GRAVITY = 9.81
COMPONENTS = 24
LOWEST = 0.65
"""The spectrum starts at this multiple of the peak frequency."""
HIGHEST = 2.4
"""The spectrum ends at this multiple of the peak frequency."""
PEAKEDNESS = 3.3
SPREAD = 25 * DEGREE
STRETCH_S = 1200.0
"""At most this much of a record is used, and then it repeats."""
RESAMPLED_S = 0.1
"""A record is resampled at this interval before its Fourier series is taken."""
SHORTEST_PERIOD_S = 2.0


class Surface(NamedTuple):
    slope: complex
    """The gradient of the surface, which points uphill."""
    twist: complex
    """The curvature, at twice its bearing. It gives bow and stern different slopes, and so yaw."""


class Components(NamedTuple):
    """The sine waves that make up a sea.

    At the starting place, the surface is the sum of amplitude * cos(phase - frequency * t).
    """

    amplitudes: NDArray[np.float64]
    frequencies: NDArray[np.float64]
    phases: NDArray[np.float64]


class Waves:
    def __init__(self, sea: Sea, wind_from: float, hull_length: float, random: Random) -> None:
        self.components = amplitudes, frequencies, _ = (
            _measured(read_sea_record(sea.record), sea.record_scale, random)
            if sea.record
            else _jonswap(sea, random)
        )
        numbers = frequencies**2 / GRAVITY
        toward = np.exp(1j * np.array([random.gauss(wind_from + math.pi, SPREAD) for _ in numbers]))
        self._wave_vectors = (numbers * toward).conj()
        # A hull averages out the waves that are shorter than itself.
        felt = amplitudes * np.exp(-((numbers * hull_length / 6) ** 2))
        self._slopes, self._twists = -felt * numbers * toward, -felt * (numbers * toward) ** 2

    def at(self, t: float, in_water: complex) -> Surface:
        _, frequencies, phases = self.components
        phases = (self._wave_vectors * in_water).real - frequencies * t + phases
        return Surface(
            complex(self._slopes @ np.sin(phases)), complex(self._twists @ np.cos(phases))
        )


def _jonswap(sea: Sea, random: Random) -> Components:
    # One frequency at random from each band, so that the sea never repeats.
    bands = np.arange(COMPONENTS) + [random.random() for _ in range(COMPONENTS)]
    relative = LOWEST + (HIGHEST - LOWEST) * bands / COMPONENTS
    width = np.where(relative < 1, 0.07, 0.09)
    peak = PEAKEDNESS ** np.exp(-0.5 * ((relative - 1) / width) ** 2)
    energy = relative**-5 * np.exp(-1.25 * relative**-4) * peak
    return Components(
        sea.height_m / 4 * np.sqrt(2 * energy / energy.sum()),
        relative * math.tau / sea.period_s,
        np.array([random.uniform(0, math.tau) for _ in bands]),
    )


def _measured(record: SeaRecord, scale: float, random: Random) -> Components:
    """The Fourier series of a stretch of the record. A smaller sea is quicker, by Froude's law."""
    length = min(STRETCH_S, record.times[-1])
    times = random.uniform(0, record.times[-1] - length) + np.arange(0, length, RESAMPLED_S)
    series = np.fft.rfft(np.interp(times, *record)) * 2 / len(times)
    frequencies = math.tau * np.fft.rfftfreq(len(times), RESAMPLED_S)
    kept = (frequencies > 0) & (frequencies < math.tau / SHORTEST_PERIOD_S)
    return Components(
        np.hypot(series.real, series.imag)[kept] * scale,
        frequencies[kept] / math.sqrt(scale),
        -np.angle(series[kept]),
    )
