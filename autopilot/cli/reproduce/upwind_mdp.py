"""`autopilot reproduce upwind-mdp`."""

import time
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import PATH, json_option, print_json, save_figures
from autopilot.cli.upwind import race_options

if TYPE_CHECKING:
    from policies.learning.learned import LearnedPolicy
    from policies.learning.race import Controller, Race

BASELINE = "mpc-continuous"
PAPER = {
    "mpc-discrete": (None, 92.9, 17.0, None),
    "mpc-continuous": (None, 90.25, 9.1, None),
    "ppo-discrete": (26.0, 85.2, 6.7, 80.3),
    "ars-discrete": (6.6, 85.4, 19.1, 75.9),
    "ppo-continuous": (20.6, 83.2, 10.5, 87.4),
    "sac-continuous": (17.7, 83.5, 6.1, 82.9),
}
"""The results in the paper's Tables I to III.

Each row is hours of training, mean minutes, their standard deviation, and wins in 100.
"""


@click.command("upwind-mdp")
@race_options
@click.option("--runs", type=click.IntRange(1, 50_000), default=1000, show_default=True)
@click.option("--seed", type=click.IntRange(0, 2**32 - 1), default=0, help="Of the winds.")
@click.option(
    "--learned-policy",
    "learned",
    type=PATH,
    multiple=True,
    help="Trained policies, instead of those that ship.",
)
@click.option("--figures", type=PATH, help="Draw tracks and learning curves in this folder.")
@json_option
def upwind_mdp(
    race: "Race",
    runs: int,
    seed: int,
    learned: tuple[Path, ...],
    figures: Path | None,
    as_json: bool,
) -> None:
    """The race of Suda and Nikovski (2022): MPC, learning and dynamic programming."""
    from policies.catalogue import SHIPPED
    from policies.files.learned_file import load_several
    from policies.learning.mpc import mpc_continuous, mpc_discrete
    from policies.learning.trial import sail
    from policies.racing.regatta import standing

    policies = load_several(learned or sorted((SHIPPED / "learned").glob("*.npz")))
    if strangers := [name for name, each in policies.items() if each.training.race != race.digest]:
        click.echo(f"Trained on another polar or race: {', '.join(strangers)}.", err=True)
    controllers: dict[str, Controller] = {
        "mpc-discrete": partial(mpc_discrete, race),
        BASELINE: partial(mpc_continuous, race),
        **{name: partial(each.network.steer, race) for name, each in policies.items()},
    }
    results = {name: sail(race, each, runs, seed) for name, each in controllers.items()}
    costs = {name: each.training.curve[-1].seconds for name, each in policies.items()}
    for name in ("dp-discrete", "dp"):
        solved, costs[name] = _solve(race, discrete=name != "dp")
        results[name] = sail(race, solved, runs, seed)

    tactics = {
        name: standing(each, results[BASELINE])._asdict() | {"training_s": costs.get(name)}
        for name, each in results.items()
    }
    if as_json:
        print_json({"races": runs, "tactics": tactics})
    else:
        _print_tables(tactics, runs)
    if figures:
        from policies.figures.suda_nikovski import draw_tracks

        save_figures([("tracks", draw_tracks(results, race.length))], figures)
        _draw_curves(policies, tactics, figures)


def _solve(race: "Race", discrete: bool) -> tuple["Controller", float]:
    from policies.solvers.upwind import solve

    click.echo(f"Solving the {'discrete' if discrete else 'continuous'} MDP", err=True)
    started = time.process_time()
    try:
        return solve(race, discrete), time.process_time() - started
    except ValueError as error:
        raise click.ClickException(
            f"This race cannot be solved: {error}. Try a longer --step or a shorter --leg-nm."
        ) from None


def _draw_curves(
    policies: dict[str, "LearnedPolicy"], tactics: dict[str, dict[str, Any]], folder: Path
) -> None:
    from policies.figures.suda_nikovski import draw_curves

    rivals = {name: each["mean_s"] for name, each in tactics.items() if name not in policies}
    save_figures([("learning", draw_curves([*policies.values()], rivals))], folder)


def _print_tables(tactics: dict[str, dict[str, Any]], runs: int) -> None:
    def cell(value: float | None, form: str, width: int) -> str:
        return ("" if value is None else form.format(value)).rjust(width)

    click.echo(f"{'':16}{'I: training':>19}{'II: minutes (sd)':>28}{'III: wins':>16}")
    heads = f"{'ours':>10}{'paper':>9}{'ours':>14}{'paper':>14}{'ours':>8}{'paper':>8}"
    click.echo(f"{f'{runs:,} winds':16}{heads}{'tacks':>7}{'faster':>9}")
    for name, ours in tactics.items():
        hours, mean, sd, wins = PAPER.get(name, (None,) * 4)
        rival = name != BASELINE
        row = (
            name.ljust(16),
            cell(ours["training_s"], "{:.0f} s", 10),
            cell(hours, "{:.1f} h", 9),
            f"{ours['mean_s'] / 60:.1f} ({ours['sd_s'] / 60:.1f})".rjust(14),
            cell(mean, f"{{:g}} ({sd})", 14),
            cell(100 * ours["wins"] if rival else None, "{:.1f}%", 8),
            cell(wins, "{:.1f}%", 8),
            cell(ours["tacks"], "{:.1f}", 7),
            cell(ours["gain_pct"] if rival else None, "{:+.1f}%", 9),
        )
        click.echo("".join(row).rstrip())
    click.echo(f"Wins and gains are against {BASELINE}. The paper's polar is not this one.")
