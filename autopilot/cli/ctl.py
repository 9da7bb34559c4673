"""`autopilot ctl`."""

import time
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import PATH, Number, json_option, print_json, print_rows, state_rows

if TYPE_CHECKING:
    from autopilot.web.client import Client

_PLAIN = ("standby", "tack", "gybe", "confirm", "cancel", "next-mark", "acknowledge")
_COMMANDS = ("status", "watch", "engage", "adjust", *_PLAIN, "zigzag", "recalibrate")
_VALUES: dict[str, tuple[str, Any]] = {
    "engage": ("mode", click.Choice(["heading", "wind", "route"])),
    "adjust": ("degrees", Number(-90, 90)),
}


# So that the minus of `adjust -10` is not taken for an option's.
@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("command", type=click.Choice(_COMMANDS), default="status", metavar="[COMMAND]")
@click.argument("value", required=False)
@click.option("--boat", "boat_file", type=PATH, help="Its `web.listen` says where the pilot is.")
@click.option("--at", "address", metavar="HOST:PORT", help="Or say it here.")
@json_option
def ctl(
    command: str, value: str | None, boat_file: Path | None, address: str | None, as_json: bool
) -> None:
    """Show a running pilot's status, or give it an order.

    \b
    status, watch
    engage heading|wind|route, standby
    adjust DEGREES (negative to port)
    tack, gybe, confirm, cancel, next-mark
    acknowledge, zigzag, recalibrate
    """
    from autopilot.web.client import Client

    details = _details(command, value)
    pilot = Client(_address(boat_file, address))
    try:
        if command in ("status", "watch"):
            _show(pilot, as_json, again=command == "watch")
            return
        status, answer = pilot.order(command, **details)
    except (ConnectionError, KeyError) as error:
        problem = f"No pilot answers at {pilot.address} ({error})."
        raise click.ClickException(f"{problem} Start one, or give --boat or --at.") from None
    if as_json:
        print_json(answer)
    if status != 200:
        raise click.ClickException(str(answer.get("error", status)))
    if not as_json:
        click.echo(f"Done. Mode: {answer.get('mode')}.")


def _details(command: str, value: str | None) -> dict[str, Any]:
    if (command in _VALUES) != (value is not None):
        usage = {"engage": "a mode: heading, wind or route", "adjust": "degrees, negative to port"}
        raise click.UsageError(f"`{command}` takes {usage.get(command, 'no value')}.")
    if value is None:
        return {}
    key, kind = _VALUES[command]
    return {key: kind.convert(value, None, None)}


def _address(boat_file: Path | None, address: str | None) -> str:
    from pydantic import ValidationError

    from autopilot.config.boat import BoatFile, Web
    from policies.files.settings import read_settings

    if boat_file and not address:
        return read_settings(boat_file, "boat file", BoatFile).web.listen
    try:
        return Web(listen=address).listen if address else Web().listen
    except ValidationError as error:
        reason = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise click.BadParameter(reason, param_hint="--at") from None


def _show(pilot: "Client", as_json: bool, again: bool) -> None:
    while True:
        state = pilot.state()
        if as_json:
            print_json(state)
        else:
            if again:
                click.clear()
            alarms = "\n".join(alarm["text"] for alarm in state["alarms"])
            print_rows(state_rows(state) | {"Alarm": alarms, "Notice": "\n".join(state["notices"])})
        if not again:
            return
        time.sleep(1)
