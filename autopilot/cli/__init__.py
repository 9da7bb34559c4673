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


class _Commands(click.Group):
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


for _command in (
    demo.demo,
    init.init,
    check.check,
    ctl.ctl,
    link.link,
    run.run,
    run.release,
    replay.replay,
    sim.sim,
    solve.solve,
    polar.polar,
    race.race,
    plan.plan,
    plot.plot,
    train.train,
    reproduce.reproduce,
):
    main.add_command(_command)
