"""`autopilot init`."""

import os
from pathlib import Path

import click

from autopilot.cli.output import BOAT_TYPE, PATH, Number, json_option, print_json


@click.command()
@click.argument("boat_file", type=PATH, default="boat.yaml")
@click.option("--polar", type=PATH, help="Without one, it is estimated and then learnt.")
@click.option("--length-m", "length", type=Number(0.3, 100), default=10, show_default=True)
@click.option("--boat-type", "kind", type=BOAT_TYPE, default="cruiser", show_default=True)
@click.option("--port", "ports", multiple=True, help="Where the instruments talk. Repeat for more.")
@click.option("--route", type=PATH, help="A GPX file.")
@json_option
def init(
    boat_file: Path,
    polar: Path | None,
    length: float,
    ports: tuple[str, ...],
    route: Path | None,
    as_json: bool,
    kind: str = "cruiser",
) -> None:
    """Write a first boat file, with comments. It never replaces one."""
    from autopilot.config.gpx import read_route
    from autopilot.config.links import network_address
    from autopilot.dockside import template
    from policies import InputError, read_polar
    from policies.catalogue import SHIPPED

    path = boat_file / "boat.yaml" if boat_file.is_dir() or not boat_file.suffix else boat_file
    if path.exists():
        raise InputError(path, "it is there already. Edit it, or give another name.")
    try:
        ports = tuple(
            port if network_address(port) or not Path(port).exists() else str(Path(port).absolute())
            for port in ports
        )
    except ValueError as error:
        raise click.BadParameter(str(error), param_hint="--port") from None
    notes = [
        *(read_polar(polar).notes if polar else ()),
        *(read_route(route).notes if route else ()),
    ]
    example = path.with_name("demo.pol")
    names = [os.path.relpath(each, path.parent) if each else None for each in (polar, route)]
    text = template.boat_file(names[0], length, ports, names[1], kind)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if not (polar or example.exists()):
            example.write_bytes((SHIPPED / "demo.pol").read_bytes())
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        raise InputError.from_os(path, "write the boat file", error) from None

    if not polar:
        notes.append(
            f"It has no polar, so one is estimated for a {length:g} m boat, and then learnt."
        )
    if not ports:
        notes.append(f"Its input is {template.EXAMPLE_PORT}. Serial ports here: {_serial_ports()}.")
    for note in notes:
        click.echo(note, err=True)
    if as_json:
        print_json({"boat_file": str(path)})
    else:
        click.echo(f"Wrote {path}. Next: autopilot check {path}")


def _serial_ports() -> str:
    """Lists this computer's serial ports without opening them."""
    from serial.tools.list_ports import comports

    return ", ".join(sorted(port.device for port in comports())) or "none"
