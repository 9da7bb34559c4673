import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.plain import iterate_turning
from policies import Situation, Tack
from policies.coastal.tracks import sail_turning
from policies.fits import fitted
from policies.solvers.lindberg import CASES, CURVE, NEW_WIND, OBSTACLE, TURN_RATE, his
from policies.solvers.turning import solve
from policies.steady import one_tack, tangent
from policies.units import DEGREE, vector
from tests.coasts import line


def sailed(name, **changes):
    case = CASES[name]
    return sail_turning(solve(replace(case.problem(), **changes)), case.start, case.heading)


def test_the_one_tack_optimum_is_his():
    upwind, downwind = one_tack(CURVE, 150 + 0j), one_tack(CURVE, -150 + 0j)
    assert (upwind.first, upwind.second) == pytest.approx((-45 * DEGREE, 45 * DEGREE), abs=0.01)
    assert upwind.corner == pytest.approx(75 - 75j, abs=0.5)
    assert (upwind.seconds, downwind.seconds) == pytest.approx((59.9, 41.0), abs=0.1)
    assert one_tack(CURVE, 150j) == pytest.approx((150 / 4.75, math.pi / 2, math.pi / 2, 150j))


def test_the_tangent_course_gains_more_than_those_beside_it(side):
    direction = side * 20 * DEGREE
    best = tangent(CURVE, direction)
    gains = [CURVE.speed(best + by) * math.cos(best + by - direction) for by in (0, -0.05, 0.05)]
    assert side * best > 45 * DEGREE
    assert gains[0] > max(gains[1:])


@pytest.mark.parametrize("fit", ["linear", "spline", "cosine"])
def test_each_fit_goes_through_the_points_and_never_astern(fit):
    curve = fitted(CURVE, fit)
    assert [curve.speed(angle) for angle in CURVE.angles] == pytest.approx(CURVE.speeds, abs=0.15)
    assert curve.speeds.min() == 0


def test_his_upwind_and_downwind_times():
    assert 60 <= sailed("upwind").seconds <= 62
    assert sailed("downwind").seconds == pytest.approx(41, abs=0.5)


def test_a_tack_costs_its_loss():
    case = CASES["upwind"]
    free, costly = (
        solve(replace(case.problem(), tack_loss=loss)).value_at(case.start, 45 * DEGREE)
        for loss in (0, 5)
    )
    assert 4 < costly - free < 8


@pytest.mark.parametrize("name", ["obstacle", "current"])
def test_it_rounds_the_obstacle_within_its_turning_circle(name):
    track = sailed(name)
    assert track.arrived
    assert not line(*track.places).intersects(OBSTACLE)
    assert 14 < track.seconds < 18


def test_it_marks_where_a_collision_cannot_be_avoided():
    policy = solve(CASES["obstacle"].problem())
    close, far = (policy.problem.sheet.locate(his(x, 0))[:2] for x in (42.5, 56.5))
    toward, away = policy.problem.headings // 2, 0
    assert policy.doomed[toward][close]
    assert not policy.doomed[away][close]
    assert not policy.doomed[toward][far]
    assert not policy.covers(Situation(-his(42.5, 0), math.pi, Tack.PORT, 0, 0))


def test_it_agrees_with_plain_value_iteration():
    case = CASES["downwind"]
    policy = solve(case.problem())
    plain = replace(policy, value=iterate_turning(policy.problem).value)
    ours, theirs = (each.value_at(case.start, case.heading) for each in (policy, plain))
    assert ours == pytest.approx(theirs, rel=0.05)


def test_a_warm_start_ends_where_a_cold_one_does():
    case = CASES["upwind"]
    shifted = case.problem(wind=NEW_WIND)
    cold, warm = solve(shifted), solve(shifted, solve(case.problem()))
    assert np.abs(cold.value - warm.value)[cold.value < 200].max() < 0.5


def test_a_turn_through_the_wind_is_given_as_a_tack(side):
    policy, heading = solve(CASES["upwind"].problem()), -side * 45 * DEGREE
    past, short = (
        policy.decide(Situation(vector(side * degrees * DEGREE, 80), heading, Tack(side), 0, 0))
        for degrees in (70, -45)
    )
    assert (past.switch, past.turn_rate) == (True, side * TURN_RATE)
    assert not short.switch
