"""`autopilot plot`."""

from pathlib import Path

import click

from autopilot.cli.output import PATH, Number


@click.command()
@click.argument("policy_file", type=PATH)
@click.argument("picture", type=PATH)
@click.option(
    "--range-nm", type=Number(0.01, 100), default=1.0, show_default=True, help="From the mark."
)
@click.option(
    "--shift", type=Number(-90, 90), default=0.0, help="Of the wind, in degrees clockwise."
)
def plot(policy_file: Path, picture: Path, range_nm: float, shift: float) -> None:
    """Draw a policy's switchgrid and time to go, as PNG, SVG or PDF."""
    from policies.figures.canvas import save
    from policies.figures.policy import draw_policy
    from policies.files.policy_file import load_policy
    from policies.units import DEGREE, NAUTICAL_MILE

    save(draw_policy(load_policy(policy_file), range_nm * NAUTICAL_MILE, shift * DEGREE), picture)
    click.echo(f"Drew {picture}", err=True)
