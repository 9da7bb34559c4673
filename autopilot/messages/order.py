"""The crew's orders, and what each must hold."""

from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    Field,
    StrictBool,
    StrictFloat,
    ValidationError,
    model_validator,
)

from autopilot.config.course import RaceCourse
from autopilot.config.marks import GivenMark
from autopilot.config.preferences import Preferences
from autopilot.config.response import Response
from autopilot.config.traffic import Mmsi, Obstacle
from policies.files.settings import Settings

MOST_MARKS = 500
"""A route that the crew gives to a running pilot may have this many."""

SOONEST_EXPECTED_S = 60.0
_MAY_BE_ENDED = ("start-line", "start-timer", "obstacle", "manual", "expect")
_SWITCHED = ("motoring", "forecast", "man-overboard", "swing-compass", "silence-target")
_NEEDS = {
    "engage": ("mode", "a mode: heading, wind, apparent, route or station"),
    "adjust": ("degrees", "degrees: negative to port, positive to starboard"),
    "sail": ("number", "a number: 1 for the working sails, and then those under `sails`"),
    "drop-mark": ("mark", "a mark, with lat and lon"),
    "add-mark": ("mark", "a mark, with lat and lon"),
    "route": ("marks", "marks, each with lat and lon"),
    "response": ("response", "a response: economy, normal, performance, or 0 to 1"),
    "motoring": ("on", "on: true or false"),
    "forecast": ("on", "on: true or false"),
    "course": ("course", "a course, with bearing_deg and range_m"),
    "start-line": ("end", "an end: pin or boat. Or `on`: false clears the line"),
    "start-timer": ("seconds", "the seconds to the gun. Or `on`: false stops it"),
    "obstacle": ("obstacle", "an obstacle, with its place. Or `on`: false removes it"),
    "manual": ("rudder", "a rudder, from -1 for port to 1. Or `on`: false hands her back"),
    "survey": ("area", "an area, as its corners with lat and lon"),
    "expect": ("degrees", "degrees, negative to the left, and seconds. Or `on`: false ends it"),
    "set": ("settings", f"settings, with any of {', '.join(Preferences.model_fields)}"),
}


class RefusedError(Exception):
    """An order cannot be carried out. The message tells the crew why."""


class Mode(StrEnum):
    """The names of the built-in modes, as they are stored."""

    STANDBY = "standby"
    HOLD = "hold"
    """The rudder is held still. Only faults lead here."""
    HEADING = "heading"
    WIND = "wind"
    ROUTE = "route"
    APPARENT = "apparent"
    STATION = "station"


ENGAGEABLE: list[str] = [Mode.APPARENT, Mode.HEADING, Mode.WIND, Mode.ROUTE, Mode.STATION]
"""An order may name these modes. `guidance.registry.register` adds to them."""


def engageable(name: str) -> str:
    """Gives the name back. Raises ValueError unless an order may engage that mode."""
    if name not in ENGAGEABLE:
        raise ValueError(f"it should be {', '.join(ENGAGEABLE[:-1])} or {ENGAGEABLE[-1]}")
    return name


def _preferable(settings: dict[str, float | bool]) -> dict[str, float | bool]:
    try:
        Preferences.model_validate(settings, strict=True)
    except ValidationError as error:
        detail = error.errors()[0]
        unknown = f"it is not one of {', '.join(Preferences.model_fields)}"
        reason = unknown if detail["type"] == "extra_forbidden" else detail["msg"].lower()
        raise ValueError(f"`{str(detail['loc'][0])[:80]}`: {reason}") from None
    return settings


SomePreferences = Annotated[dict[str, StrictBool | StrictFloat], AfterValidator(_preferable)]


class Corner(Settings):
    lat: float = Field(gt=-90, lt=90, strict=True)
    lon: float = Field(ge=-180, le=180, strict=True)


class Order(Settings):
    """An order from the crew. It is the body of `POST /api/command`."""

    command: Literal[
        "standby",
        "engage",
        "adjust",
        "tack",
        "gybe",
        "confirm",
        "cancel",
        "next-mark",
        "go-to-mark",
        "drop-mark",
        "add-mark",
        "route",
        "restore-route",
        "response",
        "sail",
        "acknowledge",
        "zigzag",
        "recalibrate",
        "remove-mark",
        "jog",
        "motoring",
        "set",
        "man-overboard",
        "forget-polar",
        "level-compass",
        "swing-compass",
        "undo-route",
        "course",
        "start-line",
        "start-timer",
        "sync-timer",
        "forecast",
        "silence-target",
        "obstacle",
        "manual",
        "heartbeat",
        "survey",
        "expect",
    ]
    mode: Annotated[str, AfterValidator(engageable)] | None = None
    degrees: float | None = Field(default=None, ge=-90, le=90, strict=True)
    number: int | None = Field(default=None, ge=1, strict=True)
    mark: GivenMark | None = None
    marks: tuple[GivenMark, ...] | None = Field(default=None, min_length=1, max_length=MOST_MARKS)
    response: Response | None = None
    turn: Literal["tack", "gybe"] | None = None
    """The manoeuvre that `confirm` allows. Without it, that is whichever is proposed."""
    name: str | None = Field(default=None, min_length=1, max_length=200)
    """The name of the mark that `go-to-mark` or `remove-mark` means, or of a target."""
    on: StrictBool | None = None
    """With false, what the command names is ended, cleared or no longer used."""
    side: Literal["port", "starboard"] | None = None
    """A `jog` would turn the boat this way. With none, it stops."""
    settings: SomePreferences | None = None
    end: Literal["pin", "boat"] | None = None
    seconds: float | None = Field(default=None, ge=0, le=86_400, strict=True)
    course: RaceCourse | None = None
    mmsi: Mmsi | None = Field(default=None, strict=True)
    obstacle: Obstacle | None = None
    rudder: float | None = Field(default=None, ge=-1, le=1, strict=True)
    """It is a share of the rudder's travel, and turns the boat to starboard if it is positive."""
    sheet: float | None = Field(default=None, ge=0, le=1, strict=True)
    """It runs from 0, hard in, to 1, right out. With none, the pilot goes on trimming."""
    area: tuple[Corner, ...] | None = Field(default=None, min_length=3, max_length=MOST_MARKS)
    lane_m: float | None = Field(default=None, ge=0.5, le=10_000, strict=True)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.on is not None and self.command not in (*_MAY_BE_ENDED, *_SWITCHED):
            raise ValueError(f"{self.command} cannot be turned on or off, so leave `on` out")
        names_a_mark = self.number or self.name or self.mark
        if self.command in ("go-to-mark", "remove-mark") and not names_a_mark:
            raise ValueError(f"{self.command} needs a number, counted from 1, or a mark's name")
        if self.command == "silence-target" and (self.mmsi is None) == (self.name is None):
            raise ValueError("silence-target needs an mmsi or a name, and not both")
        if self.command == "obstacle" and not self.name:
            raise ValueError("obstacle needs a name, by which it is moved or removed")
        if self.command == "survey" and not self.lane_m:
            raise ValueError("survey needs lane_m, the distance between its lanes")
        key, needed = _NEEDS.get(self.command, ("command", ""))
        if self.command in _MAY_BE_ENDED and self.on is False:
            if getattr(self, key) is not None:
                raise ValueError(f"{self.command} takes `{key}` or `on`: false, and not both")
        elif getattr(self, key) is None:
            raise ValueError(f"{self.command} needs {needed}")
        elif self.command == "expect" and (self.seconds or 0) < SOONEST_EXPECTED_S:
            raise ValueError("expect needs the seconds within which it will come: 60 at least")
        return self
