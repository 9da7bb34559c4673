"""Times the chart and turning solvers against plain value iteration, and checks them in open water.

python -m benchmarks.coastal POLAR [--coast GEOJSON]

The coast should have Elba in it.
"""

import resource
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

import click
import numpy as np

from benchmarks.plain import iterate_chart, iterate_turning
from policies import Polar, Situation, Tack, read_polar
from policies.catalogue import WIND_WANDER, Catalogue, Climate
from policies.coastal.problem import ChartProblem, Wardrobe
from policies.coastal.shifts import WindModel
from policies.coastal.survey import Weather, survey
from policies.coastal.waters import Coast, Waters
from policies.files.geojson import read_areas
from policies.geodesy import Position
from policies.solvers import chart, library, lindberg, turning
from policies.steady import one_tack
from policies.units import DEGREE, KNOT, NAUTICAL_MILE, vector

KNOTS = 10
"""The wind blows at this speed."""
TACK_S = 12.0
"""A tack loses this much time."""
GYBE_S = 7.0
"""A gybe loses this much time."""
RADIUS_M = 30.0
"""The arrival circle has this radius."""
MARK = Position(43.0, 10.35)
ROUND_ELBA = Position(42.6, 10.2)
"""From this start, Elba lies in the way to the mark."""

T = TypeVar("T")


def timed(work: Callable[[], T], repeats: int = 1) -> tuple[T, float]:
    """Returns the work's result, and the median of the processor time that it took."""
    times = []
    for _ in range(repeats):
        started = time.process_time()
        result = work()
        times.append(time.process_time() - started)
    return result, sorted(times)[repeats // 2]


def leg(polar: Polar, waters: Waters, model: WindModel, cell: float | None = None) -> ChartProblem:
    weather = Weather(KNOTS * KNOT + 0j, model)
    return survey(waters, weather, Wardrobe.of([polar], TACK_S, GYBE_S), RADIUS_M, cell)


def open_water(polar: Polar) -> None:
    """Prints the chart solver's errors against the open-water solvers.

    Each is the worst over both tacks, on legs of 2 nm at every 30 degrees to the wind.
    """
    catalogue, curve = Catalogue(polar, TACK_S, GYBE_S, RADIUS_M), polar.curve(KNOTS * KNOT)
    wandering, shifting = (catalogue.problem(Climate(KNOTS, *each)) for each in ((), (8, 180)))
    rivals = {
        "steady": (WindModel(), replace(wandering, sigma=0.0)),
        "wandering": (WindModel(WIND_WANDER), wandering),
        "oscillating": (WindModel.oscillating(8 * DEGREE, 180), replace(shifting, sigma=0.0)),
    }
    ways = [vector(degrees * DEGREE, 2 * NAUTICAL_MILE) for degrees in range(0, 181, 30)]
    for name, (model, problem) in rivals.items():
        rival, errors, exact = library.solve(problem), [], []
        for way in ways:
            ours = chart.solve(leg(polar, Waters(Coast(), MARK.moved(-way), MARK), model))
            starts = [Situation(way, 0.0, tack, 0.0, 0.0) for tack in Tack]
            errors += [ours.time_to_go(at) / rival.time_to_go(at) - 1 for at in starts]
            best = one_tack(curve, way * (1 - RADIUS_M / abs(way)))
            loss = 0 if best.first * best.second >= 0 else TACK_S if way.real > 0 else GYBE_S
            exact.append(min(map(ours.time_to_go, starts)) / (best.seconds + loss) - 1)
        print(f"{name}: {max(errors, key=abs):+.2%} against the {rival.planner} solver")
        if not model.sigma:
            print(f"{name}: {max(exact, key=abs):+.2%} against one tack and its loss")


def chart_speed(polar: Polar, coast: Path, yardstick: bool) -> None:
    model = WindModel.oscillating(4 * DEGREE, 900)
    waters = Waters(Coast([read_areas(coast)], clearance=50.0), ROUND_ELBA, MARK)
    small = leg(polar, Waters(Coast(), MARK.moved(-200), MARK), model, 20.0)
    chart.solve(small), iterate_chart(small)

    problem, surveying = timed(lambda: leg(polar, waters, model))
    policy, ours = timed(lambda: chart.solve(problem))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"chart, {abs(waters.start) / NAUTICAL_MILE:.0f} nm, {policy.value.size:,} states:")
    print(f"  {surveying:.1f} s to survey and {ours:.1f} s to solve, in {megabytes:.0f} MB")
    if not yardstick:
        return
    (value, passes), plain = timed(lambda: iterate_chart(problem))
    start = problem.sheet.locate(waters.start)[:2]
    apart = np.abs(value[start] / policy.value[start] - 1).max()
    print(f"  plain: {plain:.0f} s in {passes} passes, {plain / ours:.0f} times as long")
    print(f"  the two differ by {apart:.2%} at the start")


def turning_speed() -> None:
    for name, case in lindberg.CASES.items():
        problem = case.problem()
        turning.solve(problem), iterate_turning(problem)
        policy, ours = timed(partial(turning.solve, problem), 9)
        (value, passes), plain = timed(partial(iterate_turning, problem), 3)
        times = (
            each.value_at(case.start, case.heading)
            for each in (policy, replace(policy, value=value))
        )
        print(
            f"turning, {name}: {ours:.3f} s in {policy.passes} passes; plain {plain:.2f} s in"
            f" {passes}, {plain / ours:.0f} times as long;",
            "{:.1f} s to go against {:.1f}".format(*times),
        )


@click.command()
@click.argument("polar_file", type=Path)
@click.option("--coast", type=Path)
@click.option("--yardstick/--no-yardstick", default=True, help="On that coast it takes minutes.")
def main(polar_file: Path, coast: Path | None, yardstick: bool) -> None:
    polar = read_polar(polar_file)
    turning_speed()
    if coast:
        chart_speed(polar, coast, yardstick)
    open_water(polar)


if __name__ == "__main__":
    main()
