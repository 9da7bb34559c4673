"""`autopilot reproduce turning`."""

import time
from pathlib import Path
from typing import Any

import click

from autopilot.cli.output import PATH, json_option, print_json, print_rows, save_figures


@click.command()
@click.option(
    "--fit",
    type=click.Choice(["linear", "spline", "cosine"]),
    default="linear",
    show_default=True,
    help="How the polar is drawn through its points.",
)
@click.option("--figures", type=PATH, help="Draw the cases in this folder.")
@json_option
def turning(fit: Any, figures: Path | None, as_json: bool) -> None:
    """The cases of Lindberg (2004): upwind, downwind, an obstacle and a current."""
    from policies.coastal.tracks import sail_turning
    from policies.fits import fitted
    from policies.solvers.lindberg import CASES, CURVE, NEW_WIND
    from policies.solvers.turning import solve
    from policies.steady import one_tack

    curve, upwind, downwind = fitted(CURVE, fit), CASES["upwind"], CASES["downwind"]
    policies = {name: solve(case.problem(curve)) for name, case in CASES.items()}
    tracks = {
        name: sail_turning(policies[name], case.start, case.heading) for name, case in CASES.items()
    }
    results = {f"{name}_s": track.seconds for name, track in tracks.items()}
    results["upwind_one_tack_s"] = one_tack(curve, -upwind.start).seconds
    results["downwind_one_tack_s"] = one_tack(curve, -downwind.start).seconds
    results["downwind_straight_s"] = abs(downwind.start) / curve.speed(downwind.heading)
    for key, warm in (("solve_s", None), ("warm_solve_s", policies["upwind"])):
        started = time.perf_counter()
        solve(upwind.problem(curve, NEW_WIND), warm)
        results[key] = time.perf_counter() - started

    if figures:
        from policies.figures.lindberg import draw_figures

        save_figures(draw_figures(policies, tracks), figures)
    if as_json:
        print_json(results)
        return
    rows = {
        "Upwind": "{upwind_s:.1f} s; {upwind_one_tack_s:.1f} s if turning took no time",
        "Downwind": "{downwind_s:.1f} s; {downwind_one_tack_s:.1f} s if turning took no time,"
        " and {downwind_straight_s:.1f} s straight",
        "Obstacle": "{obstacle_s:.1f} s, and {current_s:.1f} s in the current",
        "Solving": "{solve_s:.3f} s after a wind shift, or {warm_solve_s:.3f} s from a warm start",
    }
    print_rows({label: text.format_map(results) for label, text in rows.items()})
