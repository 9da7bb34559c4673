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

FEATURES, LARGEST_FEATURE = 11, 10.0
NEAR_STRIDES, USUAL_SHIFT = 4.0, 15 * DEGREE


class Scales(NamedTuple):
    """Those of the race in which a network was trained."""

    length: float
    stride: float
    wind_speed: float
    turn_limit: float

    @classmethod
    def of(cls, race: Race) -> "Scales":
        return cls(race.length, race.stride, race.wind_speed, race.turn_limit)


def observe(boats: Boats, scales: Scales) -> Floats:
    """The state, in numbers near 1 that have no jump at any angle. It is a row for each boat."""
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
    """An action is 0 for port tack and 1 for starboard, or else a share of the turn limit."""
    if discrete:
        return race.turn_onto(boats, actions.reshape(-1) == 1)
    return race.turn_limit * actions.reshape(-1).astype(np.float64)


@dataclass(frozen=True, eq=False)
class Network:
    """A multi-layer perceptron."""

    weights: tuple[Floats, ...]
    """Each is by input and output."""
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
        """The actions of the environment."""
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
