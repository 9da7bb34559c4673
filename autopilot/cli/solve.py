"""`autopilot solve`."""

import sys
from pathlib import Path

import click

from autopilot.cli.output import PATH, Number, json_option, print_json
from autopilot.cli.startup import importing


@click.command()
@click.argument("boat_file", type=PATH)
@click.option("--into", type=PATH, help="A folder to use instead of the boat's own library.")
@click.option(
    "--climate",
    "chosen",
    type=(Number(0.5, 100), Number(0, 30), Number(0, 3600), Number(0.1, 10), Number(0.1, 10)),
    multiple=True,
    metavar="KNOTS DEGREES SECONDS TACK GYBE",
    help="Solve only this wind speed, size and time of shift, and multiple of the losses in a"
    " tack and a gybe. 12 0 0 1 1 is 12 knots with no oscillation.",
)
@click.option(
    "--warm",
    is_flag=True,
    help="Only compile the solvers, so that the pilot never has to wait for that.",
)
@click.option("--jobs", "--legs", is_flag=True, hidden=True)
@json_option
def solve(
    boat_file: Path,
    into: Path | None,
    chosen: tuple[tuple[float, ...], ...],
    jobs: bool,
    as_json: bool,
    warm: bool = False,
) -> None:
    """Build or refresh a boat's policies."""
    from autopilot.config.boat import load_boat
    from policies import kernel_folders
    from policies.catalogue import Climate

    if any(degrees and (degrees < 1 or seconds < 10) for _, degrees, seconds, *_ in chosen):
        raise click.UsageError("A shift is 1 degree and 10 seconds at least.")
    if jobs:
        with importing():
            from autopilot.hosts.solver_child import serve

        serve(boat_file, sys.stdin, sys.stdout.buffer)
        return
    boat = load_boat(boat_file)
    kernel_folders.keep_in(boat.settings.state_dir, only=warm)
    if warm:
        _warm(as_json)
        return
    catalogue, folders = boat.catalogue, [into] if into else boat.libraries
    climates = [Climate.from_list(each) for each in chosen] or catalogue.climates()
    missing: list[Climate] = []
    for climate in climates:
        loaded = catalogue.load([climate], folders)
        missing += loaded.missing
        for message in loaded.damage:
            click.echo(message.partition(" Run `")[0], err=True)

    if missing:
        from rich.console import Console
        from rich.progress import track

        from autopilot.hosts.supply import solve_policies

        solving = solve_policies(boat, missing, folders[0])
        list(track(solving, "Solving", len(missing), console=Console(stderr=True)))
    if as_json:
        print_json({"folder": str(folders[0]), "policies": len(climates), "solved": len(missing)})
    elif missing:
        click.echo(f"Solved {len(missing)} of {len(climates)} policies, into {folders[0]}")
    else:
        click.echo(f"All {len(climates)} policies are current.")


def _warm(as_json: bool) -> None:
    from policies.solvers.warming import compile_all

    folder = compile_all()
    if as_json:
        print_json({"folder": str(folder)})
    else:
        click.echo(f"The solvers are compiled, and kept in {folder}")
