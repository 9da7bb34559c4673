"""The simulator's own AIS encoder, from the message tables of ITU-R M.1371."""

from datetime import datetime
from typing import NamedTuple

from hil.sentences import seal
from policies.geodesy import Position
from policies.units import DEGREE, KNOT

PAYLOAD_CHARACTERS = 60
"""A message that needs more is sent in fragments."""
_NO_RATE_OF_TURN = -128
_NO_HEADING = 511
_GPS = 1

Field = tuple[int, int]
"""This is a width in bits, and a value."""


class Broadcast(NamedTuple):
    """All that a station could send at one moment."""

    mmsi: int
    kind: str
    fix: Position
    course: float
    speed: float
    heading: float
    status: int
    name: str
    ship_type: int
    length: float
    beam: float
    to_bow: float


def ais_position(now: datetime, ship: Broadcast) -> bytes:
    place = [(1, 1), (28, round(ship.fix.lon * 600_000)), (27, round(ship.fix.lat * 600_000))]
    if ship.kind == "aid":
        aid = [(5, 20), *_text(ship.name, 20), *place, *_size(ship), (4, _GPS), (6, now.second)]
        return _sentences(now, 21, ship.mmsi, [*aid, (13, 0)])
    speed, course = (
        (10, round(ship.speed / KNOT * 10)),
        (12, round(ship.course / DEGREE * 10) % 3600),
    )
    if ship.kind == "class-b":
        track = [(8, 0), speed, *place, course, (9, _NO_HEADING), (6, now.second)]
        return _sentences(now, 18, ship.mmsi, [*track, (2, 0), (1, 1), (6, 0), (20, 0)])
    heading = 9, round(ship.heading / DEGREE) % 360
    track = [(4, ship.status), (8, _NO_RATE_OF_TURN), speed, *place, course, heading]
    return _sentences(now, 1, ship.mmsi, [*track, (6, now.second), (25, 0)])


def ais_particulars(now: datetime, ship: Broadcast) -> bytes:
    name, kind = _text(ship.name, 20), (8, ship.ship_type)
    if ship.kind == "class-b":
        second = [(2, 1), kind, (42, 0), (42, 0), *_size(ship), (6, 0)]
        return _sentences(now, 24, ship.mmsi, [(2, 0), *name]) + _sentences(
            now, 24, ship.mmsi, second
        )
    voyage = [(4, _GPS), (9, 0), (5, 24), (6, 60), (8, 0), (120, 0), (2, 0)]
    return _sentences(now, 5, ship.mmsi, [(32, 0), (42, 0), *name, kind, *_size(ship), *voyage])


def _size(ship: Broadcast) -> list[Field]:
    bow, half = round(ship.to_bow), round(ship.beam / 2)
    return [(9, bow), (9, round(ship.length) - bow), (6, half), (6, half)]


def _text(text: str, characters: int) -> list[Field]:
    return [(6, ord(each)) for each in text.ljust(characters, "@")]


def _sentences(now: datetime, number: int, mmsi: int, fields: list[Field]) -> bytes:
    whole = [(6, number), (2, 0), (30, mmsi), *fields]
    bits = "".join(f"{value % (1 << width):0{width}b}" for width, value in whole)
    bits += "0" * (padding := -len(bits) % 6)
    sixes = (int(bits[at : at + 6], 2) for at in range(0, len(bits), 6))
    payload = "".join(chr(six + (48 if six < 40 else 56)) for six in sixes)
    parts = [
        payload[at : at + PAYLOAD_CHARACTERS] for at in range(0, len(payload), PAYLOAD_CHARACTERS)
    ]
    group, channel = now.microsecond // 100_000 if parts[1:] else "", "AB"[now.second % 2]
    bodies = (
        f"AIVDM,{len(parts)},{count},{group},{channel},{part},{padding * (count == len(parts))}"
        for count, part in enumerate(parts, 1)
    )
    return b"".join(b"!" + seal(body)[1:] for body in bodies)
