"""`autopilot race`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from autopilot.cli.output import PATH, Number, json_option, print_json

if TYPE_CHECKING:
    from policies.learning.learned import LearnedPolicy
    from policies.outlook import Outlook
    from policies.polar import Polar
    from policies.racing.fleet import Course, Results
    from policies.racing.regatta import Standing
    from policies.racing.winds import Winds

WIND_FOR_PASSAGES = 1.5
"""A modelled wind is made to last this many passages."""
TACTICS = ("layline", "headers", "radial", "policy", "policy-untold")


@click.command()
@click.option("--polar", "polar_file", type=PATH, required=True)
@click.option("--tws", type=Number(1, 60), required=True, help="True wind speed, in knots.")
@click.option("--leg-nm", type=Number(0.05, 20), default=2.0, show_default=True)
@click.option(
    "--tack-loss", type=Number(0.5, 300), default=12.0, show_default=True, help="Seconds."
)
@click.option("--shift-sd", type=Number(0, 30), help="Of a modelled wind, in degrees.")
@click.option(
    "--shift-time", type=Number(10, 3600), default=180.0, show_default=True, help="Seconds."
)
@click.option("--runs", type=click.IntRange(1, 50_000), default=500, show_default=True)
@click.option("--seed", type=click.IntRange(0), default=0)
@click.option("--wind-trace", type=PATH, help="A recorded day, as CSV: t_s, twd_deg.")
@click.option(
    "--learned-policy",
    "learned",
    type=PATH,
    multiple=True,
    help="A trained policy to enter as well.",
)
@click.option("--downwind", is_flag=True, help="Race a run. --tack-loss is then that of a gybe.")
@click.option(
    "--tactics",
    metavar="NAME,...",
    help=f"Enter only these of {', '.join(TACTICS)}. The first is always entered.",
)
@click.option("--plot", "picture", type=PATH, help="Draw the results and some tracks in this file.")
@json_option
def race(
    polar_file: Path,
    tws: float,
    leg_nm: float,
    tack_loss: float,
    shift_sd: float | None,
    shift_time: float,
    runs: int,
    seed: int,
    wind_trace: Path | None,
    learned: tuple[Path, ...],
    picture: Path | None,
    as_json: bool,
    downwind: bool = False,
    tactics: str | None = None,
) -> None:
    """Race tactics up a beat, or down a run, on the same winds."""
    from policies.files.errors import InputError
    from policies.files.learned_file import load_several
    from policies.files.polar import read_polar
    from policies.outlook import Outlook
    from policies.racing.fleet import Course
    from policies.racing.regatta import standing
    from policies.racing.winds import oscillating
    from policies.units import DEGREE, KNOT, NAUTICAL_MILE

    if (shift_sd is None) == (wind_trace is None):
        raise click.UsageError("Give either --shift-sd or --wind-trace.")
    names = _entered(tactics, modelled=wind_trace is None)
    polar, told = read_polar(polar_file), None
    course = Course(polar.curve(tws * KNOT), leg_nm * NAUTICAL_MILE, tack_loss, downwind=downwind)
    if course.curve.slowest_vmg < 0.1:
        raise InputError(polar_file, f"this boat hardly sails in {tws:g} knots. Try another --tws.")
    if wind_trace:
        winds = _recorded(wind_trace)
    else:
        told = Outlook(0.0, 0.0, (shift_sd or 0.0) * DEGREE, shift_time, told=True)
        winds = oscillating(
            told.shift_sd, shift_time, runs, WIND_FOR_PASSAGES * course.steady_time, seed
        )
    entrants = load_several(learned)
    try:
        results = _sail(polar, course, winds, told, names, entrants)
    except ValueError as error:
        raise InputError(
            polar_file, f"the race cannot be sailed: {error}. Check the polar."
        ) from None
    standings = {
        name: standing(each, results["layline"], winds.groups) for name, each in results.items()
    }
    if as_json:
        print_json(
            {
                "races": len(winds),
                "tactics": {name: each._asdict() for name, each in standings.items()},
            }
        )
    else:
        _print_table(standings, len(winds))
    if picture:
        from policies.figures.canvas import save
        from policies.figures.race import draw_race

        save(draw_race(standings, results, course), picture)


def _entered(tactics: str | None, modelled: bool) -> list[str]:
    offered = TACTICS if modelled else TACTICS[:-1]
    named = offered if tactics is None else [name.strip() for name in tactics.split(",")]
    if unknown := [name for name in named if name not in offered]:
        problem = f"{unknown[0]!r} is not one of {', '.join(offered)}"
        raise click.BadParameter(problem, param_hint="--tactics")
    return [name for name in offered if name == "layline" or name in named]


def _recorded(path: Path) -> "Winds":
    from policies.files.errors import InputError
    from policies.files.wind_trace import read_wind_trace
    from policies.racing.winds import HISTORY_S, TRACE_LEFT_S, recorded

    trace, least = read_wind_trace(path), HISTORY_S + TRACE_LEFT_S
    if (length := trace.times[-1] - trace.times[0]) < least:
        raise InputError(
            path, f"it lasts {length:.0f} s, and a race needs {least:.0f}. Give a longer one."
        )
    return recorded(trace)


def _sail(
    polar: "Polar",
    course: "Course",
    winds: "Winds",
    told: "Outlook | None",
    names: list[str],
    learned: dict[str, "LearnedPolicy"],
) -> dict[str, "Results"]:
    from rich.console import Console
    from rich.progress import track

    from autopilot.hosts.racer import Racer, race_catalogue
    from autopilot.hosts.supply import supplier
    from policies.outlook import Caution
    from policies.racing.fleet import Tactic
    from policies.racing.regatta import hold
    from policies.racing.rivals import Laylines, tuned_headers

    catalogue = race_catalogue(polar, course)
    entry = catalogue, course.curve, supplier(catalogue)
    tactics: dict[str, Tactic] = {
        "layline": Laylines(course),
        "radial": Racer(*entry),
        "policy": (own := Racer(*entry, told=told) if told else Racer(*entry, Caution())),
        "policy-untold": Racer(*entry, Caution()),
    }
    if "headers" in names:
        tactics["headers"] = tuned_headers(course, winds, mean_is_known=told is not None)
    tactics = {name: tactics[name] for name in names}
    tactics |= {name: replace(own, learned=each) for name, each in learned.items()}
    sailing = hold(tactics, course, winds)
    return dict(
        track(sailing, "Racing", len(tactics), console=Console(stderr=True), auto_refresh=False)
    )


def _print_table(standings: dict[str, "Standing"], races: int) -> None:
    click.echo(f"{f'{races:,} races':<16}  mean s   sd s  tacks  wins  faster (95% interval)")
    for name, each in standings.items():
        interval = "" if each.gain_ci95_pct is None else f" ± {each.gain_ci95_pct:.2f}"
        against = "" if name == "layline" else f"{each.wins:6.0%}  {each.gain_pct:+.2f}%{interval}"
        click.echo(f"{name:<16}{each.mean_s:8.1f}{each.sd_s:7.1f}{each.tacks:7.1f}{against}")
