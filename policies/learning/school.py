"""Many boats in one stable-baselines3 environment, which steps them all in a few array operations.

The reward is the race's -1, plus the fall in a rough time to go. Over a whole race the additions
come to a constant, so the best policy is the same, but a learner sees at once what each step was
worth.
"""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

import numpy as np
from numpy.typing import NDArray
from stable_baselines3.common.vec_env import VecEnv

from policies.arrays import Floats, Reals
from policies.learning.envs import action_space, observation_space
from policies.learning.network import Scales, observe, turn_for
from policies.learning.race import Boats, Race

TRAINING = (1,)
"""This key keeps the random numbers of training apart from those of trials, whatever the seed."""


class School(VecEnv):
    def __init__(self, race: Race, discrete: bool, boats: int, seed: Sequence[int]) -> None:
        self.race, self._discrete, self._scales = race, discrete, Scales.of(race)
        self._random = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=TRAINING))
        self._start = race.start(boats)
        self._boats, self._steps = self._start, np.zeros(boats, np.intp)
        self._actions: NDArray[np.generic] = np.zeros(boats)
        self._repeated: np.random.Generator | None = None
        super().__init__(boats, observation_space(), action_space(discrete))

    def repeat_winds(self) -> None:
        """Until the next call, every reset brings the same new winds."""
        self._repeated = deepcopy(self._random)

    def reset(self) -> Floats:
        self._random = deepcopy(self._repeated) or self._random
        self._boats, self._steps[:] = self._start, 0
        return observe(self._boats, self._scales)

    def step_async(self, actions: NDArray[np.generic]) -> None:
        self._actions = actions

    def step_wait(self) -> tuple[Floats, Reals, NDArray[np.bool_], list[dict[str, Any]]]:
        race, before = self.race, self._boats
        turn = turn_for(race, before, self._actions, self._discrete)
        after, finished = race.step(before, turn, self._random.standard_normal((2, self.num_envs)))
        rewards = self._rough_steps(before) - self._rough_steps(after) * ~finished - 1
        self._steps += 1
        done = finished | (self._steps >= race.most_steps)
        infos: list[dict[str, Any]] = [{} for _ in done]
        if done.any():
            last = observe(after.only(done), self._scales)
            for boat, seen in zip(np.flatnonzero(done), last, strict=True):
                infos[boat] = {
                    "terminal_observation": seen,
                    "TimeLimit.truncated": not finished[boat],
                }
            pairs = zip(self._start, after, strict=True)
            after, self._steps[done] = Boats(*(np.where(done, *pair) for pair in pairs)), 0
        self._boats = after
        return observe(after, self._scales), rewards, done, infos

    def _rough_steps(self, boats: Boats) -> Reals:
        """Estimates the steps to the mark in the mean wind, at close-hauled speed.

        Tacks are taken to cost nothing.
        """
        beating = boats.to_mark.real / np.cos(self.race.curve.beat)
        return np.asarray(np.maximum(beating, np.abs(boats.to_mark)) / self.race.stride)

    def close(self) -> None:
        """There is nothing to release."""

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        return [getattr(self, attr_name, None) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        setattr(self, attr_name, value)

    def env_method(self, method_name: str, *args: Any, indices: Any = None, **kwargs: Any) -> Any:
        return [getattr(self, method_name)(*args, **kwargs)]

    def env_is_wrapped(self, wrapper_class: type, indices: Any = None) -> Sequence[bool]:
        return [False for _ in self._get_indices(indices)]
