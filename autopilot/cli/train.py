"""`autopilot train`."""

from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import click

from autopilot.cli.output import PATH, json_option, print_json, print_rows
from autopilot.cli.upwind import race_options
from autopilot.readout.phrases import duration

if TYPE_CHECKING:
    from policies.learning.race import Race

USUAL_STEPS = {"ppo": 10_000_000, "sac": 500_000, "ars": 10_000_000}
"""The default number of steps for each algorithm, which takes about five minutes."""
EXTRA = ("gymnasium", "torch", "stable_baselines3", "sb3_contrib")


@click.command()
@click.argument("algorithm", type=click.Choice(list(USUAL_STEPS), case_sensitive=False))
@click.argument("folder", type=PATH)
@race_options
@click.option(
    "--mdp",
    type=click.Choice(["continuous", "discrete"]),
    default="continuous",
    show_default=True,
    help="Choose the turn, or choose the tack.",
)
@click.option("--steps", type=click.IntRange(1), help="[default: about five minutes' worth]")
@click.option("--seed", type=click.IntRange(0, 2**32 - 1), default=0)
@click.option("--resume", is_flag=True, help="Go on from the folder's checkpoint.")
@json_option
def train(
    algorithm: str,
    folder: Path,
    race: "Race",
    mdp: str,
    steps: int | None,
    seed: int,
    resume: bool,
    as_json: bool,
) -> None:
    """Learn the upwind race, and keep the policy and its checkpoint in FOLDER."""
    if algorithm == "sac" and mdp == "discrete":
        raise click.UsageError("SAC needs --mdp continuous.")
    if missing := [name for name in EXTRA if find_spec(name) is None]:
        raise click.ClickException(
            f"Training needs {', '.join(missing)}. In the project's folder, run `make learning`,"
            " or in your own environment `pip install '.[learning]'`."
        )
    from rich.console import Console
    from rich.progress import Progress

    from policies.learning import training

    lesson = training.Lesson(
        race, algorithm, mdp == "discrete", steps or USUAL_STEPS[algorithm], seed
    )
    with Progress(console=Console(stderr=True)) as bar:
        task = bar.add_task("Training", total=lesson.steps)
        policy = training.train(
            lesson,
            folder,
            resume,
            lambda now: bar.update(
                task, completed=now.steps, description=f"Training: {now.mean_s / 60:5.1f} min"
            ),
        )
    last, rival, path = policy.training.curve[-1], lesson.rival_time, folder / training.POLICY
    if as_json:
        result = {"steps": last.steps, "training_s": last.seconds, "mean_s": last.mean_s}
        print_json(result | {"mpc_mean_s": rival, "policy": str(path)})
        return
    rows = {
        "Trained": f"{policy.name}, {last.steps:,} steps in {duration(last.seconds)}",
        "Race": f"{last.mean_s / 60:.1f} min, where mpc-{mdp} takes {rival / 60:.1f}",
        "Policy": str(path),
    }
    print_rows(rows)
