"""The two MDPs as Gymnasium environments. Importing this module registers them.

    gymnasium.make("policies.learning.envs:UpwindTack-v0", polar="my-boat.pol")

The keywords are the fields of `Race`, in SI units and radians. The reward is -1 for each step.
"""

from pathlib import Path
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces

from policies.arrays import Floats
from policies.catalogue import SHIPPED
from policies.files.polar import read_polar
from policies.learning.network import (
    FEATURES,
    LARGEST_FEATURE,
    Scales,
    observe,
    turn_for,
)
from policies.learning.race import Race
from policies.polar import Polar

DISCRETE = "UpwindTack-v0"
"""This names the environment in which the action is a choice of tack."""
CONTINUOUS = "UpwindTurn-v0"
"""This names the environment in which the action is the size of a turn."""


def observation_space() -> spaces.Space[Any]:
    return spaces.Box(-LARGEST_FEATURE, LARGEST_FEATURE, (FEATURES,), np.float32)


def action_space(discrete: bool) -> spaces.Space[Any]:
    return spaces.Discrete(2) if discrete else spaces.Box(-1.0, 1.0, (1,), np.float32)


class UpwindEnv(gymnasium.Env[Floats, Any]):
    """The upwind race for one boat. `info` holds its state, under the field names of `Boats`."""

    def __init__(
        self, discrete: bool, polar: Polar | Path | str = SHIPPED / "demo.pol", **race: float
    ) -> None:
        self.race = Race(polar if isinstance(polar, Polar) else read_polar(polar), **race)
        self.observation_space, self.action_space = observation_space(), action_space(discrete)
        self._discrete, self._scales = discrete, Scales.of(self.race)
        self._boat, self._steps = self.race.start(1), 0

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Floats, dict[str, Any]]:
        super().reset(seed=seed)
        self._boat, self._steps = self.race.start(1), 0
        return self._seen()

    def step(self, action: Any) -> tuple[Floats, float, bool, bool, dict[str, Any]]:
        action = np.asarray(action)
        if action.size != 1 or not (action in (0, 1) if self._discrete else np.isfinite(action)):
            raise ValueError(f"{action} is not an action in {self.action_space}")
        turn = turn_for(self.race, self._boat, action, self._discrete)
        noise = self.np_random.standard_normal((2, 1))
        self._boat, (finished,) = self.race.step(self._boat, turn, noise)
        self._steps += 1
        observation, info = self._seen()
        out_of_time = not finished and self._steps >= self.race.most_steps
        return observation, -1.0, bool(finished), out_of_time, info

    def _seen(self) -> tuple[Floats, dict[str, Any]]:
        state = {name: column.item() for name, column in self._boat._asdict().items()}
        return observe(self._boat, self._scales)[0], state


for _name in (DISCRETE, CONTINUOUS):
    gymnasium.register(_name, f"{__name__}:UpwindEnv", kwargs={"discrete": _name == DISCRETE})
