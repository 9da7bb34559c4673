"""`autopilot demo`: the simulator and a real daemon, joined by pseudo-terminals."""

import signal
import time
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import PATH, SPEED, json_option, open_page, print_json
from autopilot.cli.sim import DEFAULT_SCENARIO, outcome, print_outcome

if TYPE_CHECKING:
    from autopilot.hosts.child import ChildPilot
    from hil.world import World

LOOK_EVERY_S = 0.1
WATCHED_SPEED = 4.0
"""The demo runs this many times faster than real time while someone watches the page."""
HEADLESS_SPEED = 10.0
"""It runs this many times faster than real time with `--headless`."""


@click.command()
@click.option("--headless", is_flag=True, help="Open no browser, and print a line now and then.")
@click.option("--speed", type=SPEED, help="Times real time: 4, or 10 if headless.")
@click.option("--report", type=PATH, help="Where to write the report, if not a temporary file.")
@json_option
def demo(headless: bool, speed: float | None, report: Path | None, as_json: bool) -> None:
    """Sail a windward-leeward course in the simulator, on the helm page."""
    from autopilot.hosts.child import ChildPilot, free_address
    from hil.rig import Rig
    from hil.scenario import load_scenario

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    speed = speed or (HEADLESS_SPEED if headless else WATCHED_SPEED)
    with TemporaryDirectory(prefix="demo-") as folder:
        rig, address = Rig(load_scenario(DEFAULT_SCENARIO), Path(folder), speed), free_address()
        with ChildPilot(rig.write_boat_file(web={"listen": address}), address, speed) as pilot:
            click.echo(f"Starting the pilot. Its helm page is at http://{address}/", err=True)
            # The boat waits at the start, however long this computer takes to load the pilot.
            pilot.wait_until_listening()
            if not headless:
                open_page(f"http://{address}/")
            with rig:
                result = _sail(rig.world, pilot, live=not headless)
        report = _report(Path(folder), report)
    if as_json:
        print_json(result | {"report": str(report)})
    else:
        print_outcome(result | {"report": report})
    if not headless:
        open_page(report.absolute().as_uri())
    if not result["finished"]:
        raise click.exceptions.Exit(1)


def _report(folder: Path, report: Path | None) -> Path:
    """Writes the report from the daemon's own recording, and gives its path."""
    click.echo("Writing the report.", err=True)
    from autopilot.hosts.rerun import Rerun

    report = report or Path(mkdtemp(prefix="autopilot-demo-")) / "report.html"
    rerun = Rerun(folder / "state" / "recordings")
    rerun.name = "The demo"
    rerun.follow(report)
    return report


def _sail(world: "World", pilot: "ChildPilot", live: bool) -> dict[str, Any]:
    """Plays the crew, who engage the route and then watch. Whoever has the page may take over."""
    from autopilot.cli.status import StatusDisplay

    planners: set[str] = set()
    alarms: dict[str, None] = {}
    engaged = False
    with StatusDisplay(world, live) as display:
        while not world.finished and world.t < world.scenario.duration_s:
            state = pilot.state()
            if state["mode"] == "standby" and not (engaged and live):
                engaged = pilot.order("engage", mode="route")[0] == 200
            if state["manoeuvre"] and state["manoeuvre"]["status"] == "under way":
                planners.add(state["planner"])
            alarms |= {alarm["code"]: None for alarm in state["alarms"]}
            display.show(state)
            time.sleep(LOOK_EVERY_S)
    return outcome(world) | {"planners": sorted(planners), "alarms": list(alarms)}
