"""`autopilot solve`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from autopilot.cli.output import PATH, Number, json_option, print_json

if TYPE_CHECKING:
    from autopilot.config.boat import Boat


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
@click.option("--legs", is_flag=True, hidden=True)
@json_option
def solve(
    boat_file: Path,
    into: Path | None,
    chosen: tuple[tuple[float, ...], ...],
    legs: bool,
    as_json: bool,
) -> None:
    """Build or refresh a boat's policies."""
    from autopilot.config.boat import load_boat
    from policies.catalogue import Climate
    from policies.files.errors import InputError

    if any(degrees and (degrees < 1 or seconds < 10) for _, degrees, seconds, *_ in chosen):
        raise click.UsageError("A shift is 1 degree and 10 seconds at least.")
    boat = load_boat(boat_file)
    if legs:
        _serve_legs(boat)
        return
    catalogue, folders = boat.catalogue, [into] if into else boat.libraries
    climates = [Climate(*each) for each in chosen] or catalogue.climates()
    missing: list[Climate] = []
    for climate in climates:
        shelf = catalogue.load([climate], folders)
        missing += shelf.missing
        for message in shelf.damage:
            click.echo(message.partition(" Run `")[0], err=True)

    if missing:
        from rich.console import Console
        from rich.progress import track

        from policies.solvers.library import build

        solving = build(catalogue, missing, folders[0])
        try:
            list(track(solving, "Solving", len(missing), console=Console(stderr=True)))
        except ValueError as error:
            problem = f"this polar cannot be solved: {error}. Look at it with `autopilot polar`."
            raise InputError(boat.settings.polar, problem) from None
    if as_json:
        print_json({"folder": str(folders[0]), "policies": len(climates), "solved": len(missing)})
    elif missing:
        click.echo(f"Solved {len(missing)} of {len(climates)} policies, into {folders[0]}")
    else:
        click.echo(f"All {len(climates)} policies are current.")


def _serve_legs(boat: "Boat") -> None:
    """Solves legs for the daemon, which writes one to each line of standard input.

    Each answer is a line that gives a length, and then that many bytes.
    """
    from autopilot.hosts.supply import solve_leg
    from policies.coastal.leg import Leg
    from policies.files.leg_file import pack
    from policies.solvers.legs import compile_solvers

    compile_solvers(boat.polar)
    for line in sys.stdin:
        packed = pack(solve_leg(boat, Leg.from_lists(json.loads(line))))
        sys.stdout.buffer.write(b"%d\n%b" % (len(packed), packed))
        sys.stdout.flush()
