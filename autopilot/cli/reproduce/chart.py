"""`autopilot reproduce chart`."""

from functools import cache
from pathlib import Path
from typing import Any

import click

from autopilot.cli.output import PATH, json_option, print_json, save_figures


@click.command()
@click.option("--polar", "polar_file", type=PATH, help="The demo boat's, unless it is given.")
@click.option("--coast", type=PATH, help="GeoJSON with Elba in it, for the third test.")
@click.option("--figures", type=PATH, help="Draw the tests in this folder.")
@json_option
def chart(polar_file: Path | None, coast: Path | None, figures: Path | None, as_json: bool) -> None:
    """The three tests of Festa and Ferretti (2017)."""
    from policies.catalogue import SHIPPED
    from policies.coastal.chart import ChartPolicy
    from policies.coastal.tracks import best_start
    from policies.coastal.waters import UnsailableError
    from policies.figures.festa_ferretti import draw_elba, draw_races
    from policies.files.errors import InputError
    from policies.files.geojson import read_areas
    from policies.files.polar import read_polar
    from policies.solvers import festa_ferretti as paper
    from policies.solvers.chart import solve

    polar, results = read_polar(polar_file or SHIPPED / "demo.pol"), dict[str, Any]()

    @cache
    def solved(sigma: float, drift: float) -> ChartPolicy:
        return solve(paper.race_problem(polar, sigma, drift))

    if coast:
        try:
            waters, problem = paper.elba_problem(polar, read_areas(coast))
        except UnsailableError as error:
            raise InputError(coast, str(error)) from None
        if waters.land.is_empty:
            raise InputError(coast, "Elba is not in it. Give a coast of the Tuscan Archipelago.")
        policy = solve(problem)
        results["elba_s"] = policy.time_to_go(best_start(policy, waters.start))
        if figures:
            save_figures([("test-3", draw_elba(policy, waters))], figures)
    elif figures:
        click.echo("The third test is left out: it needs --coast.", err=True)
    results["tests"] = [
        {
            "sigma": sigma,
            "time": solved(sigma, 0).time_to_go(best_start(solved(sigma, 0), -paper.LEG + 0j)),
            "triangle_width": paper.triangle_width(solved(sigma, 0)),
        }
        for sigma in paper.SIGMAS
    ]
    if figures:
        save_figures(draw_races(solved), figures)
    if as_json:
        print_json(results)
        return
    click.echo(f"{'sigma':>6}{'time':>8}  width of the tacking triangle, {paper.TRIANGLE_AT} out")
    for row in results["tests"]:
        click.echo("{sigma:6.2f}{time:8.2f}  {triangle_width:.2f}".format_map(row))
    if coast:
        click.echo(f"Round Elba: {results['elba_s'] / 3600:.2f} hours")
