"""`autopilot ctl`."""

import re
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import PATH, Number, json_option, print_json, print_rows, state_rows

if TYPE_CHECKING:
    from autopilot.web.client import Client


def _mark(text: str) -> dict[str, Any]:
    try:
        lat, lon = map(float, text.split(","))
    except ValueError:
        raise click.BadParameter("write LAT,LON in decimal degrees, like 50.61,-1.9") from None
    return {"lat": lat, "lon": lon}


def _marks(text: str, name: str | None = None) -> list[dict[str, Any]]:
    from autopilot.config.gpx import read_route
    from autopilot.config.marks import GivenMark

    marks, notes = read_route(Path(text), name)
    for note in notes:
        click.echo(note, err=True)
    return [GivenMark.of(mark).model_dump(exclude_defaults=True) for mark in marks]


def _number_or_name(text: str) -> dict[str, Any]:
    if re.fullmatch(r"\s*[-+]?\d{1,9}\s*", text):
        return {"number": click.IntRange(1)(text)}
    return {"name": text}


def _switch(text: str) -> bool:
    return click.Choice(["on", "off"])(text) == "on"


def _setting(text: str) -> dict[str, float | bool]:
    key, _, value = text.partition("=")
    if value in ("on", "true", "off", "false"):
        is_on = value in ("on", "true")
        return {key.replace("-", "_"): is_on if is_on or not key.endswith(_FIGURES) else 0.0}
    if not value:
        raise click.BadParameter("write NAME=VALUE, like hold_track=on or shallow_m=3")
    return {key.replace("-", "_"): Number(-1e6, 1e6)(value)}


_FIGURES = ("_deg", "-deg", "_m", "-m", "minutes")
"""A setting whose name ends like this is a number, and is off at 0."""
_VALUES: dict[str, tuple[str, Callable[[str], Any], str]] = {
    "engage": (
        "mode",
        click.Choice(["heading", "wind", "apparent", "route"]),
        "a mode: heading, wind, apparent or route",
    ),
    "adjust": ("degrees", Number(-90, 90), "degrees, negative to port"),
    "confirm": ("turn", click.Choice(["tack", "gybe"]), "tack, gybe or no value"),
    "sail": ("number", click.IntRange(1), "the number of the sail that is now set"),
    "drop-mark": ("mark", _mark, "LAT,LON"),
    "add-mark": ("mark", _mark, "LAT,LON"),
    "route": ("marks", _marks, "a GPX file"),
    "response": ("response", str, "economy, normal, performance, or 0 to 1"),
    "jog": ("side", click.Choice(["port", "starboard"]), "port or starboard"),
    "motoring": ("on", _switch, "on or off"),
    "man-overboard": ("on", _switch, "no value, or off"),
    "swing-compass": ("on", _switch, "no value, or off"),
    "set": ("settings", _setting, "NAME=VALUE. `ctl settings` lists them"),
}
_VALUE_OPTIONAL = ("confirm", "man-overboard", "swing-compass")
_ON_A_MARK = ("go-to-mark", "remove-mark")
_PLAIN = ("standby", "tack", "gybe", "cancel", "next-mark", "restore-route", "acknowledge")
_LEARNING = ("zigzag", "recalibrate", "forget-polar", "level-compass")
_COMMANDS = ("status", "watch", "settings", *_VALUES, *_ON_A_MARK, *_PLAIN, *_LEARNING)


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
    help="Show magnetic bearings. JSON stays true.",
)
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
) -> None:
    """Show a running pilot's status, or give it an order.

    \b
    status, watch, settings
    engage heading|wind|apparent|route, standby
    adjust DEGREES (negative to port), jog port|starboard
    motoring on|off, man-overboard [off], set NAME=VALUE
    tack, gybe, confirm [tack|gybe], cancel
    next-mark, go-to-mark NUMBER|NAME, remove-mark NUMBER|NAME
    drop-mark LAT,LON, add-mark LAT,LON
    route FILE.gpx, restore-route
    response economy|normal|performance, sail NUMBER
    acknowledge, zigzag, recalibrate, forget-polar
    level-compass, swing-compass [off]
    """
    details = _details(command, value, route_name, mark_name)
    pilot = _client(boat_file, address, token)
    try:
        if command in ("status", "watch"):
            _show(pilot, as_json, magnetic, again=command == "watch")
            return
        if command == "settings":
            _show_settings(pilot, as_json)
            return
        status, answer = pilot.order(command, **details)
        moved = status == 200 and ("mark" in command or "route" in command)
        rows = state_rows(pilot.state()) if moved else {}
    except (ConnectionError, KeyError) as error:
        problem = f"No pilot answers at {pilot.address} ({error})."
        raise click.ClickException(f"{problem} Start one, or give --boat or --at.") from None
    if as_json:
        print_json(answer)
    _check(status, answer)
    if not as_json:
        click.echo(
            f"Done. Mode: {answer.get('mode')}." + (f" Mark: {rows['Mark']}." if rows else "")
        )


def _details(
    command: str, value: str | None, route_name: str | None, mark_name: str | None
) -> dict[str, Any]:
    if route_name is not None and command != "route":
        raise click.UsageError("--route-name goes with `route`.")
    if command in _ON_A_MARK:
        return _which_mark(command, value, mark_name)
    if mark_name is not None:
        raise click.UsageError("--mark-name goes with `go-to-mark` or `remove-mark`.")
    key, convert, usage = _VALUES.get(command, ("", str, "no value"))
    if bool(key) != (value is not None) and command not in _VALUE_OPTIONAL:
        raise click.UsageError(f"`{command}` takes {usage}.")
    if route_name is not None:
        convert = partial(_marks, name=route_name)
    return {} if value is None else {key: convert(value)}


def _which_mark(command: str, value: str | None, name: str | None) -> dict[str, Any]:
    details = _number_or_name(value) if value else {}
    if name and "name" in details:
        raise click.UsageError("Give the mark's name once.")
    if not (details or name):
        raise click.UsageError(f"`{command}` takes the mark's number or its name.")
    return details | ({"name": name} if name else {})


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
