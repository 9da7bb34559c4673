"""`autopilot link`."""

import sys
from pathlib import Path

import click

from autopilot.cli.output import PATH, json_option, print_json


@click.command()
@click.argument("boat_file", type=PATH, default="boat.yaml")
@json_option
def link(boat_file: Path, as_json: bool) -> None:
    """Show the link and QR code that open the helm page on a phone.

    Whoever has them can steer the boat.
    """
    from autopilot.config.boat import BoatFile
    from autopilot.web import invitation
    from policies.files.settings import read_settings

    settings, token = read_settings(boat_file, "boat file", BoatFile), None
    if settings.web.needs_token:
        token = invitation.read_token(settings.state_dir)
    links = invitation.links(settings.web, token)
    if as_json:
        print_json({"links": links, "token": token})
        return
    if token and sys.stdout.isatty():
        click.echo(invitation.qr_code(links[0]))
    click.echo("\n".join(links))
    if not token:
        advice = 'To let phones in, put `web: {listen: "0.0.0.0:8642"}` in the boat file.'
        click.echo(f"Only this computer can open it. {advice}", err=True)
