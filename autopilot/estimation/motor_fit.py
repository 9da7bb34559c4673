"""Identifies a motor that has no rudder sensor, from the boat's answer to it.

Three things are unknown: how hard the boat turns for each second of running, how late she answers,
and the backlash. A Kalman filter is linear, so its innovations under any values of the first two
are a weighted sum of a few signals. Each signal is what the filter makes of one cause alone, and
costs one more column of state. This is the prediction-error method, with a column for each
candidate backlash, and the posterior is read off a grid.

The filter is the yaw filter's twin, but has its own covariance. The yaw filter doubts the hull's
model whenever the rudder is over, and so explains away the very errors that are sought here.
"""

import math
from typing import NamedTuple

import numpy as np

from autopilot.estimation.yaw import HEADING, OFFSET, RATE, STATES
from autopilot.frame.hull import Hull
from policies.arrays import Reals
from policies.units import DEGREE

BACKLASHES = np.array([0.0, 0.1, 0.2, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0, 2.8])
"""These are tried, in seconds of running."""
GAINS = np.geomspace(1 * DEGREE, 70 * DEGREE, 44)
"""These are tried for Nomoto's K' times the rudder's rate."""
LAGS = np.geomspace(0.2, 2.4, 10)
"""These are tried for Nomoto's T'."""
INDEPENDENT = 0.4
"""Successive innovations share their errors, so each counts as this share of one."""
MOST_EVIDENCE = 300.0
"""Old evidence fades as this much new comes in, so that the fit follows the load and the heel."""
STIRRED = 2 * DEGREE
"""A smaller stroke counts for less. It only answers the sea, and says more of that than of her."""
STIRRED_S = 3.0
SLIP = 0.1 * DEGREE
"""Each radian of travel adds this to the variance of the rudder's angle, for the changing load."""
FIRST_SD = 3 * DEGREE
REVERSED_ODDS = 25.0
"""The motor is taken to be wired backwards once that is likelier by this many natural logs."""

_DAMPING = len(BACKLASHES)
_IN_USE = _DAMPING + 1


class MotorBelief(NamedTuple):
    """Each standard deviation is that of the logarithm, but for the backlash's."""

    gain: float
    gain_sd: float
    lag: float
    lag_sd: float
    backlash: float
    backlash_sd: float


class MotorFit:
    """Gathers the evidence as the yaw filter runs, and weighs it against a prior."""

    def __init__(self) -> None:
        self.learning = False
        """The boat has steerage way, and her instruments are sound."""
        self.reversed = False
        self._proved = False
        """The boat has been seen to turn the way that she was steered."""
        self._moments = np.zeros((_IN_USE + 1, _IN_USE + 1))
        self._unweighed = 0.0
        self.restart()

    def restart(self) -> None:
        """Keeps the evidence, and forgets where the linkage was."""
        self._columns = np.zeros((STATES, _IN_USE + 1))
        """The last is the yaw filter's state less the twin's, which has no motor or damping."""
        self._covariance = np.eye(STATES) * FIRST_SD**2
        self._leads = np.zeros(len(BACKLASHES))
        self._stirred = 0.0
        self._in_use = self._lag = 1.0
        if self.reversed:
            self.forget()

    def forget(self) -> None:
        self._moments[:] = 0.0
        self.reversed, self._unweighed = False, math.inf

    def push(self, dt: float, effort: float, moved: float, hull: Hull, rate: float) -> None:
        """Takes a tick's running, and how far the yaw filter was told that it moved the rudder."""
        self._stirred = self._stirred * math.exp(-dt / STIRRED_S) + effort * rate
        self._lag, self._in_use = hull.lag_lengths, hull.turning * rate / hull.lag_lengths
        if effort:
            leads = np.clip(self._leads + effort, -BACKLASHES / 2, BACKLASHES / 2)
            through, self._leads = self._leads + effort - leads, leads
            self._columns[OFFSET, :_DAMPING] -= through * (hull.lag_lengths / hull.turning)
            self._columns[OFFSET, _IN_USE] -= moved
            self._covariance[OFFSET, OFFSET] += SLIP * abs(effort * rate)

    def predict(self, transition: Reals, noise: Reals, yaw_rate: float) -> None:
        self._covariance = transition.dot(self._covariance).dot(transition.T) + noise
        columns = self._columns = transition.dot(self._columns)
        damped = yaw_rate * (1 - transition.item(RATE, RATE))
        columns[RATE, _DAMPING] -= damped * self._lag
        columns[RATE, _IN_USE] -= damped

    def correct(self, row: Reals, gain: Reals, miss: float, variance: float) -> None:
        shared, signals = self._covariance.dot(row), row.dot(self._columns)
        signals[_IN_USE] += miss
        variance += row.dot(shared)
        own_gain = shared[:, None] / variance
        self._covariance -= own_gain * row.dot(self._covariance)
        self._columns -= own_gain * signals
        self._columns[:, _IN_USE] += gain * miss
        if not (self.learning and row.item(HEADING) + row.item(RATE)):
            return
        weight = INDEPENDENT / variance * min((self._stirred / STIRRED) ** 2, 1.0)
        evidence = weight * (self._in_use * signals.item(1)) ** 2
        self._moments *= math.exp(-evidence / MOST_EVIDENCE)
        self._moments += weight * signals[:, None] * signals
        self._unweighed += evidence

    @property
    def has_news(self) -> bool:
        return self._unweighed > 0.5

    def weigh(self, prior: MotorBelief) -> MotorBelief:
        self._unweighed = 0.0
        gains, lags, backlashes = np.log(GAINS), np.log(LAGS), BACKLASHES
        unlikely = (
            np.square((backlashes - prior.backlash) / prior.backlash_sd)[:, None, None]
            + np.square((gains - math.log(prior.gain)) / prior.gain_sd)[:, None]
            + np.square((lags - math.log(prior.lag)) / prior.lag_sd)
        )
        cost, backwards = (unlikely + self._misfit(sign * GAINS) for sign in (1, -1))
        odds = (cost.min() - backwards.min()) / 2
        self._proved |= odds < -REVERSED_ODDS
        self.reversed |= odds > REVERSED_ODDS and not self._proved
        chances = np.exp((cost.min() - cost) / 2)
        chances /= chances.sum()
        gain, gain_sd = _moments(gains, chances.sum(axis=(0, 2)))
        lag, lag_sd = _moments(lags, chances.sum(axis=(0, 1)))
        backlash = _moments(backlashes, chances.sum(axis=(1, 2)))
        return MotorBelief(math.exp(gain), gain_sd, math.exp(lag), lag_sd, *backlash)

    def _misfit(self, gains: Reals) -> Reals:
        """Gives the sum of squared innovations, less a constant, by backlash, gain and lag."""
        moments, push, damping = self._moments, gains[:, None] / LAGS, 1 / LAGS
        own, shared, seen = (
            each[:_DAMPING, None, None]
            for each in (moments.diagonal(), moments[_DAMPING], moments[_IN_USE])
        )
        by_damping = damping * moments[_DAMPING, _DAMPING] - 2 * moments[_DAMPING, _IN_USE]
        return np.asarray(
            push * (push * own + 2 * damping * shared - 2 * seen) + damping * by_damping
        )


def _moments(values: Reals, chances: Reals) -> tuple[float, float]:
    mean = float(values.dot(chances))
    return mean, math.sqrt(np.square(values - mean).dot(chances))
