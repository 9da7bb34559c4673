"""Turns the words after an order of `ctl` into the keys of that order."""

import math
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click

from autopilot.cli.output import Number

Keys = dict[str, Any]
MOST_CORNERS = 200
_FIGURES = ("_deg", "-deg", "_m", "-m", "minutes")
"""A setting whose name ends like this is a number, and is off at 0."""


def _mark(text: str) -> Keys:
    from autopilot.config.marks import read_position

    try:
        return read_position(text)._asdict()
    except ValueError as error:
        raise click.BadParameter(f"{error}. Write LAT,LON, like 50.61,-1.9") from None


def _marks(text: str, name: str | None = None) -> list[Keys]:
    from autopilot.config.gpx import read_route
    from autopilot.config.marks import GivenMark

    marks, notes = read_route(Path(text), name)
    for note in notes:
        click.echo(note, err=True)
    return [GivenMark.of(mark).model_dump(exclude_defaults=True) for mark in marks]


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


def _end(text: str) -> Keys:
    end, _, place = text.partition("=")
    if click.Choice(["pin", "boat", "off"])(end) == "off":
        return {"on": False}
    return {"end": end} | ({"mark": _mark(place)} if place else {})


def _timer(text: str) -> Keys:
    if text == "off":
        return {"on": False}
    if not (found := re.fullmatch(r"(?:(\d{1,3}):(?=[0-5]\d$))?(\d{1,5})", text, re.ASCII)):
        raise click.BadParameter("write the time to the gun like 5:00 or 300, or off")
    return {"seconds": 60 * int(found[1] or 0) + int(found[2])}


def _expected(text: str) -> Keys:
    if text == "off":
        return {"on": False}
    if not (found := re.fullmatch(r"(left|right)=([^,]+),([^,]+)", text)):
        raise click.BadParameter("write left|right=DEGREES,MINUTES, like right=10,20, or off")
    degrees = Number(0, 90)(found[2]) * (1 if found[1] == "right" else -1)
    return {"degrees": degrees, "seconds": 60 * Number(1, 1440)(found[3])}


def _course(text: str) -> Keys:
    from policies.units import NAUTICAL_MILE

    bearing, comma, miles = text.partition(",")
    if not comma:
        raise click.BadParameter("write BEARING,RANGE in degrees and nautical miles, like 225,1.2")
    metres = Number(0.02, 10)(miles) * NAUTICAL_MILE
    return {"bearing_deg": Number(0, 360)(bearing), "range_m": metres}


def _target(text: str) -> Keys:
    which, _, switch = text.rpartition("=") if text.endswith(("=on", "=off")) else (text, "", "on")
    named: Keys = (
        {"mmsi": int(which)} if re.fullmatch(r"\d{7,9}", which, re.ASCII) else {"name": which}
    )
    return named | {"on": _switch(switch)}


def _obstacle(text: str) -> Keys:
    name, _, place = text.rpartition("=")
    if name and place == "off":
        return {"name": name, "on": False}
    figures = [Number(-1e6, 1e6)(each) for each in place.split(",")] if name else []
    if len(figures) not in (2, 3, 4):
        raise click.BadParameter("write NAME=LAT,LON[,RADIUS[,SECONDS]], like net=50.61,-1.9,40")
    keys = "lat", "lon", "radius_m", "for_s"
    return {"name": name, "obstacle": dict(zip(keys, figures, strict=False))}


def _mode(text: str) -> Keys:
    mode, _, place = text.partition("=") if text.startswith("station=") else (text, "", "")
    click.Choice(["heading", "wind", "apparent", "route", "station"])(mode)
    return {"mode": mode} | ({"mark": _mark(place)} if place else {})


def _sticks(text: str) -> Keys:
    if text == "off":
        return {"on": False}
    rudder, comma, sheet = text.partition(",")
    return {"rudder": Number(-1, 1)(rudder)} | ({"sheet": Number(0, 1)(sheet)} if comma else {})


def _survey(text: str) -> Keys:
    import shapely

    from policies.files.errors import InputError
    from policies.files.geojson import read_areas

    name, _, metres = text.rpartition("=")
    if not name:
        raise click.BadParameter("write FILE=METRES between the lanes, like bay.geojson=4")
    shapes = read_areas(Path(name)).shapes
    if len(areas := [each for each in shapes if isinstance(each, shapely.Polygon)]) != 1:
        raise InputError(name, f"it holds {len(areas)} polygons. A survey needs exactly one.")
    # An order has a limit of size, and the outer corners still cover all of the area.
    outline = areas[0] if len(areas[0].exterior.coords) <= MOST_CORNERS else areas[0].convex_hull
    corners = shapely.get_coordinates(shapely.get_exterior_ring(outline))[:-1].tolist()
    corners = corners[:: math.ceil(len(corners) / MOST_CORNERS)]
    area = [{"lat": lat, "lon": lon} for lon, lat in corners]
    return {"area": area, "lane_m": Number(0.5, 10_000)(metres)}


VALUES: dict[str, tuple[str | None, Callable[[str], Any], str]] = {
    "engage": (
        None,
        _mode,
        "a mode: heading, wind, apparent, route, or station with any =LAT,LON",
    ),
    "adjust": ("degrees", Number(-90, 90), "degrees, negative to port"),
    "confirm": ("turn", click.Choice(["tack", "gybe"]), "tack, gybe or no value"),
    "sail": ("number", click.IntRange(1), "the number of the sail that is now set"),
    "drop-mark": ("mark", _mark, "LAT,LON"),
    "add-mark": ("mark", _mark, "LAT,LON"),
    "route": ("marks", _marks, "a GPX file"),
    "response": ("response", str, "economy, normal, performance, or 0 to 1"),
    "jog": ("side", click.Choice(["port", "starboard"]), "port or starboard"),
    "forecast": ("on", _switch, "a GRIB file, on or off"),
    "motoring": ("on", _switch, "on or off"),
    "man-overboard": ("on", _switch, "no value, or off"),
    "swing-compass": ("on", _switch, "no value, or off"),
    "set": ("settings", _setting, "NAME=VALUE. `ctl settings` lists them"),
    "start-line": (None, _end, "pin or boat, with =LAT,LON unless she is there, or off"),
    "start-timer": (None, _timer, "the time to the gun, or off"),
    "expect": (None, _expected, "left|right=DEGREES,MINUTES for the wind's turn, or off"),
    "silence-target": (None, _target, "an MMSI or a name, with =off to be warned again"),
    "obstacle": (None, _obstacle, "NAME=LAT,LON, with any radius and seconds, or NAME=off"),
    "manual": (None, _sticks, "RUDDER from -1 to 1, with any ,SHEET from 0 to 1, or off"),
    "survey": (None, _survey, "FILE=METRES: a GeoJSON polygon, and the width of a lane"),
    "course": ("course", _course, "BEARING,RANGE of the first mark, in degrees and miles"),
}
"""Each has the key that its value goes under, or None if it gives several; a reader; and usage."""
VALUE_OPTIONAL = ("confirm", "man-overboard", "swing-compass")
ON_A_MARK = ("go-to-mark", "remove-mark")


def keys_of(command: str, value: str | None, route_name: str | None, mark_name: str | None) -> Keys:
    if route_name is not None and command != "route":
        raise click.UsageError("--route-name goes with `route`.")
    if command in ON_A_MARK:
        return _which_mark(command, value, mark_name)
    if mark_name is not None:
        raise click.UsageError("--mark-name goes with `go-to-mark` or `remove-mark`.")
    key, convert, usage = VALUES.get(command, (None, str, "no value"))
    if (command in VALUES) != (value is not None) and command not in VALUE_OPTIONAL:
        raise click.UsageError(f"`{command}` takes {usage}.")
    if route_name is not None:
        convert = partial(_marks, name=route_name)
    if value is None:
        return {}
    return {key: convert(value)} if key else dict(convert(value))


def _which_mark(command: str, value: str | None, name: str | None) -> Keys:
    keys: Keys = {"name": value} if value else {}
    if value and re.fullmatch(r"\s*[-+]?\d{1,9}\s*", value):
        keys = {"number": click.IntRange(1)(value)}
    if name and "name" in keys:
        raise click.UsageError("Give the mark's name once.")
    if not (keys or name):
        raise click.UsageError(f"`{command}` takes the mark's number or its name.")
    return keys | ({"name": name} if name else {})
