"""`autopilot ctl`."""

import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.order_values import ON_A_MARK, VALUES, keys_of
from autopilot.cli.output import PATH, json_option, print_json, print_rows
from autopilot.cli.state_text import (
    in_bearing,
    in_distance,
    in_passage,
    print_hours,
    print_traffic,
    state_rows,
)
from autopilot.web.client import LARGEST_FORECAST

if TYPE_CHECKING:
    from autopilot.web.client import Client


_PLAIN = ("standby", "tack", "gybe", "cancel", "acknowledge", "sync-timer", "heartbeat")
_ON_THE_ROUTE = ("next-mark", "restore-route", "undo-route")
_PREVIEWED = (*ON_A_MARK, *_ON_THE_ROUTE, "drop-mark", "add-mark", "route", "course")
_AT_THE_START = ("start-line", "start-timer", "sync-timer")
_LEARNING = ("zigzag", "recalibrate", "forget-polar", "level-compass")
_COMMANDS = (
    "status",
    "watch",
    "settings",
    "passage",
    "traffic",
    *VALUES,
    *ON_A_MARK,
    *_ON_THE_ROUTE,
    *_PLAIN,
    *_LEARNING,
)


# So that the minus of `adjust -10` is not taken for an option's.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("command", type=click.Choice(_COMMANDS), default="status", metavar="[COMMAND]")
@click.argument("value", required=False)
@click.option(
    "--boat",
    "boat_file",
    type=PATH,
    help="It says where the pilot and its token are. [default: boat.yaml, if it is there]",
)
@click.option("--at", "address", metavar="HOST:PORT", help="Or say it here.")
@click.option("--token", envvar="AUTOPILOT_TOKEN", show_envvar=True, help="With --at.")
@click.option("--route-name", help="Which of a GPX file's routes.")
@click.option(
    "--mark-name",
    help="The mark's name, to go with its number, or if the name is itself a number.",
)
@click.option(
    "--magnetic",
    is_flag=True,
    envvar="AUTOPILOT_MAGNETIC",
    show_envvar=True,
    help="Show magnetic bearings, and take one for `course`. JSON stays true.",
)
@click.option("--preview", is_flag=True, help="Say what a change of route would mean, and stop.")
@click.option("--shape", type=click.Choice(["windward-leeward", "triangle"]), help="Of `course`.")
@click.option("--laps", type=click.IntRange(1, 20), help="Of `course`. [default: 2]")
@click.option("--leave-to", type=click.Choice(["port", "starboard"]), help="Its marks.")
@click.option("--gate", is_flag=True, help="Its leeward mark is a gate.")
@json_option
def ctl(
    command: str,
    value: str | None,
    boat_file: Path | None,
    address: str | None,
    token: str | None,
    route_name: str | None,
    as_json: bool,
    mark_name: str | None = None,
    magnetic: bool = False,
    preview: bool = False,
    **of_course: Any,
) -> None:
    """Show a running pilot's status, or give it an order.

    \b
    status, watch, settings
    engage heading|wind|apparent|route|station[=LAT,LON], standby
    adjust DEGREES (negative to port), jog port|starboard
    motoring on|off, man-overboard [off], set NAME=VALUE
    tack, gybe, confirm [tack|gybe], cancel
    next-mark, go-to-mark NUMBER|NAME, remove-mark NUMBER|NAME
    drop-mark LAT,LON, add-mark LAT,LON
    route FILE.gpx, undo-route, restore-route
    start-line pin|boat|off, start-timer 5:00|off, sync-timer
    expect left|right=DEGREES,MINUTES|off
    course BEARING,RANGE, survey FILE.geojson=METRES
    manual RUDDER[,SHEET]|off, heartbeat
    forecast FILE.grb|on|off, passage
    traffic, silence-target MMSI|NAME[=off]
    obstacle NAME=LAT,LON[,RADIUS[,SECONDS]]|NAME=off
    response economy|normal|performance, sail NUMBER
    acknowledge, zigzag, recalibrate, forget-polar
    level-compass, swing-compass [off]
    """
    grib = Path(value) if command == "forecast" and value and value not in ("on", "off") else None
    details = keys_of(command, "on" if grib else value, route_name, mark_name)
    details.get("course", {}).update(_course_options(command, **of_course))
    changes_route = command in _PREVIEWED
    if preview and not changes_route:
        raise click.UsageError("--preview goes with a change of route, other than `survey`.")
    pilot = _client(boat_file, address, token)
    try:
        if command in ("status", "watch"):
            _show(pilot, as_json, magnetic, again=command == "watch")
            return
        if command == "settings":
            _show_settings(pilot, as_json)
            return
        if command == "passage":
            _show_passage(pilot, as_json, magnetic)
            return
        if command == "traffic":
            _show_traffic(pilot, as_json, magnetic)
            return
        if grib:
            _send_forecast(pilot, grib)
        if command == "course" and magnetic:
            _to_true(details["course"], pilot)
        if changes_route:
            _preview(pilot, {"command": command, **details}, magnetic, as_json, only=preview)
        if preview:
            return
        status, answer = pilot.order(command, **details)
        shown = "Start" if command in _AT_THE_START else None
        shown = "Mark" if changes_route or command == "survey" else shown
        state = pilot.state() if status == 200 and (shown or command == "adjust") else {}
    except (ConnectionError, KeyError) as error:
        problem = f"No pilot answers at {pilot.address} ({error})."
        raise click.ClickException(f"{problem} Start one, or give --boat or --at.") from None
    if as_json:
        print_json(answer)
    _check(status, answer)
    if not as_json:
        row = state_rows(state).get(shown) if shown else None
        news = f" {shown}: {row}." if row else ""
        left = " That has left the route: `engage route` takes it up again."
        click.echo(f"Done. Mode: {answer.get('mode')}.{news}{left * bool(state.get('left_route'))}")


def _course_options(command: str, **given: Any) -> dict[str, Any]:
    options = {key: value for key, value in given.items() if value}
    if options and command != "course":
        raise click.UsageError("--shape, --laps, --leave-to and --gate go with `course`.")
    return options


def _to_true(course: dict[str, Any], pilot: "Client") -> None:
    status, state = pilot.request("GET", "/api/state")
    _check(status, state)
    if state["variation_deg"] is None:
        raise click.ClickException("The variation is not known yet. Give a true bearing.")
    course["bearing_deg"] = (course["bearing_deg"] + state["variation_deg"]) % 360


def _meaning(found: dict[str, Any], variation: float | None) -> str:
    """Puts a preview into words."""
    if not (found["mark"] and found["changes"]):
        return str(found["text"])
    way = ""
    if found["range_m"] is not None:
        way = f", {in_distance(found['range_m'])} on {in_bearing(found['bearing_deg'], variation)}"
    return f"Next is {found['mark']['name']}{way}. {found['text']}".strip()


def _preview(
    pilot: "Client", order: dict[str, Any], magnetic: bool, as_json: bool, only: bool
) -> None:
    """Says what a change of route means. Unless that is all, a refusal is left to the order."""
    status, found = pilot.post("/api/preview", order)
    if only:
        if as_json:
            print_json(found)
        _check(status, found)
    if status == 200 and not as_json:
        variation = pilot.state()["variation_deg"] if magnetic else None
        click.echo(_meaning(found, variation), err=not only)


def _client(boat_file: Path | None, address: str | None, token: str | None) -> "Client":
    from autopilot.config.boat import BoatFile
    from autopilot.config.web import Web, split_address
    from autopilot.web.client import Client
    from autopilot.web.invitation import read_token
    from policies.files.errors import InputError
    from policies.files.settings import read_settings

    if not (boat_file or address or token):
        # A file that nobody named must never stand between the crew and standby.
        with suppress(InputError, ConnectionError):
            beside = _client(Path("boat.yaml"), None, token)
            beside.request("GET", "/api/state")
            return beside
    if boat_file:
        settings = read_settings(boat_file, "boat file", BoatFile)
        address = address or settings.web.from_here
        if settings.web.needs_token and not token:
            token = read_token(settings.state_dir)
    try:
        split_address(address := address or Web().listen)
    except ValueError:
        raise click.BadParameter("write it like 127.0.0.1:8642", param_hint="--at") from None
    return Client(address, token=token)


def _check(status: int, answer: dict[str, Any]) -> None:
    if status != 200:
        remedy = " Give --boat, or --token." if status == 401 else ""
        raise click.ClickException(f"{answer.get('error', status)}{remedy}")


def _show_settings(pilot: "Client", as_json: bool) -> None:
    status, state = pilot.request("GET", "/api/state")
    _check(status, state)
    if as_json:
        print_json(state["settings"])
        return
    shown = {
        key: "on" if value is True else f"{value:g}" if value else "off"
        for key, value in state["settings"].items()
    }
    print_rows(shown)


def _send_forecast(pilot: "Client", path: Path) -> None:
    from policies.files.errors import InputError

    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FORECAST + 1)
    except OSError as error:
        raise InputError.from_os(path, "read the forecast", error) from None
    if len(data) > LARGEST_FORECAST:
        limit = f"a forecast that is sent may be {LARGEST_FORECAST / 1e6:g} MB at most."
        raise InputError(path, f"{limit} Name a larger one in the boat file.")
    status, answer = pilot.upload("/api/forecast", path.name, data)
    _check(status, answer)
    for line in [f"{each['holds'].capitalize()}: {each['covers']}." for each in answer["layers"]]:
        click.echo(line, err=True)
    for note in answer["notes"]:
        click.echo(note, err=True)


def _show_passage(pilot: "Client", as_json: bool, magnetic: bool) -> None:
    (status, state), (_, chart) = (
        pilot.request("GET", f"/api/{each}") for each in ("state", "chart")
    )
    _check(status, state)
    passage, drawn = state["passage"], chart["passage"]
    if as_json:
        print_json({"passage": passage} | (drawn or {"route": [], "hours": []}))
        return
    click.echo(in_passage(passage) if passage else "No forecast is in use.")
    if drawn:
        print_hours(drawn["hours"], state["variation_deg"] if magnetic else None)


def _show_traffic(pilot: "Client", as_json: bool, magnetic: bool) -> None:
    status, state = pilot.request("GET", "/api/state")
    _check(status, state)
    if as_json:
        print_json({key: state[key] for key in ("traffic", "keeping_clear")})
    else:
        print_traffic(state["traffic"], state["variation_deg"] if magnetic else None)


def _show(pilot: "Client", as_json: bool, magnetic: bool, again: bool) -> None:
    while True:
        status, state = pilot.request("GET", "/api/state")
        _check(status, state)
        if as_json:
            print_json(state)
        else:
            if again:
                click.clear()
            hint = ["To silence: autopilot ctl acknowledge"] * state["alarm_sounding"]
            alarms = "\n".join([alarm["text"] for alarm in state["alarms"]] + hint)
            print_rows(
                state_rows(state, magnetic)
                | {"Alarm": alarms, "Notice": "\n".join(state["notices"])}
            )
        if not again:
            return
        time.sleep(1)
