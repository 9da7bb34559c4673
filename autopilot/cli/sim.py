"""`autopilot sim`."""

import math
import shlex
import signal
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import PATH, SPEED, json_option, print_json, print_rows
from autopilot.readout.phrases import count, duration

if TYPE_CHECKING:
    from autopilot.hosts.advice_reader import AdviceReader
    from autopilot.hosts.shore_station import ShoreStation
    from hil.rig import Rig
    from hil.scenario import Scenario
    from hil.world import World

DEFAULT_SCENARIO = "windward-leeward"
REPORT_EVERY_S = 30.0
LOOKS_EVERY_S = 0.5


@click.command()
@click.argument("name", metavar="[SCENARIO]", default=DEFAULT_SCENARIO)
@click.option(
    "--boat", "boat_file", type=PATH, help="Sail this boat file's polar, route and settings."
)
@click.option(
    "--fit-drive", is_flag=True, help="Give a --boat that has no drive one, in place of a hand."
)
@click.option("--speed", type=SPEED, default=1.0, help="Run the clock this much faster.")
@click.option("--seed", type=int, help="Instead of the scenario's own.")
@click.option(
    "--folder", type=PATH, help="Where to keep the pilot's boat file and the ports' links."
)
@click.option("--nmea-port", help="A serial port to send the instruments on.")
@click.option("--drive-port", help="A serial port to emulate the drive on.")
@click.option("--real-drive", is_flag=True, help="Take the rudder angle from the pilot's RSA.")
@click.option(
    "--learned-policy", "learned", type=PATH, help="A trained policy for the pilot to beat by."
)
@click.option("--lockstep", is_flag=True, help="Sail with a pilot in this process, and judge it.")
@json_option
def sim(
    name: str,
    boat_file: Path | None,
    speed: float,
    seed: int | None,
    folder: Path | None,
    nmea_port: str | None,
    drive_port: str | None,
    real_drive: bool,
    learned: Path | None,
    lockstep: bool,
    as_json: bool,
    fit_drive: bool = False,
) -> None:
    """Simulate a boat for a pilot in another process or on another computer.

    SCENARIO is a YAML file, or the name of a standard one.
    """
    from autopilot.hosts.own_boat import with_own_boat
    from hil.scenario import Drive, load_scenario

    scenario, settings = load_scenario(name), dict[str, Any]()
    if boat_file:
        scenario, settings = with_own_boat(
            scenario, boat_file, fit_drive or real_drive or bool(drive_port)
        )
    if seed is not None:
        scenario = scenario.model_copy(update={"seed": seed})
    if real_drive:
        scenario = scenario.model_copy(update={"drive": Drive(type="real")})
    if lockstep and (nmea_port or drive_port or scenario.drive.type == "real"):
        raise click.UsageError("--lockstep uses no ports and no real drive.")
    settings |= {"learned_policy": str(learned.absolute())} if learned else {}
    if lockstep:
        result = _judge(scenario, settings)
        if learned and "learned" not in result["planners"]:
            click.echo("No beat was long enough for the network. Try `long-beat`.", err=True)
    else:
        result = _serve(scenario, settings, speed, folder, nmea_port, drive_port)
    if as_json:
        print_json(result)
    else:
        print_outcome(result)
    if result.get("breaches"):
        raise click.exceptions.Exit(1)


def outcome(world: "World") -> dict[str, Any]:
    turns = [crossing.turn for crossing in world.crossings]
    return {
        "finished": world.finished,
        "time_s": world.arrivals[-1] if world.finished else world.t,
        "marks_reached": len(world.arrivals),
        "tacks": turns.count("tack"),
        "gybes": turns.count("gybe"),
        "least_room_m": room if math.isfinite(room := world.soundings.least_room) else None,
        "closest_rounding_m": gap if math.isfinite(gap := world.course.closest_rounding) else None,
    }


def print_outcome(result: dict[str, Any]) -> None:
    rows = {
        "Finished in" if result["finished"] else "Ended after": duration(result["time_s"]),
        "Reached": count(result["marks_reached"], "mark"),
        "Manoeuvres": f"{count(result['tacks'], 'tack')}, {count(result['gybes'], 'gybe')}",
        "Nearest land": f"{room:.0f} m" if (room := result["least_room_m"]) is not None else "",
        "Nearest mark": f"{gap:.0f} m" if (gap := result["closest_rounding_m"]) is not None else "",
        "Decided by": ", ".join(result.get("planners", ())),
    }
    for key, label in (("alarms", "Alarms"), ("breaches", "Rules broken")):
        if key in result:
            rows[label] = "\n".join(result[key]) or "none"
    print_rows(rows | {"Report": str(result.get("report", ""))})


def _judge(scenario: "Scenario", settings: dict[str, Any]) -> dict[str, Any]:
    from autopilot.hosts.lockstep import set_sail
    from hil.referee import judge

    verdict = judge(set_sail(scenario, **settings))
    return outcome(verdict.world) | {
        "planners": sorted(filter(None, verdict.planners)),
        "alarms": list(verdict.alarms),
        "breaches": verdict.breaches,
    }


def _serve(
    scenario: "Scenario",
    settings: dict[str, Any],
    speed: float,
    folder: Path | None,
    nmea_port: str | None,
    drive_port: str | None,
) -> dict[str, Any]:
    from autopilot.hosts.advice_reader import AdviceReader
    from autopilot.hosts.shore_station import ShoreStation
    from hil.rig import Rig
    from policies.files.errors import InputError

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    shore = None
    with ExitStack() as stack, suppress(KeyboardInterrupt):
        folder = (folder or Path(stack.enter_context(TemporaryDirectory(prefix="sim-")))).absolute()
        try:
            folder.mkdir(parents=True, exist_ok=True)
            rig = stack.enter_context(Rig(scenario, folder, speed, nmea_port, drive_port))
            boat_file = rig.write_boat_file(**settings)
        except OSError as error:
            raise InputError.from_os(folder, "write the pilot's files", error) from None
        if nmea_port or drive_port:
            click.echo(
                f"Copy {folder} to the pilot's computer, and set the ports in boat.yaml.", err=True
            )
        pace = f" --speed {speed:g}" if speed != 1 else ""
        click.echo(
            f"Start the pilot with: autopilot run {shlex.quote(str(boat_file))}{pace}", err=True
        )
        if scenario.crew.steers:
            click.echo("She has no drive, so a hand steers by the pilot's advice.", err=True)
        if scenario.crew.ashore and not (nmea_port or drive_port):
            click.echo("The scenario's orders will be sent to it, as from the shore.", err=True)
            shore = ShoreStation(rig.world, boat_file)
        reader = AdviceReader(rig.world, boat_file) if scenario.crew.steers else None
        _watch(rig, speed, reader, shore)
    return outcome(rig.world) | ({"modes": shore.modes} if shore else {})


def _watch(
    rig: "Rig", speed: float, reader: "AdviceReader | None", shore: "ShoreStation | None"
) -> None:
    from policies.units import DEGREE, KNOT

    world, boat, reported_at = rig.world, rig.world.boat, 0.0
    motoring = False
    while not world.over:
        time.sleep(min(0.1, LOOKS_EVERY_S / speed))
        if reader:
            reader.look()
        for doing in shore.look() if shore else ():
            click.echo(f"{world.t:6.0f} s  {doing}", err=True)
        if motoring != bool(boat.engine):
            motoring = not motoring
            news = "is running" if motoring else "has stopped, and the sails are set"
            click.echo(f"{world.t:6.0f} s  The engine {news}.", err=True)
        if rig.failure:
            raise rig.failure
        if world.over:
            click.echo("The simulator has ended, so the pilot will alarm. Stop it too.", err=True)
        if world.t - reported_at >= REPORT_EVERY_S:
            reported_at, to_mark = world.t, world.to_mark
            click.echo(
                f"{world.t:6.0f} s  {'pilot' if world.drive.holding else 'crew'} steering"
                f"  heading {boat.heading / DEGREE:03.0f}°  {boat.speed / KNOT:4.1f} kn"
                f"  wind angle {boat.wind_angle / DEGREE:4.0f}°"
                + ("" if to_mark is None else f"  {abs(to_mark):.0f} m to the mark"),
                err=True,
            )
