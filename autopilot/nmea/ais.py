"""Joins the fragments of VDM and VDO sentences, and reads the AIS messages in them.

pyais unpacks the fields. It takes a cut payload for a whole one, and gives "not available" as a
number, so the lengths and the ranges are checked here. They are those of ITU-R M.1371.
"""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from pyais import bit_vector
from pyais.exceptions import AISBaseException
from pyais.messages import MSG_CLASS

from autopilot.frame import limits
from autopilot.frame.sightings import (
    Kind,
    OwnShip,
    Particulars,
    Report,
    SafetyText,
    Sighting,
    plain_name,
)
from autopilot.nmea.decoder import check_intact
from autopilot.nmea.fields import DamagedError
from policies.units import DEGREE, KNOT

SENTENCES = ("VDM", "VDO")
FRAGMENTS_WITHIN_S = 5.0
MOST_UNFINISHED = 50
_NO_SPEED_KN = 102.3
_FIELDS = re.compile(r".\w{5},([1-9]),([1-9]),(\d?,\w?),([0-W`-w]*),([0-5])(?:,[0-5])?\*..")
"""Navico's GoFree adds a field after the count of fill bits."""

Reports = Iterator[Report]


def _bearing(degrees: float | None) -> float | None:
    return degrees * DEGREE if degrees is not None and degrees < 360 else None


def _sighting(message: Any, kind: Kind, status: int | None = None) -> Sighting:
    speed = message.speed * KNOT if message.speed < _NO_SPEED_KN else None
    course, heading = _bearing(message.course), _bearing(message.heading)
    position = limits.position(message.lat, message.lon)
    return Sighting(message.mmsi, kind, position, course, speed, heading, status)


def _particulars(message: Any, name: str | None) -> Particulars:
    """The second part of a class B's particulars has no size if she is another ship's tender."""
    sides = (getattr(message, f"to_{side}", 0) for side in ("bow", "stern", "port", "starboard"))
    bow, stern, port, starboard = (each or 0 for each in sides)
    ship_type = int(getattr(message, "ship_type", 0) or 0)
    size = bow + stern or None, port + starboard or None, bow or None
    return Particulars(message.mmsi, plain_name(name), *size, ship_type or None)


def _class_a(message: Any) -> Reports:
    yield _sighting(message, Kind.CLASS_A, int(message.status))


def _class_b(message: Any) -> Reports:
    yield _sighting(message, Kind.CLASS_B)


def _static(message: Any) -> Reports:
    yield _particulars(message, getattr(message, "shipname", None))


def _extended(message: Any) -> Reports:
    yield from _static(message)
    yield from _class_b(message)


def _aid(message: Any) -> Reports:
    yield _particulars(message, message.name + (message.name_ext or ""))
    kind = Kind.VIRTUAL_AID if message.virtual_aid else Kind.AID
    yield Sighting(message.mmsi, kind, limits.position(message.lat, message.lon))


def _text(message: Any) -> Reports:
    yield SafetyText(message.mmsi, plain_name(message.text) or "")


class _Layout(NamedTuple):
    read: Callable[[Any], Reports]
    fewest: int
    most: int
    """Both are in bits. Some transponders pad a message to the next byte or character."""


_LAYOUTS = {
    **dict.fromkeys((1, 2, 3), _Layout(_class_a, 168, 174)),
    5: _Layout(_static, 420, 432),
    14: _Layout(_text, 40, 1008),
    18: _Layout(_class_b, 168, 174),
    19: _Layout(_extended, 312, 318),
    21: _Layout(_aid, 272, 366),
    24: _Layout(_static, 160, 174),
}


class _Unfinished(NamedTuple):
    began: float
    next_part: int
    payload: str


class AisDecoder:
    """Decodes the AIS sentences of one port."""

    def __init__(self) -> None:
        self._unfinished: dict[tuple[str, str, str], _Unfinished] = {}

    def decode(self, t: float, text: str) -> tuple[Report, ...] | None:
        """Gives the reports that a sentence completes, or None if it is of no use to the pilot.

        It raises DamagedError. A checksum is always needed, whatever the boat file says.
        """
        check_intact(text)
        if not (fields := _FIELDS.fullmatch(text)):
            raise DamagedError("bad field in AIS")
        parts, part, channel, payload, padding = fields.groups()
        if parts != "1" or part != "1":
            payload = self._join(t, (text[1:6], channel, parts), int(part), payload)
            if part != parts:
                return ()
        bits = bit_vector(payload.encode(), int(padding) if payload else 0)
        number, length = bits.get(0, 6), 6 * len(payload) - int(padding)
        if not (layout := _LAYOUTS.get(number)):
            return None
        if not layout.fewest <= length <= layout.most:
            raise DamagedError("wrong length in AIS")
        if text[3:6] == "VDO":
            return (OwnShip(bits.get(8, 30)),)
        try:
            return tuple(layout.read(MSG_CLASS[number].from_vector(bits)))
        except (AISBaseException, ValueError):
            raise DamagedError("bad field in AIS") from None

    def _join(self, t: float, key: tuple[str, str, str], part: int, payload: str) -> str:
        held = _Unfinished(t, 1, "") if part == 1 else self._unfinished.get(key)
        self._unfinished.pop(key, None)
        in_turn = held and held.next_part == part <= int(key[2])
        if not (held and in_turn and t - held.began <= FRAGMENTS_WITHIN_S):
            raise DamagedError("lost fragment in AIS")
        if len(self._unfinished) >= MOST_UNFINISHED:
            self._unfinished.clear()
        if part < int(key[2]):
            self._unfinished[key] = _Unfinished(held.began, part + 1, held.payload + payload)
        return held.payload + payload
