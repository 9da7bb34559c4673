"""Learns how the wind direction is behaving: its mean, its trend and its oscillation.

No one model fits real days. So a bank of Kalman filters runs side by side, each with the states
mean, trend and shift but with its own idea of their sizes, and each is weighted by how well it has
predicted the wind of late. The filters are one array, so the bank costs about as much as one.

The crew or a forecast may say how the wind will turn. That is a known input to the mean, and a
fourth state is the share of it that is coming true, so the real wind can overrule it.
"""

import math
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from policies.units import DEGREE, clamp, wrap

SAMPLE_S = 30.0
"""The wind is sampled this often.

Faster samples would judge the models on eddies, which are over before a boat could tack.
"""
SAMPLE_SD = 1 * DEGREE
SHIFT_SDS = tuple(degrees * DEGREE for degrees in (1, 2, 4, 7, 12, 20))
SHIFT_TIMES_S = (60, 180, 500)
MEAN_WANDERS = tuple(degrees * DEGREE / math.sqrt(600) for degrees in (1.5, 4))
TREND_SDS = (0.0, 20 * DEGREE / 3600)
TREND_LASTS_S = 3600.0
"""A trend dies away with this time constant."""
MEMORY_S = 3600.0
"""The models' scores are forgotten with this time constant."""
FIRST_MEAN_SD = 20 * DEGREE
NEW_WIND = 70 * DEGREE
"""Learning starts again if the wind is this far from the mean, or after `MEMORY_S` with no wind."""
FIRST_CREDENCE = 0.75
CREDENCE_SD = 0.5
"""Before the wind has shown anything, an expectation may well be half right, or too modest."""
MOST_CREDENCE = 1.5
TIMING_SD = 0.6
"""A turn seldom comes evenly. On the way, the mean may stray by about this share of it."""
_MEAN, _TREND, _SHIFT, _CREDENCE = range(4)


class Expectation(NamedTuple):
    """Somebody says that the wind will turn clockwise by `turn`, within `seconds` from now."""

    turn: float
    seconds: float
    rate: float
    """It should be turning this fast already."""
    by_crew: bool = False

    @classmethod
    def of_crew(cls, turn: float, seconds: float) -> "Expectation":
        return cls(turn, seconds, turn / seconds, by_crew=True)


@dataclass(frozen=True)
class Caution:
    """How far an outlook is acted on. Both defaults were chosen on recorded days."""

    trust: float = 0.6
    """The share of a shift that is expected to swing back. On real days the rest tends to stay."""
    lead: float = 0.75
    """The trend is carried forward by this share of the time to go."""


FIRST_OUTLOOK_S = 180.0
"""There is no outlook until the wind has been watched for this long."""
FULL_TRUST_S = 600.0
"""Trust in the outlook grows until the wind has been watched for this long."""
LONGEST_LEAD_S = 1800.0


@dataclass(frozen=True, slots=True)
class Outlook:
    mean: float
    trend: float
    """The rate at which the mean wind turns clockwise, in radians per second."""
    shift_sd: float
    shift_time: float
    trust: float = 1.0
    lead: float = 0.0
    told: bool = False
    """Whether this is the truth and not an estimate, as in a race whose wind model is known."""
    expected: Expectation | None = None
    credence: float = 0.0
    """This share of what is expected is believed."""

    @property
    def to_come(self) -> float:
        """Gives the part of the expected turn that is believed."""
        return self.credence * self.expected.turn if self.expected else 0.0

    def mean_ahead(self, wind: float, time_to_go: float) -> float:
        """Returns the mean wind to give a policy for the rest of a leg."""
        mean, ahead = wind - self.trust * wrap(wind - self.mean), self.lead * time_to_go
        if self.expected:
            mean += self.to_come * min(ahead / self.expected.seconds, 1.0)
        return mean + self.trend * min(ahead, LONGEST_LEAD_S)


class WindReader:
    def __init__(self, caution: Caution | None = None) -> None:
        self.outlook: Outlook | None = None
        self._caution = caution or Caution()
        models = np.array(list(product(SHIFT_SDS, SHIFT_TIMES_S, MEAN_WANDERS, TREND_SDS)))
        self._sds, self._times, self._wanders, self._trends = models.T
        self._states = np.zeros((len(models), 4))
        self._covariances = np.zeros((len(models), 4, 4))
        self._scores = np.zeros(len(models))
        self._mean = self._wind = self._said_from = self._watched = 0.0
        self._sampled_at = self._said_at = -math.inf
        self._crews: Expectation | None = None
        self.forecast: Expectation | None = None
        """This is what a forecast says at present. The crew's word takes its place."""

    def observe(self, t: float, direction: float) -> None:
        """Takes in a wind direction.

        It is ignored if it comes within `SAMPLE_S` of the last used.
        """
        dt = t - self._sampled_at
        if dt < SAMPLE_S:
            return
        said, self._sampled_at = self._expected(), t
        if dt > MEMORY_S or abs(wrap(direction - self._mean)) > NEW_WIND:
            self._restart(direction)
        else:
            self._predict(dt, said)
            self._watched += SAMPLE_S
        self._wind = self._mean + wrap(direction - self._mean)
        self._update(self._wind)
        if self._crews and t >= self._said_at + self._crews.seconds:
            self.expect(t, None)
        self._conclude()

    def expect(self, t: float, said: Expectation | None) -> None:
        """Takes the crew's word in place of any that they gave before, and believes it afresh."""
        self._crews, self._said_at, self._said_from = said, t, self._lasting()
        self._covariances[:, _CREDENCE] = self._covariances[:, :, _CREDENCE] = 0.0
        self._states[:, _CREDENCE] = FIRST_CREDENCE
        self._covariances[:, _CREDENCE, _CREDENCE] = CREDENCE_SD**2
        self._conclude()

    def turn(self, angle: float) -> None:
        """Turns the estimated mean by an angle, for when the pilot's north is corrected."""
        self._states[:, _MEAN] += angle
        self._wind, self._said_from = self._wind + angle, self._said_from + angle
        self._conclude()

    def _expected(self) -> Expectation | None:
        """Gives what is still to come. A turn that has come early is not expected again."""
        if not (said := self._crews):
            return self.forecast
        left = clamp(self._said_at + said.seconds - self._sampled_at, 1.0, said.seconds)
        way = math.copysign(1.0, said.turn)
        unseen = max(way * (said.turn - (self._lasting() - self._said_from)), 0.0)
        return Expectation.of_crew(way * min(way * said.rate * left, unseen), left)

    def _lasting(self) -> float:
        """Gives the last wind, less the part of its shift that is expected to swing back."""
        return self._wind - self._caution.trust * (self._wind - self._mean)

    def _restart(self, direction: float) -> None:
        self._mean, self._watched, self._crews = direction, 0.0, None
        self._states[:] = direction, 0, 0, FIRST_CREDENCE
        self._covariances[:], self._scores[:] = 0.0, 0.0
        for state, sd in enumerate((FIRST_MEAN_SD, self._trends, self._sds, CREDENCE_SD)):
            self._covariances[:, state, state] = np.square(sd)

    def _predict(self, dt: float, said: Expectation | None) -> None:
        due = said.rate * min(dt, said.seconds, self._sampled_at - self._said_at) if said else 0.0
        mistimed = abs(due * said.turn) * TIMING_SD**2 if said else 0.0
        trend_kept, shift_kept = math.exp(-dt / TREND_LASTS_S), np.exp(-dt / self._times)
        remembered, step = math.exp(-dt / MEMORY_S), np.zeros_like(self._covariances)
        step[:, _MEAN] = 1.0, dt, 0.0, due
        step[:, _TREND, _TREND], step[:, _SHIFT, _SHIFT] = trend_kept, shift_kept
        step[:, _CREDENCE, _CREDENCE] = remembered
        self._states = (step @ self._states[..., None])[..., 0]
        self._states[:, _CREDENCE] += FIRST_CREDENCE * (1 - remembered)
        self._covariances = covariances = step @ self._covariances @ step.mT
        covariances[:, _MEAN, _MEAN] += self._wanders**2 * dt + mistimed
        covariances[:, _TREND, _TREND] += self._trends**2 * (1 - trend_kept**2)
        covariances[:, _SHIFT, _SHIFT] += self._sds**2 * (1 - shift_kept**2)
        covariances[:, _CREDENCE, _CREDENCE] += CREDENCE_SD**2 * (1 - remembered**2)
        self._scores *= remembered

    def _update(self, direction: float) -> None:
        """Corrects every filter with a direction, which measures the mean plus the shift."""
        shared = self._covariances[:, :, _MEAN] + self._covariances[:, :, _SHIFT]
        variance = shared[:, _MEAN] + shared[:, _SHIFT] + SAMPLE_SD**2
        miss = direction - self._states[:, _MEAN] - self._states[:, _SHIFT]
        gain = shared / variance[:, None]
        self._states += gain * miss[:, None]
        self._covariances -= gain[:, :, None] * shared[:, None, :]
        self._scores -= (np.log(variance) + miss**2 / variance) / 2

    def _conclude(self) -> None:
        weights = np.exp(self._scores - self._scores.max())
        weights /= weights.sum()
        self._mean, trend, _, credence = (weights @ self._states).tolist()
        self.outlook = None
        if self._watched >= FIRST_OUTLOOK_S:
            sd, time = (math.exp(weights @ np.log(sizes)) for sizes in (self._sds, self._times))
            trust = self._caution.trust * clamp(self._watched / FULL_TRUST_S, 0.0, 1.0)
            self.outlook = Outlook(
                self._mean % math.tau,
                trend,
                sd,
                time,
                trust,
                self._caution.lead,
                expected=self._expected(),
                credence=clamp(credence, 0.0, MOST_CREDENCE),
            )
