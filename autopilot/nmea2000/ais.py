"""Turns the NMEA 2000 messages that carry AIS into reports. The layouts are canboat's."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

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
from autopilot.nmea.fields import DamagedError
from autopilot.nmea2000.pgns import DEGREE_OF_POSITION, METRE, RADIAN, RESERVED_COUNTS
from policies.geodesy import Position
from policies.units import KNOT

_DECIMETRE = 0.1
_FASTEST = 102.25 * KNOT
"""Some gateways pass on the 102.3 knots by which AIS says that it has no speed."""
_OWN = (2, 3, 4)
"""With these, a transceiver says that it sent the message itself, or would have."""
_NAME_BYTES = 20
_ASCII = 1

Reports = Iterator[Report]


def _count(payload: bytes, at: int, size: int, signed: bool = False) -> int:
    return int.from_bytes(payload[at : at + size], "little", signed=signed)


def _scaled(payload: bytes, at: int, unit: float, below: float = math.inf) -> float | None:
    count = _count(payload, at, 2)
    return count * unit if count <= 0xFFFF - RESERVED_COUNTS and count * unit < below else None


def _position(payload: bytes) -> Position | None:
    lon, lat = (_count(payload, at, 4, signed=True) * DEGREE_OF_POSITION for at in (5, 9))
    return limits.position(lat, lon)


def _name(field: bytes) -> str | None:
    return plain_name(field.partition(b"\0")[0].rstrip(b"\xff").decode("latin-1"))


def _counted_text(field: bytes) -> str | None:
    """It starts with its own length and its encoding."""
    if len(field) < 2 or field[1] == _ASCII:
        return _name(field[2 : field[0]]) if field else None
    return plain_name(field[2 : field[0]].decode("utf-16-le", "replace"))


def _size(payload: bytes, at: int) -> tuple[float | None, float | None, float | None]:
    length, beam, to_bow = (_scaled(payload, at + past, _DECIMETRE) or None for past in (0, 2, 6))
    return length, beam, to_bow


def _sighting(mmsi: int, payload: bytes, kind: Kind, status: int | None = None) -> Sighting:
    course, heading = (_scaled(payload, at, RADIAN, math.tau - RADIAN) for at in (14, 21))
    speed = _scaled(payload, 16, METRE, _FASTEST)
    return Sighting(mmsi, kind, _position(payload), course, speed, heading, status)


def _class_a(mmsi: int, payload: bytes) -> Reports:
    yield _sighting(mmsi, payload, Kind.CLASS_A, payload[25] & 0xF)


def _class_b(mmsi: int, payload: bytes) -> Reports:
    yield _sighting(mmsi, payload, Kind.CLASS_B)


def _extended(mmsi: int, payload: bytes) -> Reports:
    name = _name(payload[32 : 32 + _NAME_BYTES])
    yield Particulars(mmsi, name, *_size(payload, 24), payload[20] or None)
    yield from _class_b(mmsi, payload)


def _aid(mmsi: int, payload: bytes) -> Reports:
    yield Particulars(mmsi, _counted_text(payload[26:]), *_size(payload, 14))
    yield Sighting(mmsi, Kind.VIRTUAL_AID if payload[22] & 0x40 else Kind.AID, _position(payload))


def _static(mmsi: int, payload: bytes) -> Reports:
    name = _name(payload[16 : 16 + _NAME_BYTES])
    yield Particulars(mmsi, name, *_size(payload, 37), payload[36] or None)


def _text(mmsi: int, payload: bytes) -> Reports:
    yield SafetyText(mmsi, _counted_text(payload[6:]) or "")


def _part_a(mmsi: int, payload: bytes) -> Reports:
    yield Particulars(mmsi, _name(payload[5 : 5 + _NAME_BYTES]))


def _part_b(mmsi: int, payload: bytes) -> Reports:
    yield Particulars(mmsi, None, *_size(payload, 20), payload[5] or None)


class Layout(NamedTuple):
    read: Callable[[int, bytes], Reports]
    least: int
    """It needs this many bytes. Older devices leave out the fields after them."""
    transceiver_bit: int
    """Five bits from here say which channel it came by, or that it is this boat's own."""


LAYOUTS = {
    129038: Layout(_class_a, 26, 163),
    129039: Layout(_class_b, 23, 163),
    129040: Layout(_extended, 52, 422),
    129041: Layout(_aid, 26, 200),
    129794: Layout(_static, 45, 592),
    129802: Layout(_text, 6, 41),
    129809: Layout(_part_a, 25, 200),
    129810: Layout(_part_b, 28, 264),
}
"""They all come as fast packets."""


def decode(number: int, payload: bytes) -> tuple[Report, ...]:
    """Gives the reports in a whole message of a known kind. Raises DamagedError."""
    layout = LAYOUTS[number]
    if len(payload) < layout.least:
        raise DamagedError(f"cut short in {number}")
    if (mmsi := _count(payload, 1, 4)) > limits.HIGHEST_MMSI:
        return ()
    at, shift = divmod(layout.transceiver_bit, 8)
    if _count(payload, at, 2) >> shift & 0x1F in _OWN:
        return (OwnShip(mmsi),)
    return tuple(layout.read(mmsi, payload))
