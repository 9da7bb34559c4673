"""Identifies how the boat answers its rudder, from any real turn: whoever is steering.

Nomoto's model is run on the rudder of the turn for each of several lags, and the best gain for
each is a least-squares fit. On a straight course the rudder only answers the sea, and a fit
there would describe the helmsman and not the boat.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from autopilot.estimation.wake import Sample
from autopilot.frame.hull import Hull
from policies.units import DEGREE

LAGS = np.geomspace(0.1, 3.2, 21)
"""The lags that are tried, in boat lengths.

The instruments' own delay ends up in the fitted lag, where it belongs for steering.
"""
LEAST_TURN = 40 * DEGREE
"""A turn is fitted only if the heading changes by more than this, or if it is a zigzag."""
LEAST_RUDDER = 6 * DEGREE
"""A turn is fitted only if the rudder moves over a wider range than this."""
FEWEST_SAMPLES = 12
WEAKEST = 0.2
"""A fitted gain below this is rejected as implausible."""
STRONGEST = 6.0
"""A fitted gain above this is rejected as implausible."""
EXPLAINED = 0.6
"""The rudder must explain this share of the turning that a steady helm does not."""
LEAST_ERROR = 0.12
HELM_WEIGHT = 0.3
"""This ridge penalty keeps the helm's two terms small where a turn cannot tell them apart."""


class Turning(NamedTuple):
    """Nomoto's gain and lag, as fitted to one turn."""

    gain: float
    lag: float
    error: float
    """The gain's standard error, as a share of the gain. The lag's is twice this."""


def fit_turning(samples: Sequence[Sample], hull: Hull, zigzag: bool) -> Turning | None:
    """Fits Nomoto's model to a turn, or gives None if the samples do not determine it.

    Only a zigzag may end on the course that it began on.
    """
    if len(samples) < FEWEST_SAMPLES:
        return None
    t, heading, rudder, speed, push = np.array(samples).T
    meant = zigzag or abs(heading[-1] - heading[0]) > LEAST_TURN
    if not (meant and np.ptp(rudder) > LEAST_RUDDER and speed.min() > hull.steerage):
        return None
    lengths = speed[1:] * np.diff(t) / hull.length
    turns = _model_turns(lengths, np.stack([rudder, np.ones_like(t), push], axis=1)[1:])

    # Summed over half a boat length, in which most of the waves' yaw cancels.
    starts = np.arange(0, len(lengths), max(round(0.5 / lengths.mean()), 1))
    seen, turns = np.add.reduceat(np.diff(heading), starts), np.add.reduceat(turns, starts)
    normal = np.einsum("nli,nlj->lij", turns, turns) + np.diag([0, 1, 1, 0.1]) * HELM_WEIGHT**2
    moments = np.einsum("nli,n->li", turns, seen)
    inverse = np.linalg.inv(normal)
    terms = np.einsum("lij,lj->li", inverse, moments)
    left = seen @ seen - np.sum(terms * moments, axis=1)
    best = int(left.argmin())
    gain, spread = float(terms[best, 0]), float(inverse[best, 0, 0])
    by_rudder = gain**2 / spread
    if not WEAKEST < gain < STRONGEST or by_rudder < EXPLAINED * (by_rudder + left[best]):
        return None
    error = 2 * math.sqrt(max(left[best], 0.0) / len(seen) * spread) / gain
    return Turning(gain, float(LAGS[best]), math.hypot(error, LEAST_ERROR))


def _model_turns(lengths: np.ndarray, helms: np.ndarray) -> np.ndarray:
    """Gives the turn that the model predicts, indexed by sample, lag and cause.

    The causes are each kind of helm at unit gain, and a swing that was already under way.
    """
    kept = np.exp(-lengths[:, None] / LAGS)[..., None]
    steady = np.column_stack([helms, np.zeros(len(helms))])[:, None, :]
    curvatures = np.zeros((len(lengths) + 1, len(LAGS), steady.shape[-1]))
    curvatures[0, :, -1] = 1.0
    for step in range(len(lengths)):
        curvatures[step + 1] = steady[step] + (curvatures[step] - steady[step]) * kept[step]
    turns: np.ndarray = (
        steady * lengths[:, None, None] - np.diff(curvatures, axis=0) * LAGS[:, None]
    )
    return turns
