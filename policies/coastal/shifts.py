"""How the wind's direction moves about its mean, and the layers that the chart's grids give it."""

import math
from typing import NamedTuple

import numpy as np

from policies.arrays import Reals
from policies.units import DEGREE, clamp, wrap

FINEST_STEP = 1.5 * DEGREE
"""Layers of shift are at least this far apart."""
COARSEST_STEP = 5 * DEGREE
"""Layers of shift are at most this far apart."""
WIDEST_SDS = 2.5
"""The layers cover this many standard deviations of shift each way."""
STEPS_PER_SD = 2
"""There are this many layers in a standard deviation, if the limits on the step allow."""


class WindModel(NamedTuple):
    """A model of the wind's shift: d(shift) = (veer - shift / reverts_in) dt + sigma dW."""

    sigma: float = 0.0
    veer: float = 0.0
    reverts_in: float = math.inf

    @classmethod
    def oscillating(cls, sd: float, seconds: float) -> "WindModel":
        return cls(sd * math.sqrt(2 / seconds), 0.0, seconds)

    def after(self, shift: float, seconds: float) -> tuple[float, float]:
        """Returns the mean and the standard deviation of the shift after some seconds."""
        if math.isinf(self.reverts_in):
            return shift + self.veer * seconds, self.sigma * math.sqrt(seconds)
        kept, rest = math.exp(-seconds / self.reverts_in), self.veer * self.reverts_in
        spread = self.sigma * math.sqrt(self.reverts_in / 2 * (1 - kept * kept))
        return rest + (shift - rest) * kept, spread

    def layers(self, seconds: float) -> Reals:
        """Returns evenly spaced shifts, including 0, that cover all that is likely in a time."""
        mean, sd = self.after(0.0, seconds)
        low, high = min(mean, 0) - WIDEST_SDS * sd, max(mean, 0) + WIDEST_SDS * sd
        if high - low > math.tau - 3 * COARSEST_STEP:
            return np.linspace(-math.pi, math.pi, round(math.tau / COARSEST_STEP), endpoint=False)
        step = clamp(sd / STEPS_PER_SD, FINEST_STEP, COARSEST_STEP)
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        return np.asarray(step * np.arange(first, last + 1))

    def rates(self, shifts: Reals) -> tuple[Reals, Reals]:
        """Returns the rates of moving up a layer and down one, in a Markov chain like this wind.

        Where the drift outruns the diffusion, the chain has to diffuse more than the wind does.
        """
        step = _step(shifts)
        pull = (self.veer - shifts / self.reverts_in) / step
        spread = np.maximum((self.sigma / step) ** 2, np.abs(pull))
        up, down = (spread + pull) / 2, (spread - pull) / 2
        if not _go_right_round(shifts):
            up[-1] = down[0] = 0.0
        return up, down


def between_layers(shifts: Reals, shift: float) -> list[tuple[float, int]]:
    """Returns the weight and index of the layer on each side of a shift.

    A shift beyond the outermost layer gets that layer, unless the layers go right round.
    """
    middle, last = (shifts.item(0) + shifts.item(-1)) / 2, shifts.size - 1
    level = last / 2 + wrap(shift - middle) / _step(shifts)
    below, upper = divmod(level if _go_right_round(shifts) else clamp(level, 0, last), 1.0)
    above = below + 1 if upper else below
    return [(1 - upper, int(below) % shifts.size), (upper, int(above) % shifts.size)]


def _step(shifts: Reals) -> float:
    return shifts.item(1) - shifts.item(0) if shifts.size > 1 else math.inf


def _go_right_round(shifts: Reals) -> bool:
    return math.isclose(shifts.size * _step(shifts), math.tau)
