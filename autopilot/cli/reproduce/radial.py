"""`autopilot reproduce radial`."""

import re
import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import PATH, Number, json_option, print_json, save_figures

if TYPE_CHECKING:
    from policies.polar import Polar
    from policies.radial import RadialPolicy
    from policies.solvers.reference import Reference

FEWEST_CELLS = 16
"""`--grid` takes at least this many rings, and this many angles."""
MOST_CELLS = 6400
"""`--grid` takes at most this many rings, and this many angles."""
ONE_PASS = "one-pass"
_SAMPLE_POINTS = ((1.0, 0.0), (1.0, 1.5708), (1.0, 3.1416))


def _grid(_: click.Context, __: click.Parameter, text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,5})[xX](\d{1,5})", text)
    if not match or not all(FEWEST_CELLS <= int(size) <= MOST_CELLS for size in match.groups()):
        sizes = f"each from {FEWEST_CELLS} to {MOST_CELLS}"
        raise click.BadParameter(f"give rings and angles, {sizes}, like 800x800.")
    return int(match[1]), int(match[2])


def _points(
    context: click.Context, option: click.Parameter, texts: tuple[str, ...]
) -> list[tuple[float, float]]:
    points = []
    for text in texts:
        if text.count(",") != 1:
            raise click.BadParameter("give a range and an angle in radians, like 1.5,0.3.")
        r, theta = text.split(",")
        points.append((Number(0, 2)(r, option, context), Number(-100, 100)(theta, option, context)))
    return points or list(_SAMPLE_POINTS)


@click.command()
@click.option("--polar", "polar_file", type=PATH, required=True)
@click.option("--sigma", type=Number(0, 1), default=0.05, show_default=True, help="Wind diffusion.")
@click.option("--drift", type=Number(-1, 1), default=0.0, help="Wind drift, counter-clockwise.")
@click.option("--grid", default="1600x1600", show_default=True, callback=_grid, metavar="NRxNTHETA")
@click.option("--at", "points", multiple=True, callback=_points, metavar="R,THETA")
@click.option(
    "--scheme",
    type=click.Choice([ONE_PASS, "row-wise", "gauss-seidel", "jacobi"]),
    default=ONE_PASS,
    show_default=True,
    help="The first is what boats use. The rest are the paper's, and far slower.",
)
@click.option("--still-switch", is_flag=True, help="The wind stands still during a switch.")
@click.option("--figures", type=PATH, help="Also draw the paper's Figures 2 to 6 in this folder.")
@json_option
def radial(
    polar_file: Path,
    sigma: float,
    drift: float,
    grid: tuple[int, int],
    points: list[tuple[float, float]],
    scheme: str,
    still_switch: bool,
    figures: Path | None,
    as_json: bool,
) -> None:
    """Miles and Vladimirsky (2021), in the paper's units and angles."""
    from policies.files.errors import InputError
    from policies.files.polar import read_polar
    from policies.interface import Tack

    polar = read_polar(polar_file)
    try:
        _solve(polar, (0.0, 0.0), (20, 20), scheme, still_switch)  # Compiles the kernels.
        started = time.perf_counter()
        solution, effort = _solve(polar, (sigma, drift), grid, scheme, still_switch)
        seconds = time.perf_counter() - started
    except ValueError as error:
        raise InputError(polar_file, f"{error}. Try a finer --grid or another polar.") from None
    values = [[solution.value_at(*point, tack) for tack in Tack] for point in points]
    if figures:
        from policies.figures.miles_vladimirsky import draw_figures

        save_figures(((f"figure-{n}", figure) for n, figure in draw_figures(polar)), figures)
    if as_json:
        print_json({"solve_s": seconds, "values": values, **effort})
        return
    [(measure, size)] = effort.items()
    click.echo(f"Solved {grid[0]} x {grid[1]} in {seconds:.2f} s; {measure} {size:.3g}")
    click.echo(f"{'r':>7}{'theta':>9}{'tack 1':>10}{'tack 2':>10}")
    for (r, theta), (starboard, port) in zip(points, values, strict=True):
        click.echo(f"{r:7.3f}{theta:9.4f}{starboard:10.3f}{port:10.3f}")


def _solve(
    polar: "Polar",
    wind: tuple[float, float],
    grid: tuple[int, int],
    scheme: Any,
    still_switch: bool,
) -> tuple["RadialPolicy | Reference", dict[str, float]]:
    from policies.solvers.paper import paper_problem
    from policies.solvers.radial import solve
    from policies.solvers.reference import iterate

    problem = paper_problem(polar, *wind, *grid)
    if scheme == ONE_PASS:
        policy = solve(problem, still_switch=still_switch)
        return policy, {"residual": policy.residual}
    reference = iterate(problem, grid[0], scheme, still_switch)
    return reference, {"iterations": reference.iterations}
