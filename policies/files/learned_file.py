"""A learned policy in a policy file: `weights_N` and `biases_N` for each layer of its network.

The header says how it was trained, and holds the few speeds that its laylines need.
"""

import math
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from policies.files.archive import Arrays, Header, read_archive, write_archive
from policies.laylines import Laylines
from policies.learning.learned import LearnedPolicy, Progress, Training
from policies.learning.network import Network, Scales
from policies.polar import CLOSEST_ANGLE, SpeedCurve

REMEDY = "Give the policy.npz that `autopilot train` writes."


def save_learned(policy: LearnedPolicy, path: Path) -> None:
    network, laylines, curve = policy.network, policy.laylines, policy.laylines.curve
    angles = sorted({0.0, CLOSEST_ANGLE, curve.beat, math.pi / 2, curve.run, math.pi})
    header = {
        "planner": policy.planner,
        "activation": network.activation,
        "output": network.output,
        "scales": network.scales._asdict(),
        "speeds": [[angle, curve.speed(angle)] for angle in angles],
        "losses": [laylines.tack_loss, laylines.gybe_loss],
        "training": policy.training._asdict(),
    }
    layers = {"weights": network.weights, "biases": network.biases}
    arrays = {f"{kind}_{at}": each for kind in layers for at, each in enumerate(layers[kind])}
    write_archive(path, header, arrays)


def load_learned(path: Path) -> LearnedPolicy:
    return read_archive(path, learned_policy, REMEDY)


def load_several(paths: Iterable[Path]) -> dict[str, LearnedPolicy]:
    """Loads policies and returns them by name, adding a number to any name that is repeated."""
    policies: dict[str, LearnedPolicy] = {}
    for policy in map(load_learned, paths):
        alike = sum(each.name == policy.name for each in policies.values())
        policies[f"{policy.name}-{alike + 1}" if alike else policy.name] = policy
    return policies


def learned_policy(header: Header, arrays: Arrays) -> LearnedPolicy:
    if header["planner"] != LearnedPolicy.planner:
        raise ValueError("it is a solved policy, and not a learned one")
    weights, biases = (
        tuple(arrays[f"{kind}_{at}"].astype(np.float32) for at in range(len(arrays) // 2))
        for kind in ("weights", "biases")
    )
    scales, told = Scales(**header["scales"]), header["training"]
    angles, speeds = np.array(header["speeds"], np.float64).T
    tack_loss, gybe_loss = map(float, header["losses"])
    curve = tuple(Progress(int(steps), *map(float, rest)) for steps, *rest in told["curve"])
    if told["algorithm"] not in ("ppo", "sac", "ars") or not curve:
        raise ValueError("it does not say how it was trained")
    return LearnedPolicy(
        Network(weights, biases, header["activation"], header["output"], scales),
        Laylines(SpeedCurve(scales.wind_speed, angles, speeds), tack_loss, gybe_loss),
        Training(told["algorithm"], int(told["seed"]), str(told["race"]), curve),
    )
