import csv
import math
import subprocess
import sys
from collections import defaultdict
from dataclasses import replace
from random import Random

import numpy as np
import pytest

from autopilot import load_boat
from policies import InputError, Situation, Tack, load_policy, read_polar
from policies.catalogue import SHIPPED, Climate
from policies.files import archive
from policies.files.policy_file import save_policy
from policies.solvers.paper import paper_problem
from policies.solvers.radial import solve
from policies.units import DEGREE, KNOT, NAUTICAL_MILE, vector, wrap
from tests.sailing import DEMO_POLAR

CATALOGUE = load_boat(SHIPPED / "demo.yaml").catalogue
PROBLEM = CATALOGUE.problem(Climate(12))
CURVE = DEMO_POLAR.curve(12 * KNOT)


@pytest.fixture(scope="module")
def steady():
    return solve(replace(PROBLEM, sigma=0.0))


@pytest.fixture(scope="module")
def wandering():
    return solve(PROBLEM)


def situation(bearing_deg, metres, tack, wind=0.0):
    return Situation(vector(wind + bearing_deg * DEGREE, metres), 0.0, Tack(tack), wind, wind)


def test_a_reach_in_steady_wind_takes_distance_over_speed(steady, side):
    expected = (3000 - PROBLEM.target_radius) / CURVE.speed(90 * DEGREE)
    assert steady.time_to_go(situation(-90 * side, 3000, side)) == pytest.approx(
        expected, rel=0.002
    )


@pytest.mark.parametrize(("bearing", "angle", "loss"), [(0, CURVE.beat, 10), (180, CURVE.run, 6)])
def test_a_beat_or_run_in_steady_wind_takes_its_best_vmg_and_one_switch(
    steady, side, bearing, angle, loss
):
    made_good = CURVE.speed(angle) * abs(math.cos(angle))
    expected = (1000 - PROBLEM.target_radius) / made_good + loss
    assert steady.time_to_go(situation(bearing, 1000, side)) == pytest.approx(expected, rel=0.006)


@pytest.mark.parametrize("knots", [6, 12])
def test_in_steady_wind_the_switch_comes_at_the_layline(side, knots):
    steady = solve(replace(CATALOGUE.problem(Climate(knots)), sigma=0.0, outer_radius=2000.0))
    beat = DEMO_POLAR.curve(knots * KNOT).beat / DEGREE
    assert not steady.decide(situation(side * (beat - 3), 800, side)).switch
    assert steady.decide(situation(side * (beat + 2), 800, side)).switch


def test_a_veering_wind_is_the_mirror_image_of_a_backing_one():
    veering, backing = (
        solve(paper_problem(DEMO_POLAR, 0.05, drift, 200, 200)) for drift in (0.05, -0.05)
    )
    mirrored = np.roll(backing.value[::-1, :, ::-1], 1, axis=2)
    np.testing.assert_allclose(veering.value, mirrored, rtol=1e-3)
    assert np.abs(veering.value - backing.value).max() > 1


@pytest.mark.parametrize(("bearing", "veer"), [(0, 0.0), (170, 0.0), (10, 0.0004)])
def test_the_value_is_the_mean_of_its_own_monte_carlo_runs(bearing, veer):
    policy = solve(replace(PROBLEM, sigma=0.006, veer=veer, outer_radius=4000.0))
    problem, random, start, times = policy.problem, Random(1), situation(bearing, 900, 1), []
    for _ in range(150):
        now, t = start, 0.0
        while abs(now.to_mark) > problem.target_radius:
            decision = policy.decide(now)
            theta = np.angle(now.to_mark) - now.wind
            dt = problem.switch_loss(theta) if decision.switch else 2.0
            speed = 0 if decision.switch else CURVE.speed(wrap(decision.course - now.wind))
            wind = now.wind + random.gauss(veer * dt, problem.sigma * math.sqrt(dt))
            tack = now.tack.other if decision.switch else now.tack
            now = Situation(
                now.to_mark - vector(decision.course, speed * dt), 0.0, tack, wind, wind
            )
            t += dt
        times.append(t)
    error = 3 * np.std(times) / math.sqrt(len(times))
    assert np.mean(times) == pytest.approx(
        policy.time_to_go(start), abs=error + 0.01 * np.mean(times)
    )


def test_it_is_within_one_percent_of_the_reference_solver(outside_data):
    polar, cases = read_polar(outside_data / "polars/sun-odyssey-40.pol"), defaultdict(list)
    with (outside_data / "reference/radial-values.csv").open() as file:
        for row in csv.DictReader(file):
            cases[float(row["sigma"]), float(row["drift"])].append(row)
    assert len(cases) == 6
    for case, rows in cases.items():
        policy = solve(paper_problem(polar, *case, 1600, 1600))
        for row in rows:
            tack = Tack.STARBOARD if row["tack"] == "1" else Tack.PORT
            value = policy.value_at(float(row["r"]), float(row["theta"]), tack)
            assert value == pytest.approx(float(row["value"]), rel=0.01), row


@pytest.mark.parametrize(("votes", "switches"), [(2, False), (3, True)])
def test_a_switch_needs_three_of_the_four_surrounding_points(steady, votes, switches):
    rings, grid = PROBLEM.rings(), np.zeros_like(steady.switchgrid)
    for ring, bearing in [(50, 359), (50, 0), (51, 359), (51, 0)][:votes]:
        grid[0, ring, bearing] = True
    between = situation(-0.5, (rings[50] + rings[51]) / 2, 1)
    assert replace(steady, switchgrid=grid).decide(between).switch is switches


def test_beyond_the_last_ring_it_still_sails_for_the_mark(wandering, side):
    far = wandering.decide(situation(-90 * side, 100 * NAUTICAL_MILE, side, wind=1.0))
    assert not far.switch
    assert wrap(far.course - 1.0) / DEGREE == pytest.approx(-90 * side, abs=3)
    assert far.time_to_go == pytest.approx(100 / 7 * 3600, rel=0.1)


class TestFile:
    @pytest.fixture
    def path(self, tmp_path, wandering):
        save_policy(wandering, tmp_path / "policy.npz")
        return tmp_path / "policy.npz"

    def test_it_comes_back_as_it_was_saved(self, path, wandering):
        loaded = load_policy(path)
        assert (loaded.problem, loaded.residual) == (wandering.problem, wandering.residual)
        np.testing.assert_allclose(loaded.value, wandering.value, rtol=1e-4, atol=0.5)
        assert (loaded.switchgrid == wandering.switchgrid).mean() > 0.999

    def test_it_loads_without_numba(self, path):
        code = f"import sys, pathlib, policies; policies.load_policy(pathlib.Path({str(path)!r}))"
        subprocess.run(
            [sys.executable, "-c", f"{code}; assert 'numba' not in sys.modules"], check=True
        )

    @pytest.mark.parametrize("keep", [0, 10, 5000, -30])
    def test_one_that_is_cut_short_is_refused(self, path, keep):
        path.write_bytes(path.read_bytes()[:keep])
        with pytest.raises(InputError, match=r"damaged.*autopilot solve"):
            load_policy(path)

    def test_one_from_a_newer_release_is_refused(self, path, wandering, monkeypatch):
        with monkeypatch.context() as future:
            future.setattr(archive, "VERSION", archive.VERSION + 1)
            save_policy(wandering, path)
        with pytest.raises(InputError, match="newer release"):
            load_policy(path)


def test_the_shipped_library_is_whole_small_and_current(wandering):
    loaded = CATALOGUE.load(CATALOGUE.climates(), [SHIPPED])
    assert not loaded.missing
    assert max(policy.residual for policy in loaded.policies.values()) < 0.02
    assert sum(file.stat().st_size for file in SHIPPED.iterdir()) < 5e6
    shipped = load_policy(SHIPPED / CATALOGUE.file_name(Climate(12)))
    np.testing.assert_allclose(shipped.value, wandering.value, rtol=1e-4, atol=0.5)
