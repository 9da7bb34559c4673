import math
from dataclasses import replace

import numpy as np
import pytest

from autopilot import load_boat
from policies import Situation, Tack, load_policy
from policies.catalogue import SHIPPED, Climate
from policies.racing.fleet import Course, sail
from policies.racing.winds import oscillating
from policies.solvers.library import solve
from policies.solvers.shifting import WindChange
from policies.units import DEGREE, KNOT, vector
from tests.sailing import DEMO_POLAR

CATALOGUE = load_boat(SHIPPED / "demo.yaml").catalogue
CLIMATE = Climate(12, 8, 120)
PROBLEM = CATALOGUE.problem(CLIMATE)
CURVE = DEMO_POLAR.curve(12 * KNOT)


@pytest.fixture(scope="module")
def policy():
    return solve(replace(PROBLEM, sigma=0.0))


def situation(bearing_deg, shift_deg, tack, metres=2000, mean=6.2):
    to_mark = vector(mean + bearing_deg * DEGREE, metres)
    return Situation(to_mark, 0.0, Tack(tack), mean + shift_deg * DEGREE, mean)


def test_the_chain_has_the_mean_and_variance_of_the_continuous_process():
    shifts = (np.arange(PROBLEM.shifts) - PROBLEM.shifts_each_way) * PROBLEM.shift_step
    start, kept = PROBLEM.shifts_each_way + 3, math.exp(-30 / 120)
    chances = WindChange(PROBLEM).of_shift(30.0)[start]
    mean = chances @ shifts
    assert (chances.sum(), mean) == pytest.approx((1, shifts[start] * kept), rel=0.02)
    assert chances @ (shifts - mean) ** 2 == pytest.approx(
        (8 * DEGREE) ** 2 * (1 - kept**2), rel=0.08
    )


def test_with_next_to_no_shifts_it_gives_the_closed_form(side):
    calm = solve(
        replace(CATALOGUE.problem(Climate(12, 1, 10)), sigma=0.0, outer_radius=1200.0, substeps=1)
    )
    beat = (1000 - 15) / (CURVE.speed(CURVE.beat) * math.cos(CURVE.beat)) + 10
    assert calm.time_to_go(situation(0, 0, side, 1000)) == pytest.approx(beat, rel=0.01)
    reach = (1000 - 15) / CURVE.speed(90 * DEGREE)
    assert calm.time_to_go(situation(-90 * side, 0, side, 1000)) == pytest.approx(reach, rel=0.01)


def test_it_tacks_on_a_header_and_gybes_on_a_lift(policy, side):
    headed, lifted = -12 * side, 12 * side
    assert [policy.decide(situation(0, shift, side)).switch for shift in (headed, 0, lifted)] == [
        1,
        0,
        0,
    ]
    assert [policy.decide(situation(180, shift, side)).switch for shift in (headed, lifted)] == [
        0,
        1,
    ]


def test_the_gain_of_a_tack_grows_with_the_header(policy, side):
    gains = [policy.decide(situation(0, shift * side, side)).gain for shift in (10, 0, -10, -20)]
    assert gains == sorted(gains)
    assert gains[1] < 0 < gains[2]


def test_a_smaller_header_will_do_on_the_way_out_to_a_layline(policy, side):
    def least_header(bearing):
        return next(
            h
            for h in range(-20, 40)
            if policy.decide(situation(bearing * side, -h * side, side)).switch
        )

    assert least_header(25) < least_header(0) < least_header(-25)


def test_far_beyond_its_grids_it_still_sails_for_the_mark(policy, side):
    decision = policy.decide(situation(-80 * side, 45 * side, side, metres=50_000, mean=0.0))
    assert not decision.switch
    assert abs(np.angle(vector(decision.course + 80 * side * DEGREE, 1))) < 12 * DEGREE


def test_the_value_is_the_mean_of_its_own_monte_carlo_runs(policy):
    class Obedient:
        def prepare(self, histories):
            pass

        def decide(self, boats):
            each = zip(boats.to_mark, boats.tacks, boats.winds, strict=True)
            made = [
                policy.decide(Situation(to, 0.0, Tack(int(tack)), wind, 0.0))
                for to, tack, wind in each
            ]
            angles = boats.tacks * (boats.winds - [decision.course for decision in made]) % math.tau
            return np.array([decision.switch for decision in made]), angles

    winds = oscillating(8 * DEGREE, 120, 200, 900, seed=1)
    times = sail(Obedient(), Course(CURVE, 1000.0, 10.0, 15.0), winds).times
    values = [policy.time_to_go(situation(0, shift / DEGREE, 1, 1000)) for shift in winds.at(0)]
    assert times.mean() == pytest.approx(np.mean(values), rel=0.015)


def test_the_shipped_policy_is_what_the_solver_gives():
    fresh, shipped = solve(PROBLEM), load_policy(SHIPPED / CATALOGUE.file_name(CLIMATE))
    assert (shipped.planner, shipped.problem, fresh.residual < 0.01) == ("shifting", PROBLEM, True)
    np.testing.assert_allclose(shipped.value, fresh.value, atol=0.5)
    assert (shipped.switchgrid == fresh.switchgrid).mean() > 0.999
