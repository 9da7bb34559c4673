"""The `autopilot` command. Subcommands import what they need late, so help is instant."""

import os
import sys
from typing import Any

import click

from autopilot.cli import (
    check,
    ctl,
    demo,
    init,
    link,
    plan,
    plot,
    polar,
    race,
    replay,
    reproduce,
    run,
    sim,
    solve,
    train,
)

_SECTIONS = {
    "Try it": (demo.demo, sim.sim),
    "Set up and sail": (init.init, check.check, run.run, link.link, ctl.ctl),
    "Before and after a sail": (plan.plan, replay.replay, polar.polar),
    "For the service": (solve.solve, run.release),
    "Research": (race.race, plot.plot, train.train, reproduce.reproduce),
}


class _Commands(click.Group):
    def format_commands(self, context: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        for title, commands in _SECTIONS.items():
            rows = [(f"{each.name:{width}}", each.get_short_help_str(200)) for each in commands]
            with formatter.section(title):
                formatter.write_dl(rows)

    def invoke(self, context: click.Context) -> Any:
        # The matrices are tiny, and a pool of threads would only spin.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        from policies.files.errors import InputError

        try:
            return super().invoke(context)
        except InputError as error:
            raise click.ClickException(str(error)) from None
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise click.exceptions.Exit(0) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="sail-autopilot")
def main() -> None:
    """An autopilot for sailing boats that sails to the mark. Start with `autopilot demo`."""


for _commands in _SECTIONS.values():
    for _command in _commands:
        main.add_command(_command)
