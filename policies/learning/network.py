"""A trained network in plain NumPy, with what it sees of a race and what its output means."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Floats, Reals
from policies.learning.race import Boats, Race
from policies.units import DEGREE

FEATURES = 11
"""An observation has this many numbers."""
LARGEST_FEATURE = 10.0
"""Each number in an observation is clipped to this size."""
NEAR_STRIDES = 4.0
"""Two features show the way to the mark in detail within about this many strides of it."""
USUAL_SHIFT = 15 * DEGREE
"""The shift is divided by this, to make a feature near 1 in size."""


class Scales(NamedTuple):
    """The sizes of the race that a network was trained in, which scale its inputs and output."""

    length: float
    stride: float
    wind_speed: float
    turn_limit: float

    @classmethod
    def of(cls, race: Race) -> "Scales":
        return cls(race.length, race.stride, race.wind_speed, race.turn_limit)


def observe(boats: Boats, scales: Scales) -> Floats:
    """Returns a row of features for each boat. They are near 1, and do not jump at any angle."""
    distance, ahead = np.abs(boats.to_mark), np.exp(1j * boats.heading)
    bearing = np.exp(1j * np.angle(boats.to_mark))
    near = bearing * np.tanh(distance / (NEAR_STRIDES * scales.stride))
    features = (
        distance / scales.length,
        bearing.real,
        bearing.imag,
        near.real,
        near.imag,
        ahead.real,
        ahead.imag,
        (bearing / ahead).imag,
        np.sin(boats.wind - boats.heading),
        boats.wind / USUAL_SHIFT,
        boats.wind_speed / scales.wind_speed - 1,
    )
    return np.array(features, np.float32).T.clip(-LARGEST_FEATURE, LARGEST_FEATURE)


def turn_for(race: Race, boats: Boats, actions: NDArray[np.generic], discrete: bool) -> Reals:
    """Turns actions into angles to turn through.

    A discrete action is 0 for port tack and 1 for starboard. A continuous one is a share of the
    turn limit.
    """
    if discrete:
        return race.turn_onto(boats, actions.reshape(-1) == 1)
    return race.turn_limit * actions.reshape(-1).astype(np.float64)


@dataclass(frozen=True, eq=False)
class Network:
    """A multi-layer perceptron."""

    weights: tuple[Floats, ...]
    """Each layer's matrix is indexed by input and then output."""
    biases: tuple[Floats, ...]
    activation: Literal["tanh", "relu"]
    output: Literal["argmax", "clip", "tanh"]
    scales: Scales

    def __post_init__(self) -> None:
        if self.activation not in ("tanh", "relu") or self.output not in ("argmax", "clip", "tanh"):
            raise ValueError("its network is of no known kind")
        sizes = [FEATURES, *(len(bias) for bias in self.biases)]
        fits = [each.shape for each in self.weights] == list(pairwise(sizes))
        if (
            not fits
            or sizes[-1] != 1 + self.discrete
            or any(each.ndim != 1 for each in self.biases)
        ):
            raise ValueError("its layers do not fit together")
        finite = all(np.isfinite(each).all() for each in self.weights + self.biases)
        if not (finite and all(0 < each < math.inf for each in self.scales)):
            raise ValueError("it holds impossible numbers")

    @property
    def discrete(self) -> bool:
        return self.output == "argmax"

    def act(self, observations: Floats) -> NDArray[np.generic]:
        """Returns the action for each observation, in the form that the environment takes."""
        signal = observations
        for weights, bias in zip(self.weights[:-1], self.biases[:-1], strict=True):
            signal = signal @ weights + bias
            signal = np.tanh(signal) if self.activation == "tanh" else np.maximum(signal, 0)
        signal = signal @ self.weights[-1] + self.biases[-1]
        if self.discrete:
            return np.asarray(signal.argmax(axis=1))
        return np.asarray(np.tanh(signal) if self.output == "tanh" else signal.clip(-1, 1))

    def steer(self, race: Race, boats: Boats) -> Reals:
        return turn_for(race, boats, self.act(observe(boats, self.scales)), self.discrete)
