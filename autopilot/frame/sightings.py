"""What AIS says of other vessels, once checked. Whatever was sent as not available is None."""

from enum import StrEnum
from typing import NamedTuple

from policies.geodesy import Position

LONGEST_NAME = 40
_MOORED = (1, 5, 6)
"""These navigational statuses are at anchor, moored and aground."""
_BEACON_ACTIVE = 14
_SMALL_CRAFT = (36, 37)
"""These types of ship are sailing and pleasure craft."""


class Kind(StrEnum):
    """The values are public: they are the `kind` of a target in the state."""

    CLASS_A = "class-a"
    CLASS_B = "class-b"
    AID = "aid"
    VIRTUAL_AID = "virtual-aid"
    BEACON = "beacon"
    OBSTACLE = "obstacle"


class Sighting(NamedTuple):
    """A report of where a target is, and how it is moving over the ground."""

    mmsi: int
    kind: Kind | None
    position: Position | None
    course: float | None = None
    speed: float | None = None
    heading: float | None = None
    status: int | None = None
    """This is the navigational status, by its number in AIS."""


class Particulars(NamedTuple):
    """A report of what a target is."""

    mmsi: int
    name: str | None = None
    length: float | None = None
    beam: float | None = None
    to_bow: float | None = None
    """The position that she reports is this far aft of her bow."""
    ship_type: int | None = None


class SafetyText(NamedTuple):
    """A broadcast in words. A beacon says in one whether it is only being tested."""

    mmsi: int
    text: str


class OwnShip(NamedTuple):
    """This boat's own transponder has named itself."""

    mmsi: int


Report = Sighting | Particulars | SafetyText | OwnShip
REPORTS = frozenset({Sighting, Particulars, SafetyText, OwnShip})


def is_moored(status: int | None) -> bool:
    return status in _MOORED


def is_active_beacon(status: int | None) -> bool:
    return status == _BEACON_ACTIVE


def is_small_craft(ship_type: int | None) -> bool:
    return ship_type in _SMALL_CRAFT


def plain_name(text: object) -> str | None:
    """Gives a name with nothing in it that a terminal or a log would act on. AIS pads with `@`."""
    if not isinstance(text, str):
        return None
    words = text[: 4 * LONGEST_NAME].partition("@")[0].split()
    return "".join(filter(str.isprintable, " ".join(words)))[:LONGEST_NAME].strip() or None
