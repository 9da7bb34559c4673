import math
from functools import partial

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

from policies.learning.envs import CONTINUOUS, DISCRETE
from policies.learning.mpc import mpc_continuous, mpc_discrete
from policies.learning.race import Boats, Race, finishes
from policies.learning.trial import sail
from policies.solvers.upwind import solve
from policies.units import DEGREE, KNOT, NAUTICAL_MILE, vector
from tests.sailing import DEMO_POLAR

RACE = Race(DEMO_POLAR)
SHORT = Race(DEMO_POLAR, length=0.8 * NAUTICAL_MILE)
CALM = np.zeros((2, 1))


def boat(north, east, heading_deg, wind_deg=0.0):
    """From the mark."""
    state = -complex(north, east), heading_deg * DEGREE, wind_deg * DEGREE, RACE.wind_speed
    return Boats(*(np.array([each]) for each in state))


def test_a_step_is_sailed_on_the_old_heading_and_its_turn_is_limited(side):
    after, finished = RACE.step(boat(-5000, 0, -side * 50), np.array([side * 3.0]), CALM)
    run = vector(-side * 50 * DEGREE, 60 * DEMO_POLAR.speed(50 * DEGREE, 10 * KNOT))
    assert after.to_mark.item() == pytest.approx(5000 - run)
    assert after.heading.item() == pytest.approx(side * 10 * DEGREE)
    assert not finished.item()


def test_the_wind_is_the_papers_and_its_speed_may_vary_in_the_same_way():
    race, random = Race(DEMO_POLAR, gust_sd=KNOT), np.random.default_rng(0)
    boats = race.start(20_000)
    for _ in range(20):
        before, noise = boats, random.standard_normal((2, 20_000))
        boats, _ = race.step(boats, np.zeros(20_000), noise)
    assert np.std(boats.wind - 0.7 * before.wind) == pytest.approx(10 * DEGREE, rel=0.02)
    assert np.polyfit(before.wind, boats.wind, 1)[0] == pytest.approx(0.7, abs=0.02)
    speeds = boats.wind_speed / KNOT
    assert (speeds.mean(), speeds.std()) == pytest.approx((10, 1), rel=0.02)
    angles = np.linspace(-3, 3, 9)
    expected = list(map(DEMO_POLAR.speed, angles, boats.wind_speed))
    assert race.speed(angles, boats.wind_speed[:9]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("start", "end", "counts"),
    [
        (10 + 50j, 90 - 50j, True),
        (-40 + 50j, 60 - 50j, True),
        (-50 + 50j, 50 - 50j, True),
        (-60 + 50j, 40 - 50j, False),
        (10 - 50j, 90 + 50j, False),
        (10 + 90j, 90 + 10j, False),
    ],
)
def test_the_finish_is_to_windward_of_the_mark_which_is_left_to_port(start, end, counts):
    assert finishes(np.array([-start]), np.array([-end])).item() is counts


@pytest.mark.parametrize(
    "wrong", [{"step_s": 0}, {"length": math.nan}, {"shift_sd": -1}, {"wind_speed": 0.01}]
)
def test_an_impossible_race_is_refused(wrong):
    with pytest.raises(ValueError, match=r"positive|negative|hardly sails"):
        Race(DEMO_POLAR, **wrong)


class TestMpc:
    def test_both_stand_on_port_short_of_the_layline(self):
        short = boat(-1000, 500, 20, wind_deg=5)
        for controller in (mpc_discrete, mpc_continuous):
            assert controller(RACE, short).item() == pytest.approx(RACE.curve.beat - 15 * DEGREE)

    def test_beyond_it_one_stays_close_hauled_and_the_other_points_at_the_mark(self):
        beyond = boat(-500, 500 * math.sqrt(3), -50)
        assert mpc_discrete(RACE, beyond).item() == pytest.approx(50 * DEGREE - RACE.curve.beat)
        assert mpc_continuous(RACE, beyond).item() == pytest.approx(-10 * DEGREE)

    @pytest.mark.parametrize("controller", [mpc_discrete, mpc_continuous])
    def test_in_steady_wind_they_tack_once_and_lose_a_few_steps(self, controller):
        steady = Race(DEMO_POLAR, shift_sd=0)
        results = sail(steady, partial(controller, steady), 1, 0)
        assert results.tacks.item() == 1
        assert 0 < results.times.item() / 60 - steady.steady_steps < 6

    def test_a_boat_that_never_finishes_is_given_the_longest_time(self):
        results = sail(SHORT, lambda boats: np.zeros(len(boats.wind)), 3, 0)
        assert results.times.tolist() == [SHORT.most_steps * 60] * 3

    def test_a_race_has_the_same_wind_whoever_else_has_finished(self):
        seen = {}

        def noting(controller, boats):
            if abs(boats.to_mark[0] - tracks.get(controller, SHORT.length)) < 1e-6:
                seen.setdefault(controller, []).append(boats.wind[0])
                tracks[controller] = SHORT.sailed(boats)[0]
            return controller(SHORT, boats)

        tracks = {}
        for controller in (mpc_discrete, mpc_continuous):
            sail(SHORT, partial(noting, controller), 50, 4)
        shorter, longer = sorted(seen.values(), key=len)
        assert len(shorter) > 10
        assert shorter == longer[: len(shorter)]


@pytest.mark.parametrize("name", [DISCRETE, CONTINUOUS])
class TestEnvironments:
    @pytest.mark.filterwarnings("error")
    def test_they_pass_the_checker(self, name):
        check_env(gymnasium.make(name, gust_sd=0.5, step_s=30).unwrapped)

    def test_the_rewards_add_up_to_the_steps_of_the_same_trial(self, name):
        env = gymnasium.make(f"policies.learning.envs:{name}", length=SHORT.length)
        controller = mpc_discrete if name == DISCRETE else mpc_continuous
        (_, info), total, finished = env.reset(seed=7), 0.0, False
        while not finished:
            boats = Boats(**{key: np.array([value]) for key, value in info.items()})
            turn = controller(SHORT, boats)
            starboard = int((boats.heading + turn < boats.wind).item())
            action = starboard if name == DISCRETE else np.clip(turn / SHORT.turn_limit, -1, 1)
            _, reward, finished, out_of_time, info = env.step(action)
            total += reward
            assert not out_of_time
        assert -60 * total == sail(SHORT, partial(controller, SHORT), 1, 7).times.item()

    def test_an_episode_is_cut_off_and_a_wrong_action_refused(self, name):
        env = gymnasium.make(name, length=SHORT.length).unwrapped
        env.reset(seed=0)
        ends = [env.step(0)[2:4] for _ in range(SHORT.most_steps)]
        assert ends == [(False, False)] * (len(ends) - 1) + [(False, True)]
        with pytest.raises(ValueError, match="not an action"):
            env.step(math.nan)


class TestDynamicProgramming:
    @pytest.mark.parametrize(("discrete", "rival"), [(False, mpc_continuous), (True, mpc_discrete)])
    @pytest.mark.long
    def test_it_beats_mpc_in_the_time_that_it_expects(self, discrete, rival):
        policy = solve(SHORT, discrete)
        own, theirs = (sail(SHORT, each, 500, 1).times for each in (policy, partial(rival, SHORT)))
        assert own.mean() == pytest.approx(policy.time_to_go, rel=0.04)
        assert own.mean() < 0.95 * theirs.mean()

    def test_in_steady_wind_and_gusts_it_takes_the_beat_and_one_tack(self):
        race = Race(DEMO_POLAR, length=SHORT.length, shift_sd=0, gust_sd=0.5 * KNOT)
        results = sail(race, solve(race), 200, 0)
        assert 0 < results.times.mean() / 60 - race.steady_steps < 2.2
        assert results.tacks.mean() == pytest.approx(1, abs=0.1)

    def test_a_race_too_long_for_the_grid_is_refused_at_once(self):
        with pytest.raises(ValueError, match="too many steps"):
            solve(Race(DEMO_POLAR, step_s=1))
