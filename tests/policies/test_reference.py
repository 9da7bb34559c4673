import csv

import numpy as np
import pytest

from policies import Tack, read_polar
from policies.figures.miles_vladimirsky import draw_figures
from policies.solvers.paper import paper_problem, sample_track
from policies.solvers.radial import solve
from policies.solvers.reference import iterate
from tests.sailing import DEMO_POLAR

POINTS = [(r, theta, tack) for r in (0.8, 1.6) for theta in (0.0, 1.0, 3.0, 5.0) for tack in Tack]


def problem(cells, drift=0.1):
    return paper_problem(DEMO_POLAR, 0.05, drift, cells, cells)


def values(solution):
    return np.array([solution.value_at(*point) for point in POINTS])


def test_the_three_schemes_agree_and_each_needs_fewer_iterations_than_the_last():
    jacobi, seidel, row_wise = (
        iterate(problem(100), 100, s) for s in ("jacobi", "gauss-seidel", "row-wise")
    )
    assert values(jacobi) == pytest.approx(values(seidel), abs=1e-5)
    assert values(row_wise) == pytest.approx(values(seidel), rel=0.03)
    assert jacobi.iterations > 2 * seidel.iterations > 6 * row_wise.iterations


@pytest.mark.parametrize("still_switch", [False, True])
def test_one_pass_agrees_with_the_plain_scheme_under_either_switch_operator(still_switch):
    plain = values(iterate(problem(400), 400, "row-wise", still_switch))
    assert values(solve(problem(800), still_switch=still_switch)) == pytest.approx(plain, rel=0.015)


def test_the_switch_operator_matters_in_a_drifting_wind():
    evolving, still = (solve(problem(400, 0.15), still_switch=each) for each in (False, True))
    assert (evolving.switchgrid != still.switchgrid).mean() > 0.02


def test_trying_only_the_controls_that_won_nearby_loses_next_to_nothing():
    assert values(solve(problem(800))) == pytest.approx(
        values(solve(problem(800), exhaustive=True)), rel=1e-3
    )


def test_sample_tracks_take_the_time_that_the_value_expects():
    policy = solve(problem(800, 0.05))
    times = [sample_track(policy, 1.0, 0.2, Tack.PORT, seed, dt=0.05).time for seed in range(150)]
    assert np.mean(times) == pytest.approx(policy.value_at(1.0, 0.2, Tack.PORT), rel=0.02)


def test_the_papers_figures_are_all_drawn():
    figures = dict(draw_figures(DEMO_POLAR, cells=100, iterated=(20, 40)))
    assert {number: len(figure.axes) for number, figure in figures.items()} == {
        2: 1,
        3: 3,
        4: 3,
        5: 3,
        6: 3,
    }


@pytest.mark.long
def test_row_wise_is_within_a_thousandth_of_the_reference_values(outside_data):
    polar = read_polar(outside_data / "polars/sun-odyssey-40.pol")
    solution = iterate(paper_problem(polar, 0.05, 0.05, 1600, 1600), 1600, "row-wise")
    with (outside_data / "reference/radial-values.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["sigma"] == row["drift"] == "0.05"]
    ours = [
        solution.value_at(float(row["r"]), float(row["theta"]), Tack(3 - 2 * int(row["tack"])))
        for row in rows
    ]
    assert (len(rows) > 20, ours) == (
        True,
        pytest.approx([float(row["value"]) for row in rows], rel=1e-3),
    )
