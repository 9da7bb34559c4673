"""Pins what other people's programs and files may rely on.

`surface.txt` has a line for each public thing. A release may add lines, and never take one away.
"""

import inspect
import re
from base64 import b64encode
from collections.abc import Iterator
from pathlib import Path
from typing import get_args

import click
import pytest

import autopilot
import hil
import policies
from autopilot.cli import main
from autopilot.config.boat import BoatFile
from autopilot.config.preferences import Preferences
from autopilot.supervisor.faults import BY_CODE
from policies.files.settings import dotted_keys
from policies.learning.envs import CONTINUOUS, DISCRETE
from tests.forecasts import flow, grib
from tests.sailing import Trip, mark
from tests.serving import JSON, served

PINNED = set(Path(__file__).with_name("surface.txt").read_text().splitlines())
DOCS = Path(__file__).parents[2] / "docs"
MEMBERS = {
    "Pilot": ("tick", "state", "memory", "calibration", "choices"),
    "Solver": ("answer",),
    "Polar": ("speed",),
    "Policy": ("decide", "time_to_go", "planner", "wind_speed"),
    "Decision": ("time_to_go", "gain"),
    "Tack": ("STARBOARD", "PORT", "of", "other"),
    "World": ("step", "finished"),
}
OPAQUE = {"Boat", "Polar", "Policy", "Tack", "Scenario"}
"""They come from a loader, so the way to construct them is not public."""


def commands(command=main, name="autopilot") -> Iterator[str]:
    yield f"command {name}"
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    yield from (f"command {name} argument {at}" for at, _ in enumerate(arguments, 1))
    for option in command.params:
        if isinstance(option, click.Option) and not option.hidden:
            yield from (f"command {name} {flag}" for flag in option.opts)
    for word, each in getattr(command, "commands", {}).items():
        yield from commands(each, f"{name} {word}")


def names(package) -> Iterator[str]:
    def with_parameters(label, thing, opaque=False):
        yield f"python {label}"
        if callable(thing) and not opaque:
            given = (each for each in inspect.signature(thing).parameters if each != "self")
            yield from (f"python {label} parameter {at} {name}" for at, name in enumerate(given, 1))

    for name in package.__all__:
        label, thing = f"{package.__name__}.{name}", getattr(package, name)
        yield from with_parameters(label, thing, name in OPAQUE)
        for member in MEMBERS.get(name, ()):
            yield from with_parameters(f"{label}.{member}", getattr(thing, member))


def surface() -> set[str]:
    orders = get_args(autopilot.Order.model_fields["command"].annotation)
    return {
        *commands(),
        *dotted_keys(BoatFile, "boat "),
        *dotted_keys(hil.Scenario, "scenario "),
        *dotted_keys(autopilot.Order, "order-key "),
        *dotted_keys(Preferences, "setting "),
        *(f"order {name}" for name in orders),
        *(f"state {key}" for key in Trip(45, marks=[mark(0, 500)]).state),
        *(f"alarm {code}" for code in BY_CODE),
        *(f"environment {name}" for name in (DISCRETE, CONTINUOUS)),
        *(line for package in (autopilot, policies, hil) for line in names(package)),
    }


def pinned(kind):
    return sorted(line.split(" ", 1)[1] for line in PINNED if line.startswith(f"{kind} "))


def test_nothing_public_has_gone_and_nothing_is_public_by_accident():
    now, before = surface(), {line for line in PINNED if not line.startswith("route ")}
    assert sorted(before - now) == [], "a release would break these"
    assert sorted(now - before) == [], "add these to surface.txt, and to the manual"


def test_every_route_answers(tmp_path):
    with served(tmp_path) as web:
        statuses = {
            route: web.client.request(*route.split(), "{}", JSON)[0] for route in pinned("route")
        }
        assert web.client.request("GET", "/api/nothing")[0] == 404
    assert len(statuses) == 6
    assert set(statuses.values()) <= {200, 400}, statuses


@pytest.mark.parametrize(
    "kind", ["command", "boat", "scenario", "order", "state", "alarm", "route", "python"]
)
def test_the_manual_names_it_all(kind):
    """But for each command's flags, which its own help lists."""
    words = set(re.findall(r"[\w-]+", " ".join(page.read_text() for page in DOCS.glob("*.md"))))
    things = (line for line in pinned(kind) if not re.search(r" (--|argument |parameter )", line))
    assert [line for line in things if re.split(r"[ ./]", line)[-1] not in words] == []


def test_a_change_of_route_has_a_preview(tmp_path):
    with served(tmp_path) as web:
        status, found = web.client.post("/api/preview", {"command": "go-to-mark", "number": 1})
    assert status == 200
    assert found.keys() >= {"mark", "changes", "range_m", "bearing_deg", "turn_deg", "manoeuvre"}


def test_a_forecast_has_a_route(tmp_path):
    data = grib(tmp_path / "wind.grb", lambda _: flow(0, 12)).read_bytes()
    with served(tmp_path) as web:
        status, found = web.client.post("/api/forecast", {"base64": b64encode(data).decode()})
    assert status == 200
    assert found.keys() >= {"layers", "notes"}
    assert found["layers"][0].keys() >= {"holds", "covers"}


def test_the_polar_has_a_route(tmp_path):
    with served(tmp_path) as web:
        status, polar = web.client.request("GET", "/api/polar")
    assert status == 200
    assert polar.keys() >= {"source", "twa_deg", "tws_kn", "speed_kn", "measured", "file"}
