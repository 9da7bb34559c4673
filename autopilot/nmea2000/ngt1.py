"""The binary protocol of Actisense's NGT-1 gateway.

A block is DLE STX, a command, a length, the data, a checksum and DLE ETX. Each DLE inside it is
doubled, and its bytes sum to zero.
"""

import re
from struct import Struct
from typing import NamedTuple

from autopilot.nmea.fields import DamagedError
from autopilot.nmea2000.packets import Packet

RECEIVED = b"\x10\x02\x93"
"""A block that holds a message from the bus begins with these bytes."""
STATUS = b"\x10\x02\xa0"
"""One in which the gateway speaks of itself begins with these."""
PASS_EVERYTHING = b"\x10\x02\xa1\x03\x11\x02\x00\x49\x10\x03"
"""This block tells the gateway to pass on every kind of message. It puts nothing on the bus."""
LONGEST_BLOCK = 520

_BLOCK = re.compile(rb"\x10\x02(\x93(?:[^\x10]|\x10\x10){0,258}+)\x10\x03")
_HEADER = Struct("<xBx3sxBIB")


class Stamped(NamedTuple):
    seconds: float
    """The gateway counts these from when it was switched on."""
    packet: Packet


class Blocks:
    """Cuts one port's bytes into the blocks that hold messages."""

    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[bytes]:
        if not self._unfinished and b"\x10" not in data:
            return []
        data = self._unfinished + data
        found = list(_BLOCK.finditer(data))
        rest = data[found[-1].end() if found else 0 :][-LONGEST_BLOCK:]
        self._unfinished = rest[start:] if (start := rest.find(b"\x10")) >= 0 else b""
        return [each[1].replace(b"\x10\x10", b"\x10") for each in found]


def unpack(block: bytes) -> Stamped:
    """Raises DamagedError."""
    if len(block) <= _HEADER.size or sum(block) % 256:
        raise DamagedError("bad checksum")
    length, pgn, source, milliseconds, count = _HEADER.unpack_from(block)
    payload = block[_HEADER.size : -1]
    if (length, count) != (len(block) - 3, len(payload)):
        raise DamagedError("cut short")
    return Stamped(milliseconds / 1000, Packet(int.from_bytes(pgn, "little"), source, payload))
