"""Identifies what is yawing the boat: waves of some period, and gusts.

This is the polynomial that Lindberg (2004, chapter 10) says must be found for each occasion. The
rudder's own effect is taken out of the heading, and the yaw filter's noise model is fitted to the
spectrum of what is left by Whittle's likelihood. For each candidate period and damping, the sizes
of the four noises follow from multiplicative updates.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import product
from typing import TypeVar

import numpy as np

from autopilot.estimation.wake import Sample, Wake
from autopilot.frame.hull import Hull
from autopilot.frame.seaway import Seaway
from policies.arrays import Reals
from policies.units import DEGREE

Size = TypeVar("Size", float, Reals)

REFIT_S = 12.0
SHORTEST_S = 30.0
"""The boat must have been on one course for this long before the sea is fitted."""
FEWEST_SAMPLES = 24
FREQUENCIES = np.geomspace(0.45, 4.0, 16)
"""These are met, in rad/s for a 10 m boat, from running with a swell to beating into a chop.

A slower swing is never taken for a wave and let pass, whatever causes it. The rudder can meet it,
and it lasts long enough to take the boat far off her course.
"""
DAMPINGS = (0.15, 0.3, 0.5)
BAND_RATIO = 1.15
ITERATIONS = 6
COMPASS_AGE_S = 0.15
POINTS_OF_SAIL = (65 * DEGREE, 120 * DEGREE)
"""The wind angles between beat, reach and run. The sea that was met on each is remembered."""


USUAL_SEA = Seaway()
LEAST = np.square([0.1 * DEGREE, 0.05 * DEGREE, 0.05 * DEGREE, 0.3 * DEGREE])
MOST = np.square([15 * DEGREE, 6 * DEGREE, 0.2 * DEGREE, 3 * DEGREE])
"""These bound the variances of the four noises, in the order that `Seaway` has them."""


class SeawayWatch:
    def __init__(self, hull: Hull) -> None:
        shapes = np.array(list(product(FREQUENCIES / hull.time_scale, DAMPINGS)))
        self._frequencies, self._dampings = shapes.T[..., None]
        self._variances = np.tile(np.square(USUAL_SEA[2:6]), (len(shapes), 1))
        self._met: dict[int, Seaway] = {}
        self._seaway, self._fitted_at = USUAL_SEA, -math.inf

    def update(self, t: float, wake: Wake, hull: Hull, wind_angle: float) -> Seaway:
        point = bisect_left(POINTS_OF_SAIL, abs(wind_angle))
        if t - wake.on_course_since < SHORTEST_S:
            self._seaway = self._met.get(point, USUAL_SEA)
        elif t - self._fitted_at > REFIT_S:
            self._fitted_at, samples = t, wake.since(wake.on_course_since)
            if len(samples) >= FEWEST_SAMPLES and t - samples[-1].t < REFIT_S:
                self._seaway = self._met[point] = self._fit(samples, hull)
        return self._seaway

    def _fit(self, samples: Sequence[Sample], hull: Hull) -> Seaway:
        t, heading, rudder, speeds, _ = map(np.array, zip(*samples, strict=True))
        dt, speed = (t[-1] - t[0]) / (len(t) - 1), max(speeds.mean(), hull.steerage)
        gain, lag = hull.turning_gain(speed), hull.turning_lag(speed)
        omega, power, counts = _unsteered_spectrum(heading, np.nan_to_num(rudder), dt, gain, lag)

        natural, damping, squared = self._frequencies, self._dampings, omega**2
        shapes = np.empty((len(natural), 4, len(omega)))
        resonance = (natural**2 - squared) ** 2 + 4 * (damping * natural) ** 2 * squared
        shapes[:, 0] = wave_forcing(natural, damping) * squared / (squared + natural**2) / resonance
        shapes[:, 1] = 1 / (squared * (squared + lag**-2))
        shapes[:, 2] = shapes[0, 1] * (gain / lag) ** 2 / squared
        shapes[:, 3] = dt
        variances = self._variances
        for _ in range(ITERATIONS):
            model = variances[:, None] @ shapes
            weighted = shapes * (counts / model)
            step = (weighted * (power / model)).sum(axis=2) / weighted.sum(axis=2)
            variances = (variances * step).clip(LEAST, MOST)
        self._variances, model = variances, (variances[:, None] @ shapes)[:, 0]
        misfit = (np.log(model) + power / model) @ counts
        # The compass may be too slow to show the shortest periods.
        best = int(np.where(natural[:, 0] < omega[-1], misfit, np.inf).argmin())
        wave, rate, helm, compass = np.sqrt(variances[best]).tolist()
        return Seaway(natural.item(best), damping.item(best), wave, rate, helm, compass, True)


def wave_forcing(frequency: Size, damping: Size) -> Size:
    """The strength of the white noise that gives wave yaw a variance of 1."""
    return 8 * damping * (1 + damping) * frequency**3


def _unsteered_spectrum(
    heading: Reals, rudder: Reals, dt: float, gain: float, lag: float
) -> tuple[Reals, Reals, Reals]:
    """In bands: the frequency, the heading's power without the rudder's, and the bins in each."""
    # The rate of turn has a flatter spectrum than the heading, and so leaks less.
    signals, taper = (
        np.array([np.diff(heading) / dt, rudder[1:]]),
        np.hanning(len(heading) + 1)[1:-1],
    )
    turned, steered = np.fft.rfft((signals - signals.mean(axis=1, keepdims=True)) * taper)[:, 2:]
    omega = math.tau * np.fft.rfftfreq(len(taper), dt)[2:]
    left = turned - steered * gain * np.exp(-1j * omega * COMPASS_AGE_S) / (1 + 1j * omega * lag)
    power = np.abs(left) ** 2 * dt / (taper @ taper) / (2 * np.sin(omega * dt / 2) / dt) ** 2
    bands = np.floor(np.log(omega / omega[0]) / math.log(BAND_RATIO))
    starts = np.flatnonzero(np.diff(bands, prepend=-1))
    counts = np.diff(starts, append=len(omega)).astype(float)
    return np.add.reduceat(omega, starts) / counts, np.add.reduceat(power, starts) / counts, counts
