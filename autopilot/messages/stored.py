"""What the pilot gives its host to keep over a restart."""

from typing import Annotated, Literal

from pydantic import (
    AfterValidator,
    Field,
)

from autopilot.config.marks import GivenMark
from autopilot.config.response import Response
from autopilot.messages.order import Mode, SomePreferences, engageable
from policies.files.settings import Settings

Place = tuple[Annotated[float, Field(ge=-90, le=90)], Annotated[float, Field(ge=-180, le=180)]]


def _remembered(name: str) -> str:
    return Mode(name) if name in list(Mode) else engageable(name)


class Memory(Settings):
    """What the pilot was doing, to carry over a restart."""

    mode: Annotated[str, AfterValidator(_remembered)] = Mode.STANDBY
    heading: float = 0.0
    wind_angle: float = 0.0
    mark: int = Field(default=0, ge=0)
    aims_left: int = Field(default=0, ge=0)
    """How many aiming points are left in the rounding that is under way."""
    route: str = ""
    """A digest of the route that `mark` counts along."""
    variation: float | None = None
    """What had been added to a magnetic compass to give `heading`: 0 if it was not known."""
    own_course: bool = False
    """The pilot took up this mode by itself at the end of the route, so the guard may turn it.

    It is `Status.sailing_on`, under the name that it was first stored by.
    """
    motoring: bool = False
    leg_from: Place | None = None
    """The line of the leg starts here."""
    overboard: Place | None = None
    """A person is in the water here."""
    laid: tuple[tuple[Place, Place], ...] = ()
    """Marks that were given at the first place of each pair have been found at the second."""
    station: Place | None = None
    wind: float | None = None
    """The wind was from about here. It is kept only by a pilot that is to resume."""
    tack: Literal["port", "starboard"] | None = None
    """The sails were set for this. It too is kept only by a pilot that is to resume."""


class SetAside(Settings):
    """A failsafe replaced this route, on the way to `mark`. No marks means the boat file's."""

    marks: tuple[GivenMark, ...] | None = None
    mark: int = Field(default=0, ge=0)


class Choices(Settings):
    """What the crew has changed. Each stands until the boat file's own is edited."""

    marks: tuple[GivenMark, ...] | None = None
    instead_of_route: str = ""
    """This is a digest of the boat file's route."""
    response: Response | None = None
    instead_of_response: float | None = None
    settings: SomePreferences = Field(default_factory=dict)
    instead_of_settings: SomePreferences = Field(default_factory=dict)
    start_line: dict[Literal["pin", "boat"], Place] | None = None
    forecast: bool | None = None
    """Whether passages are planned by a forecast. By default they are if the boat file has one."""
    set_aside: SetAside | None = None
