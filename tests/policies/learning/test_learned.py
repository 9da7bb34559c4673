"""The networks that ship, and their files. Nothing here needs PyTorch."""

import json
import subprocess
import sys
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from autopilot.blackbox.checkpoint import freeze, thaw
from autopilot.hosts.supply import supplies
from policies import InputError, Situation, Tack, load_policy, read_polar
from policies.catalogue import SHIPPED
from policies.files.learned_file import load_learned, load_several, save_learned
from policies.learning.mpc import mpc_continuous, mpc_discrete
from policies.learning.race import Race
from policies.learning.trial import sail
from policies.units import DEGREE, vector, wrap
from tests.processes import autopilot_json
from tests.sailing import Trip, mark

FILES = sorted((SHIPPED / "learned").glob("*.npz"))
PPO = SHIPPED / "learned" / "ppo-continuous.npz"
POLAR = SHIPPED / "demo.pol"
each_file = pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)


@each_file
def test_each_beats_the_matching_mpc_in_the_race_that_it_learnt(file, outside_data):
    race, policy = Race(read_polar(outside_data / "polars/Bavaria_32-2.pol")), load_policy(file)
    rival = mpc_discrete if policy.network.discrete else mpc_continuous
    own, theirs = (
        sail(race, partial(each, race), 200, 5) for each in (policy.network.steer, rival)
    )
    assert (policy.name, policy.training.race) == (file.stem, race.digest)
    assert own.times.mean() < 0.93 * theirs.times.mean()


@each_file
@pytest.mark.parametrize("mean_deg", [0, 170])
def test_each_tacks_on_a_big_header_and_holds_a_lift(file, side, mean_deg):
    policy, mean = load_policy(file), mean_deg * DEGREE

    def decide(lift_deg):
        wind = mean + side * lift_deg * DEGREE
        return wind, policy.decide(Situation(vector(mean, 6000), 0.0, Tack(side), wind, mean))

    (wind, lifted), (_, headed) = decide(25), decide(-30)
    assert (lifted.switch, headed.switch) == (False, True)
    assert 35 < side * wrap(wind - lifted.course) / DEGREE < 65


@pytest.mark.parametrize("to_mark", [-3000, 3000j, 100, 0])
def test_off_the_beat_and_near_the_mark_it_sails_by_laylines(to_mark):
    policy, now = load_policy(PPO), Situation(to_mark, 0.0, Tack.PORT, 0.1, 0.0)
    assert policy.decide(now)[:4] == policy.laylines.decide(now)[:4]


def test_a_file_gives_back_the_same_actions_and_history(tmp_path):
    save_learned(first := load_learned(PPO), tmp_path / "copy.npz")
    again, seen = load_learned(tmp_path / "copy.npz"), np.random.default_rng(0).normal(size=(9, 11))
    assert (again.network.act(seen) == first.network.act(seen)).all()
    assert again.training == first.training
    assert list(load_several([PPO, PPO])) == ["ppo-continuous", "ppo-continuous-2"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"weights_0": np.zeros((3, 64))}, "do not fit"),
        ({"biases_1": np.full(64, np.nan)}, "impossible numbers"),
        ({"header": np.zeros(3, np.uint8)}, "damaged"),
    ],
)
def test_a_damaged_file_is_refused(tmp_path, change, message):
    with np.load(PPO) as arrays:
        np.savez(tmp_path / "bad.npz", **dict(arrays) | change)
    with pytest.raises(InputError, match=message):
        load_learned(tmp_path / "bad.npz")


def test_a_solved_policy_is_not_taken_for_a_learned_one():
    with pytest.raises(InputError, match="not a learned one"):
        load_learned(next(SHIPPED.glob("radial*")))


@pytest.mark.long
def test_it_steers_the_simulated_boat_to_the_mark_and_survives_a_checkpoint():
    settings = {"learned_policy": str(PPO)}
    trip = Trip(45, "route", settings, marks=[mark(0, 900)], wind={"shift_sd_deg": 6}).sail_to(40)
    pilot = trip.voyage.pilot.pilot
    assert trip.state["planner"] == "learned"
    assert thaw(freeze(pilot), pilot.boat, supplies(pilot.boat)).state() == trip.state
    with pytest.raises(ValueError, match="learned"):
        thaw(freeze(pilot), replace(pilot.boat, learned=None), supplies(pilot.boat))
    trip.sail_to()
    assert (trip.world.finished, trip.verdict.alarms, trip.verdict.breaches) == (True, {}, [])


def test_it_enters_a_race():
    race = "race", "--polar", POLAR, "--tws", 10, "--leg-nm", 0.6, "--shift-sd", 0, "--runs", 1
    tactics = autopilot_json(*race, "--learned-policy", PPO)["tactics"]
    assert tactics["ppo-continuous"]["mean_s"] == pytest.approx(tactics["layline"]["mean_s"], 0.1)


WITHOUT_THE_EXTRA = """
from importlib.machinery import PathFinder

hidden, find = ("torch", "gymnasium", "stable_baselines3", "sb3_contrib"), PathFinder.find_spec
PathFinder.find_spec = lambda name, *more: None if name in hidden else find(name, *more)
import autopilot.__main__
"""


def without_the_extra(*arguments):
    command = [sys.executable, "-c", WITHOUT_THE_EXTRA, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_without_the_extra_training_says_how_to_install_it(tmp_path):
    done = without_the_extra("train", "ppo", tmp_path, "--polar", POLAR)
    assert done.returncode == 1
    assert "pip install '.[learning]'" in done.stderr


@pytest.mark.long
def test_without_the_extra_the_paper_is_still_reproduced(tmp_path):
    options = "--polar", POLAR, "--leg-nm", 0.4, "--runs", 50, "--figures", tmp_path, "--json"
    done = without_the_extra("reproduce", "upwind-mdp", *options)
    tactics = json.loads(done.stdout)["tactics"]
    rivals = {"mpc-discrete", "mpc-continuous", "dp-discrete", *(file.stem for file in FILES)}
    assert tactics.keys() == {"dp", *rivals}
    assert tactics["dp"].keys() >= {"mean_s", "sd_s", "tacks", "wins"}
    assert min(tactics, key=lambda name: tactics[name]["mean_s"]) == "dp"
    assert "Trained on another polar or race" in done.stderr
    assert {file.name for file in tmp_path.iterdir()} == {"tracks.png", "learning.png"}
