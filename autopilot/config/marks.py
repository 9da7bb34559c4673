"""The marks of a route, and the forms in which the crew and the boat file give them."""

import cmath
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from functools import partial
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import (
    BeforeValidator,
    Field,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from policies.files.settings import Settings
from policies.geodesy import Position
from policies.units import DEGREE, vector

MAX_NAME = 80

_MARKS = str.maketrans(dict.fromkeys("°º˚'\"\N{PRIME}\N{DOUBLE PRIME}\u2019\u201d:", " "))
_COORDINATE = re.compile(r"([-+A-Z]?) *((?:\d{1,3} +){0,2}\d{1,3}(?:\.\d*)?) *([A-Z]?)", re.ASCII)


class Mark(NamedTuple):
    """A point of the route, with the side and the distance at which to round it."""

    name: str
    position: Position
    leave_to: Literal["port", "starboard"] | None = None
    """The side on which to leave the mark. With None, the boat sails to the mark itself."""
    distance: float = 0.0
    gate: complex = 0j
    """A gate has one buoy at this offset, which is left to port, and another opposite."""
    lane: float | None = None
    """It ends a lane on this bearing, which is held. It is passed once it is abeam."""

    @property
    def buoys(self) -> "tuple[Mark, ...]":
        """The mark itself, or for a gate the two of which the boat may round either."""
        if not self.gate:
            return (self,)
        return (
            Mark(self.name, self.position.moved(self.gate), "port", self.distance),
            Mark(self.name, self.position.moved(-self.gate), "starboard", self.distance),
        )


class GivenMark(Settings):
    """A mark as the crew sends it to a running pilot, and as it is saved."""

    name: str = Field(default="", max_length=1000)
    lat: float = Field(gt=-90, lt=90, strict=True)
    lon: float = Field(ge=-180, le=180, strict=True)
    leave_to: Literal["port", "starboard"] | None = None
    distance_m: float = Field(default=0, ge=0, le=20_000, strict=True)
    gate_m: float = Field(default=0, ge=0, le=20_000, strict=True)
    """The mark is the middle of a gate of this width, which is entered on a true `gate_deg`."""
    gate_deg: float = Field(default=0, ge=0, le=360, strict=True)
    lane_deg: float | None = Field(default=None, ge=0, le=360, strict=True)
    rejoin: int | None = Field(default=None, ge=1, strict=True)
    """The number of the boat file's mark that this one is or stands for. The pilot sets it in what
    it saves, and takes no notice of it in an order."""

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if bool(self.leave_to) + bool(self.gate_m) + (self.lane_deg is not None) > 1:
            raise ValueError("give only one of `leave_to`, `gate_m` and `lane_deg`")
        return self

    @classmethod
    def of(cls, mark: Mark, rejoin: int | None = None) -> Self:
        name, (lat, lon), side, distance, gate, lane = mark
        return cls(
            name=name,
            lat=lat,
            lon=lon,
            leave_to=side,
            distance_m=distance,
            gate_m=2 * abs(gate),
            gate_deg=cmath.phase(gate * 1j) / DEGREE % 360 if gate else 0.0,
            lane_deg=None if lane is None else lane / DEGREE % 360,
            rejoin=rejoin,
        )

    @model_serializer(mode="wrap")
    def _leave_out_unset(self, write: SerializerFunctionWrapHandler) -> dict[str, object]:
        """Omits the rarer keys unless they are set, so that a mark is written as it was read."""
        rare = ("rejoin", "gate_m", "gate_deg")
        kept = {key: value for key, value in write(self).items() if value or key not in rare}
        return {key: value for key, value in kept.items() if (key, value) != ("lane_deg", None)}

    def place(self, number: int) -> Mark:
        name = plain_name(self.name) or f"Mark {number}"
        gate = vector(self.gate_deg * DEGREE, self.gate_m / 2) * -1j
        side, lane = self.leave_to, None if self.lane_deg is None else self.lane_deg * DEGREE
        return Mark(name, Position(self.lat, self.lon), side, self.distance_m, gate or 0j, lane)


def plain_name(name: str | None) -> str:
    """Makes a name printable, and short enough for one line of a display."""
    printable = "".join(each if each.isprintable() else " " for each in (name or "")[:1000])
    return " ".join(printable.split())[:MAX_NAME]


def by_name(marks: Iterable[Mark]) -> Mapping[str, Set[Position]]:
    """Gives the positions that have each name, whatever its case."""
    positions = defaultdict(set)
    for mark in marks:
        positions[mark.name.casefold()].add(mark.position)
    return positions


def read_position(text: str) -> Position:
    """Reads a latitude and a longitude with a comma between. Raises ValueError if it cannot."""
    if text.count(",") != 1:
        raise ValueError("give latitude and longitude with one comma between, like 42.75,10.2")
    lat, lon = text.split(",")
    return Position(_parse_degrees("NS", 89.9, lat), _parse_degrees("EW", 180, lon))


def _degrees(sides: str, most: float, text: object) -> object:
    return _parse_degrees(sides, most, text) if isinstance(text, str) else text


def _parse_degrees(sides: str, most: float, text: str) -> float:
    """Reads decimal degrees, degrees and minutes, or degrees, minutes and seconds."""
    plain = text.upper().replace("\N{MINUS SIGN}", "-").translate(_MARKS)
    # Almanacs write 50°36'.50N, and notices 50-36.50N.
    plain = re.sub(r"(?<=\d)-(?=\d)", " ", re.sub(r" *[.,·](?=\d)", ".", plain))
    match = _COORDINATE.fullmatch(plain.strip())
    if not match or (side := match[1] + match[3]) not in ("", "+", "-", *sides):
        raise ValueError(f"write degrees, like -12.505, or with minutes, like 12 30.3 {sides[1]}")
    parts = [float(part) for part in match[2].split()]
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    if degrees > most or any(part >= 60 for part in parts[1:]):
        raise ValueError(f"degrees go up to {most:g}, and minutes to 60")
    return -degrees if side in ("-", sides[1]) else degrees


def _lower(text: object) -> object:
    return text.lower() if isinstance(text, str) else text


class TypedMark(Settings):
    """A mark as it is typed in the boat file: a position, or the name of a point in the route."""

    name: str = ""
    lat: Annotated[float, BeforeValidator(partial(_degrees, "NS", 89.9))] | None = None
    lon: Annotated[float, BeforeValidator(partial(_degrees, "EW", 180))] | None = None
    leave_to: Annotated[Literal["port", "starboard"], BeforeValidator(_lower)] | None = None
    distance_m: float | None = Field(default=None, ge=0, le=20_000)

    @model_validator(mode="after")
    def _is_somewhere(self) -> Self:
        if (self.lat is None) != (self.lon is None) or (self.lat is None and not self.name):
            raise ValueError("give `lat` and `lon`, or the `name` of a point in the `route` file")
        if self.distance_m is not None and not self.leave_to:
            raise ValueError("`distance_m` needs `leave_to: port` or `leave_to: starboard`")
        return self

    def place(self, number: int, known: Mapping[str, Set[Position]], usual_distance: float) -> Mark:
        """Makes the mark, looking its name up in `known`, from `by_name`, if it has no position.

        Raises ValueError unless that finds exactly one position.
        """
        name = plain_name(self.name)
        if self.lat is not None and self.lon is not None:
            places = {Position(self.lat, self.lon)}
        else:
            places = set(known.get(name.casefold(), ()))
        if len(places) != 1:
            raise ValueError(
                f"mark {number} has no `lat` and `lon`, and the `route` file has"
                f" {len(places) or 'no'} points named {name!r}. Give its position."
            )
        distance = usual_distance if self.distance_m is None else self.distance_m
        return Mark(
            name or f"Mark {number}", places.pop(), self.leave_to, distance * bool(self.leave_to)
        )
