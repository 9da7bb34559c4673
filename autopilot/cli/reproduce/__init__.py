"""`autopilot reproduce`: the papers' own problems, on the solvers that boats use."""

import click

from autopilot.cli.reproduce import chart, radial, turning, upwind_mdp


@click.group(commands=[radial.radial, chart.chart, turning.turning, upwind_mdp.upwind_mdp])
def reproduce() -> None:
    """Solve a problem from one of the papers."""
