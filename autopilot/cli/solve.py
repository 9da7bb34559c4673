"""`autopilot solve`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from autopilot.cli.output import PATH, json_option, print_json

if TYPE_CHECKING:
    from autopilot.config.boat import Boat
    from policies.catalogue import Shelf


@click.command()
@click.argument("boat_file", type=PATH)
@click.option("--into", type=PATH, help="A folder to use instead of the boat's own library.")
@json_option
def solve(boat_file: Path, into: Path | None, as_json: bool) -> None:
    """Build or refresh a boat's policies."""
    from autopilot.config.boat import load_boat
    from policies.units import KNOT

    boat = load_boat(boat_file)
    folders = [into] if into else boat.libraries
    shelf, solved = stock(boat, folders)
    if as_json:
        policies = [
            {"wind_kn": round(policy.wind_speed / KNOT, 1), "residual": policy.residual}
            for policy in shelf.policies
        ]
        print_json({"folder": str(folders[0]), "solved": solved, "policies": policies})
    elif solved:
        click.echo(f"Solved {solved} of {len(shelf.policies)} policies, into {folders[0]}")
    else:
        click.echo(f"All {len(shelf.policies)} policies are current.")


def stock(boat: "Boat", folders: Sequence[Path]) -> tuple["Shelf", int]:
    """Solves into the first folder whatever none of them has, and says how many that was."""
    shelf = boat.catalogue.load(folders)
    for message in shelf.damage:
        click.echo(message.partition(" Run `")[0], err=True)
    if not shelf.missing:
        return shelf, 0

    from rich.console import Console
    from rich.progress import track

    from policies.files.errors import InputError
    from policies.solvers.library import build

    console, solving = Console(stderr=True), build(shelf.missing, folders[0])
    try:
        list(track(solving, "Solving", len(shelf.missing), console=console))
    except ValueError as error:
        problem = f"this polar cannot be solved: {error}. Look at it with `autopilot polar`."
        raise InputError(boat.settings.polar, problem) from None
    return boat.catalogue.load(folders), len(shelf.missing)
