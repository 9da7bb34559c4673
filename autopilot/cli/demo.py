"""`autopilot demo`: the simulator and a real daemon, joined by pseudo-terminals."""

import signal
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import SPEED, json_option, print_json
from autopilot.cli.sim import DEFAULT_SCENARIO, outcome, print_outcome

if TYPE_CHECKING:
    from autopilot.cli.child import ChildPilot
    from hil.world import World

LOOK_EVERY_S = 0.1


@click.command()
@click.option("--headless", is_flag=True, help="Print a line now and then, and no live display.")
@click.option("--speed", type=SPEED, default=10.0, show_default=True, help="Times real time.")
@json_option
def demo(headless: bool, speed: float, as_json: bool) -> None:
    """Sail a windward-leeward course in the simulator."""
    from autopilot.cli.child import ChildPilot, free_address
    from hil.rig import Rig
    from hil.scenario import load_scenario

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with TemporaryDirectory(prefix="demo-") as folder:
        rig, address = Rig(load_scenario(DEFAULT_SCENARIO), Path(folder), speed), free_address()
        with ChildPilot(rig.write_boat_file(web={"listen": address}), address, speed) as pilot:
            click.echo(f"Starting the pilot. Its state is at http://{address}/api/state", err=True)
            # The boat waits at the start, however long this computer takes to load the pilot.
            pilot.wait_until_listening()
            with rig:
                result = _sail(rig.world, pilot, live=not headless)
    if as_json:
        print_json(result)
    else:
        print_outcome(result)
    if not result["finished"]:
        raise click.exceptions.Exit(1)


def _sail(world: "World", pilot: "ChildPilot", live: bool) -> dict[str, Any]:
    """Plays the crew, who engage the route and then watch."""
    from autopilot.cli.status import StatusDisplay

    planners: set[str] = set()
    alarms: dict[str, None] = {}
    with StatusDisplay(world, live) as display:
        while not world.finished and world.t < world.scenario.duration_s:
            state = pilot.state()
            if state["mode"] == "standby":
                pilot.order("engage", mode="route")
            if state["manoeuvre"] and state["manoeuvre"]["status"] == "under way":
                planners.add(state["planner"])
            alarms |= {alarm["code"]: None for alarm in state["alarms"]}
            display.show(state)
            time.sleep(LOOK_EVERY_S)
    return outcome(world) | {"planners": sorted(planners), "alarms": list(alarms)}
