"""The options that describe the upwind race, which `train` and `reproduce upwind-mdp` share."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.cli.output import PATH, Number

if TYPE_CHECKING:
    from policies.learning.race import Race

_OPTIONS = {
    "tws": (Number(1, 60), "True wind speed, in knots.  [default: 10]"),
    "leg_nm": (Number(0.05, 20), "[default: 5]"),
    "step": (Number(1, 600), "Seconds.  [default: 60]"),
    "turn_limit": (Number(5, 180), "Degrees in a step.  [default: 60]"),
    "shift_sd": (Number(0, 30), "Of the wind's direction, in degrees.  [default: 14]"),
    "shift_time": (Number(10, 3600), "Seconds.  [default: 168]"),
    "gust_sd": (Number(0, 10), "Of the wind's speed, in knots.  [default: 0]"),
}


def race_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the race's options to a command, and passes it a `race`. Defaults are the paper's."""

    @wraps(command)
    def with_race(polar_file: Path, **given: Any) -> None:
        race = _race(polar_file, {name: given.pop(name) for name in _OPTIONS})
        command(race=race, **given)

    decorated: Callable[..., None] = with_race
    for name, (kind, text) in reversed(_OPTIONS.items()):
        decorated = click.option(f"--{name.replace('_', '-')}", type=kind, help=text)(decorated)
    return click.option("--polar", "polar_file", type=PATH, required=True)(decorated)


def _race(polar_file: Path, given: dict[str, float | None]) -> "Race":
    from policies.files.errors import InputError
    from policies.files.polar import read_polar
    from policies.learning.race import Race
    from policies.units import DEGREE, KNOT, NAUTICAL_MILE

    fields = {
        "tws": ("wind_speed", KNOT),
        "leg_nm": ("length", NAUTICAL_MILE),
        "step": ("step_s", 1.0),
        "turn_limit": ("turn_limit", DEGREE),
        "shift_sd": ("shift_sd", DEGREE),
        "shift_time": ("shift_time", 1.0),
        "gust_sd": ("gust_sd", KNOT),
    }
    said = {fields[name][0]: n * fields[name][1] for name, n in given.items() if n is not None}
    try:
        return Race(read_polar(polar_file), **said)
    except ValueError as error:
        raise InputError(polar_file, f"{error}. Try another --tws.") from None
