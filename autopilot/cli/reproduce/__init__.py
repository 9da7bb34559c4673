"""`autopilot reproduce`: the papers' own problems, on the solvers that boats use."""

import click

from autopilot.cli.reproduce import chart, radial, turning


@click.group(commands=[radial.radial, chart.chart, turning.turning])
def reproduce() -> None:
    """Solve a problem from one of the papers."""
