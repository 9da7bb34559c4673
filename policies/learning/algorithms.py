"""PPO, SAC and ARS from stable-baselines3 and sb3-contrib, set up for the race as one `Learner`."""

import io
from pathlib import Path
from typing import Any, BinaryIO

import torch
from sb3_contrib import ARS
from stable_baselines3 import PPO, SAC
from stable_baselines3.common.callbacks import BaseCallback
from stable_baselines3.common.save_util import load_from_zip_file
from stable_baselines3.common.utils import LinearSchedule
from torch import nn

from policies.files.errors import InputError
from policies.learning.network import Network, Scales
from policies.learning.race import Race
from policies.learning.school import School

KINDS: dict[str, Any] = {"ppo": PPO, "sac": SAC, "ars": ARS}
BOATS = {"ppo": 256, "sac": 32, "ars": 32}
"""Each algorithm trains on this many boats at once."""


def settings(algorithm: str, discrete: bool, begun: float) -> dict[str, Any]:
    """Returns an algorithm's hyperparameters. `begun` is the share of training already done."""

    def falling(first: float, last: float) -> LinearSchedule:
        return LinearSchedule(first + (last - first) * begun, last, 1.0)

    if algorithm == "ppo":
        return {
            "n_steps": 64,
            "batch_size": 2048,
            "n_epochs": 5,
            "gamma": 1.0,
            "gae_lambda": 0.85,
            "ent_coef": 0.01 if discrete else 0.0,
            "learning_rate": falling(2e-3, 2e-5),
            "policy_kwargs": {"net_arch": [64, 64], "log_std_init": -0.5},
        }
    if algorithm == "sac":
        return {
            "learning_starts": 2000,
            "gradient_steps": 2,
            "gamma": 0.99,
            "tau": 0.02,
            "ent_coef": "auto_0.1",
            "target_entropy": -1.5,
            "learning_rate": falling(2e-3, 1e-4),
            "policy_kwargs": {"net_arch": [64, 64]},
        }
    return {
        "n_delta": 12,
        "n_top": 6,
        "n_eval_episodes": BOATS["ars"],
        "delta_std": falling(0.15, 0.05),
        "learning_rate": falling(0.1, 0.02),
        "zero_policy": False,
        "policy_kwargs": {"net_arch": [16], "activation_fn": nn.Tanh},
    }


class Learner:
    def __init__(
        self, algorithm: str, race: Race, discrete: bool, seed: int, done: int, steps: int
    ) -> None:
        """Prepares a training that is `steps` long, of which `done` have been taken already."""
        self._school = School(race, discrete, BOATS[algorithm], (seed, done))
        chosen = settings(algorithm, discrete, min(done / steps, 1.0))
        self.model = KINDS[algorithm]("MlpPolicy", self._school, seed=seed, device="cpu", **chosen)
        self._discrete, self._done, self._to_do = discrete, done, steps - done
        # ARS adds the whole fleet to its count for each step of each boat.
        self._counted_as = BOATS[algorithm] if algorithm == "ars" else 1

    @property
    def steps(self) -> int:
        return int(self._done + self.model.num_timesteps // self._counted_as)

    def learn(self, callback: BaseCallback) -> None:
        self.model.learn(self._to_do * self._counted_as, callback, log_interval=None)

    def begin_round(self) -> None:
        """Gives all the candidates in a round of ARS the same winds, since it compares them."""
        if isinstance(self.model, ARS):
            self._school.repeat_winds()

    def save(self, file: BinaryIO) -> None:
        self.model.save(whole := io.BytesIO())
        file.write(whole.getvalue())

    def restore(self, path: Path) -> None:
        """Loads a checkpoint. Only its tensors are read, so it cannot run code."""
        try:
            _, tensors, _ = load_from_zip_file(path, load_data=False, device="cpu")
            self.model.set_parameters(tensors)
        except (OSError, ValueError, RuntimeError, LookupError) as error:
            raise InputError(path, f"it cannot be resumed ({error}). Train afresh.") from None
        if isinstance(self.model, ARS):
            weights = nn.utils.parameters_to_vector(self.model.policy.parameters())
            self.model.weights = weights.detach()

    def export(self) -> Network:
        """The part of the model that gives its deterministic action."""
        policy = self.model.policy
        if isinstance(self.model, PPO):
            parts = [*policy.mlp_extractor.policy_net, policy.action_net]
        elif isinstance(self.model, SAC):
            parts = [*policy.actor.latent_pi, policy.actor.mu]
        else:
            parts = [*policy.action_net]
        layers = [part for part in parts if isinstance(part, nn.Linear)]
        with torch.no_grad():
            return Network(
                weights=tuple(layer.weight.numpy().T.copy() for layer in layers),
                biases=tuple(layer.bias.numpy().copy() for layer in layers),
                activation="tanh" if isinstance(parts[1], nn.Tanh) else "relu",
                output="argmax" if self._discrete else "tanh" if policy.squash_output else "clip",
                scales=Scales.of(self._school.race),
            )
