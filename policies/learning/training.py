"""Trains a network, and keeps a folder from which the training can be used or taken up again.

policy.npz       the network as it last was, for NumPy alone
checkpoint.zip   the whole stable-baselines3 model
curve.csv        the race's mean time as training went on, which curve.png draws
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import torch
from stable_baselines3.common.callbacks import BaseCallback

from policies.figures.canvas import save
from policies.figures.suda_nikovski import draw_curves
from policies.files.atomic import replacing, write_atomically
from policies.files.errors import InputError
from policies.files.learned_file import load_learned, save_learned
from policies.laylines import Laylines
from policies.learning.algorithms import Learner
from policies.learning.learned import LearnedPolicy, Progress, Training
from policies.learning.mpc import mpc_continuous, mpc_discrete
from policies.learning.race import Controller, Race
from policies.learning.trial import sail

POLICY = "policy.npz"
CHECKPOINT = "checkpoint.zip"
CURVE = "curve.csv"
CHECKPOINTS = 40
CURVE_RUNS = 200
"""Each point of the learning curve is the mean of this many races."""
CURVE_SEED = 2**32
"""This seeds the winds of the learning curve. No training or ordinary trial has those winds."""


@dataclass(frozen=True)
class Lesson:
    race: Race
    algorithm: str
    discrete: bool
    steps: int
    seed: int

    def mean_time(self, controller: Controller) -> float:
        return float(sail(self.race, controller, CURVE_RUNS, CURVE_SEED).times.mean())

    @property
    def rival_time(self) -> float:
        """The mean time of the MPC controller that has the same kind of action."""
        return self.mean_time(partial(mpc_discrete if self.discrete else mpc_continuous, self.race))


def train(
    lesson: Lesson, folder: Path, resume: bool, tell: Callable[[Progress], object]
) -> LearnedPolicy:
    # The networks are so small that more threads only wait for each other.
    torch.set_num_threads(1)
    curve = _curve_so_far(lesson, folder, resume)
    done = curve[-1].steps if curve else 0
    learner = Learner(
        lesson.algorithm, lesson.race, lesson.discrete, lesson.seed, done, lesson.steps
    )
    if curve:
        learner.restore(folder / CHECKPOINT)
    keeper = _Keeper(lesson, learner, folder, curve, tell)
    if done < lesson.steps:
        learner.learn(keeper)
        keeper.keep()
    policy = load_learned(folder / POLICY)
    save(draw_curves([policy], {"MPC": lesson.rival_time}), folder / "curve.png")
    return policy


def _curve_so_far(lesson: Lesson, folder: Path, resume: bool) -> tuple[Progress, ...]:
    if not resume:
        if any((folder / name).exists() for name in (POLICY, CHECKPOINT, CURVE)):
            raise InputError(folder, "it holds a training. Add --resume, or use another folder.")
        return ()
    last = load_learned(folder / POLICY)
    asked = lesson.algorithm, lesson.seed, lesson.race.digest, lesson.discrete
    if (*last.training[:3], last.network.discrete) != asked:
        other = f"it holds {last.name} with seed {last.training.seed}, perhaps for another race."
        raise InputError(folder, f"{other} Resume with the same options, but for --steps.")
    return last.training.curve


class _Keeper(BaseCallback):
    def __init__(
        self,
        lesson: Lesson,
        learner: Learner,
        folder: Path,
        curve: tuple[Progress, ...],
        tell: Callable[[Progress], object],
    ) -> None:
        super().__init__()
        self._lesson, self._learner, self._folder = lesson, learner, folder
        self._curve, self._tell = curve, tell
        self._began = time.process_time() - (curve[-1].seconds if curve else 0.0)
        self._due = 0.0

    def keep(self) -> None:
        lesson, learner, folder, race = self._lesson, self._learner, self._folder, self._lesson.race
        network, seconds = learner.export(), round(time.process_time() - self._began, 1)
        now = Progress(learner.steps, seconds, lesson.mean_time(partial(network.steer, race)))
        self._curve += (now,)
        self._due = now.steps + lesson.steps / CHECKPOINTS
        rows = [Progress._fields, *self._curve]
        try:
            with replacing(folder / CHECKPOINT) as file:
                learner.save(file)
            write_atomically(
                folder / CURVE, "".join(",".join(map(str, row)) + "\n" for row in rows).encode()
            )
        except OSError as error:
            raise InputError.from_os(folder, "keep the training", error) from None
        training = Training(lesson.algorithm, lesson.seed, race.digest, self._curve)
        laylines = Laylines(race.curve, race.step_s, race.step_s)
        save_learned(LearnedPolicy(network, laylines, training), folder / POLICY)
        self._tell(now)

    def _on_rollout_start(self) -> None:
        self._learner.begin_round()
        if self._learner.steps >= self._due:
            self.keep()

    def _on_step(self) -> bool:
        return True
