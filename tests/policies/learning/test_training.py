"""Short real trainings. They need the `learning` extra, and `make test-training` runs them."""

import json

import numpy as np
import pytest
from click.testing import CliRunner

from autopilot.cli import main
from policies.catalogue import SHIPPED
from policies.files.learned_file import load_learned
from policies.learning.envs import UpwindEnv
from policies.learning.race import Race
from tests.sailing import DEMO_POLAR

pytestmark = pytest.mark.training
LEG_NM = 1


def train(algorithm, folder, steps, *options):
    race = "--polar", SHIPPED / "demo.pol", "--leg-nm", LEG_NM
    arguments = "train", algorithm, folder, *race, "--steps", steps, "--json", *options
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.mark.parametrize(
    ("algorithm", "mdp", "steps"),
    [
        ("ppo", "continuous", 150_000),
        ("ppo", "discrete", 150_000),
        ("sac", "continuous", 20_000),
        ("ars", "continuous", 500_000),
        ("ars", "discrete", 500_000),
    ],
)
def test_it_learns_and_the_export_gives_the_networks_own_actions(tmp_path, algorithm, mdp, steps):
    from policies.learning.algorithms import KINDS

    result = json.loads(train(algorithm, tmp_path, steps, "--mdp", mdp).stdout)
    policy = load_learned(tmp_path / "policy.npz")
    curve = policy.training.curve
    assert result["mean_s"] == curve[-1].mean_s < 0.7 * curve[0].mean_s
    assert len((tmp_path / "curve.csv").read_text().splitlines()) == len(curve) + 1
    assert (tmp_path / "curve.png").stat().st_size

    seen = np.random.default_rng(0).normal(size=(500, 11)).astype(np.float32)
    own, _ = KINDS[algorithm].load(tmp_path / "checkpoint.zip").predict(seen, deterministic=True)
    assert len(np.unique(own)) > 1
    np.testing.assert_allclose(policy.network.act(seen), own, atol=1e-4)


@pytest.mark.parametrize("algorithm", ["ppo", "sac", "ars"])
def test_a_training_is_seeded_and_resumes_but_is_never_written_over(tmp_path, algorithm):
    def weights(name):
        return load_learned(tmp_path / name / "policy.npz").network.weights[0].tolist()

    for name, seed in (("first", 1), ("again", 1), ("other", 2)):
        train(algorithm, tmp_path / name, 2500, "--seed", seed)
    assert weights("first") == weights("again") != weights("other")

    folder = tmp_path / "first"
    assert "Add --resume" in train(algorithm, folder, 2500).stderr
    assert "same options" in train(algorithm, folder, 2500, "--seed", 3, "--resume").stderr
    assert weights("first") == weights("again")
    before = load_learned(folder / "policy.npz").training.curve
    train(algorithm, folder, before[-1].steps + 2500, "--seed", 1, "--resume")
    after = load_learned(folder / "policy.npz").training.curve
    assert after[: len(before)] == before
    assert after[len(before)].mean_s == before[-1].mean_s
    assert after[-1].steps > before[-1].steps


@pytest.mark.parametrize("discrete", [False, True])
def test_the_school_is_the_registered_mdp_with_a_constant_added_to_each_return(discrete):
    from policies.learning.school import School

    race = Race(DEMO_POLAR, length=600, shift_sd=0)
    school, env = School(race, discrete, 1, [0]), UpwindEnv(discrete, length=600, shift_sd=0)
    assert school.reset()[0].tolist() == env.reset()[0].tolist()
    surplus, done = 0.0, False
    for action in [0, 0, 1, 1, 1, 1, 1, 1, 1] if discrete else [0, 0, -1, -0.5, 0, 0, 0, 0, 0]:
        if not done:
            seen, (shaped,), (done,), (info,) = school.step(np.array([action]))
            observation, reward, finished, _, _ = env.step(action)
            assert info.get("terminal_observation", seen[0]).tolist() == observation.tolist()
            surplus += shaped - reward
    assert (done, finished) == (True, True)
    assert surplus == pytest.approx(race.steady_steps)
