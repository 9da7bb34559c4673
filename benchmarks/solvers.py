"""Times the solvers against the plain reference scheme, and checks their accuracy.

python -m benchmarks.solvers POLAR [--values CSV] [--peer PROGRAM] [--races N]

PROGRAM is any other solver, built for `PAPER` and `CELLS`. It runs in a copy of its folder.
"""

import csv
import shutil
import subprocess
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from autopilot.hosts.racer import Racer, race_catalogue
from autopilot.hosts.supply import supplier
from policies import Polar, Tack, read_polar
from policies.catalogue import Catalogue, Climate
from policies.outlook import Outlook
from policies.racing.fleet import Course
from policies.racing.regatta import hold
from policies.racing.winds import oscillating
from policies.solvers import radial
from policies.solvers.library import solve
from policies.solvers.paper import paper_problem
from policies.solvers.reference import iterate
from policies.units import DEGREE, KNOT, NAUTICAL_MILE

PAPER = (0.05, 0.05)
"""The paper's problem is timed with this sigma and this drift."""
CELLS = 1600
"""The grid has this many cells along each axis."""


def timed(work: Callable[[], object], repeats: int = 1) -> float:
    """Returns the median of the wall-clock times that the work takes."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return sorted(times)[repeats // 2]


def shifting(polar: Polar) -> None:
    catalogue = Catalogue(polar, tack_loss=12.0, gybe_loss=7.0, target_radius=15.0)
    seconds = timed(partial(solve, catalogue.problem(Climate(10, 8, 180))), 5)
    print(f"a shifting policy: {seconds:.3f} s")


def speed(polar: Polar, peer: Path | None) -> None:
    problem = paper_problem(polar, *PAPER, CELLS, CELLS)
    iterate(paper_problem(polar, *PAPER, 20, 20), 20, "row-wise")
    ours = timed(partial(radial.solve, problem), 9)
    print(f"one pass, {CELLS} x {CELLS}: {ours:.3f} s")
    plain = timed(partial(iterate, problem, CELLS, "row-wise"))
    print(f"row-wise reference: {plain:.1f} s, {plain / ours:.0f} times as long")
    if peer:
        with TemporaryDirectory() as folder:
            shutil.copytree(peer.parent, folder, dirs_exist_ok=True)
            run = partial(
                subprocess.run, [f"./{peer.name}"], cwd=folder, capture_output=True, check=True
            )
            theirs = timed(run)
        print(f"peer: {theirs:.1f} s, {theirs / ours:.0f} times as long")
    for cells in (800, CELLS, 3200, 5060):
        seconds = timed(partial(radial.solve, paper_problem(polar, *PAPER, cells, cells)), 3)
        print(f"{cells} x {cells}: {seconds:.2f} s, {seconds / cells**2 * 1e9:.0f} ns a cell")


def accuracy(polar: Polar, values: Path) -> None:
    cases = defaultdict(list)
    with values.open() as file:
        for row in csv.DictReader(file):
            point = float(row["r"]), float(row["theta"]), Tack(3 - 2 * int(row["tack"]))
            cases[float(row["sigma"]), float(row["drift"])].append((point, float(row["value"])))
    for case, samples in cases.items():
        problem = paper_problem(polar, *case, CELLS, CELLS)
        ours, plain = (
            max(abs(solution.value_at(*point) / value - 1) for point, value in samples)
            for solution in (radial.solve(problem), iterate(problem, CELLS, "row-wise"))
        )
        print(f"sigma, drift {case}: worst error {ours:.3%} in one pass, {plain:.3%} row-wise")


def refinement(polar: Polar, races: int) -> None:
    course = Course(polar.curve(10 * KNOT), 2 * NAUTICAL_MILE, tack_loss=12.0)
    told = Outlook(0.0, 0.0, 8 * DEGREE, 180.0, told=True)
    winds = oscillating(told.shift_sd, told.shift_time, races, 2400.0, seed=0)
    grids = {name: race_catalogue(polar, course, by) for name, by in (("usual", 1), ("halved", 2))}
    tactics = {
        name: Racer(each, course.curve, supplier(each), told=told) for name, each in grids.items()
    }
    usual, halved = (results.times.mean() for _, results in hold(tactics, course, winds))
    print(f"halving the shifting grid: {usual:.1f} s to {halved:.1f} s, {halved / usual - 1:+.2%}")


@click.command()
@click.argument("polar_file", type=Path)
@click.option("--values", type=Path, help="Reference values: sigma, drift, r, theta, tack, value.")
@click.option("--peer", type=Path)
@click.option("--races", default=1000)
def main(polar_file: Path, values: Path | None, peer: Path | None, races: int) -> None:
    polar = read_polar(polar_file)
    shifting(polar)
    speed(polar, peer)
    if values:
        accuracy(polar, values)
    refinement(polar, races)


if __name__ == "__main__":
    main()
