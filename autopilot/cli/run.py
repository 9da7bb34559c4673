"""`autopilot run` and `autopilot release`."""

from pathlib import Path

import click

from autopilot.cli.output import PATH, SPEED
from autopilot.cli.startup import importing


@click.command()
@click.argument("boat_file", type=PATH)
@click.option(
    "--speed", type=SPEED, default=1.0, help="Run the clock this much faster, for simulators."
)
def run(boat_file: Path, speed: float) -> None:
    """Run the pilot. It starts in standby and serves the helm page."""
    with importing():
        from autopilot.config.boat import load_boat
        from autopilot.daemon.loop import Daemon
        from autopilot.daemon.wiring import hardware
        from policies.files.errors import InputError

    boat = load_boat(boat_file)
    if not (boat.settings.inputs or boat.settings.imu):
        example = "inputs: [{port: /dev/ttyUSB0, baud: 4800}]"
        raise InputError(boat_file, f"it names no `inputs`. Add the instruments' port: {example}")
    if speed != 1 and (real := hardware(boat.settings)):
        raise InputError(
            boat_file, f"--speed is for simulators, and {real[0]} is real. Leave it out."
        )
    for note in boat.polar.notes:
        click.echo(f"{boat.settings.polar}: {note}", err=True)

    for note in boat.route_notes:
        click.echo(note, err=True)

    Daemon(boat, boat_file, speed).run()


@click.command()
@click.argument("boat_file", type=PATH)
def release(boat_file: Path) -> None:
    """Release the drive, after a pilot that ended without doing so."""
    from autopilot.config.boat import BoatFile
    from autopilot.daemon.wiring import release_drive
    from policies.files.settings import read_settings

    # Not the polar or the route: a fault in either must not keep the drive engaged.
    settings = read_settings(boat_file, "boat file", BoatFile)
    told = release_drive(settings)
    click.echo("The drive has been told to let go." if told else "No drive needs it.", err=True)
    if settings.drive and settings.drive.type == "maestro":
        click.echo("A Maestro then goes to its home position, and holds it.", err=True)
