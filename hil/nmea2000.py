"""The simulator's own NMEA 2000 codec. It writes frames as a Yacht Devices gateway does in RAW."""

import math
import struct
from datetime import date, datetime

from hil.ais import Broadcast
from policies.geodesy import Position

GPS, COMPASS, MASTHEAD, LOG, INCLINOMETER, SOUNDER, AIS = 3, 35, 105, 115, 36, 116, 43
"""These are the devices' addresses on the bus."""
UNKNOWN_ANGLE = 0x7FFF
GNSS_FIX = 0x10
"""The high half of this byte says that there is a fix, and the low half that it is from GPS."""


def gps(now: datetime, fix: Position, course: float, speed: float) -> bytes:
    days = (now.date() - date(1970, 1, 1)).days
    time = ((now.hour * 60 + now.minute) * 60 + now.second) * 10_000 + now.microsecond // 100
    fine = [round(degrees * 1e16) for degrees in fix]
    whole = struct.pack(
        "<BHIqqqBBBhhiB", 0, days, time, *fine, 2_000_000, GNSS_FIX, 0xFC, 9, 90, 150, 4700, 0
    )
    rapid = struct.pack("<ii", *(round(degrees * 1e7) for degrees in fix))
    track = struct.pack("<BBHH", 0, 0xFC, _bearing(course), round(speed * 100))
    frames = [(129029, frame) for frame in _fast(whole, time // 1000)]
    frames += [(129025, rapid), (129026, track)]
    return b"".join(_raw(now, pgn, GPS, data) for pgn, data in frames)


def heading(now: datetime, true: float, variation: float, magnetic: bool) -> bytes:
    bearing, east = _bearing(true - variation * magnetic), round(variation * 1e4)
    data = struct.pack("<BHhhB", 0, bearing, UNKNOWN_ANGLE, east, 0xFC | magnetic)
    return _raw(now, 127250, COMPASS, data)


def turn(now: datetime, rate: float) -> bytes:
    return _raw(now, 127251, COMPASS, struct.pack("<Bi", 0, round(rate * 32e6)))


def wind(now: datetime, angle: float, speed: float | None) -> bytes:
    data = struct.pack(
        "<BHHB", 0, 0xFFFF if speed is None else round(speed * 100), _bearing(angle), 0xFA
    )
    return _raw(now, 130306, MASTHEAD, data)


def log(now: datetime, speed: float) -> bytes:
    return _raw(now, 128259, LOG, struct.pack("<BHHB", 0, round(speed * 100), 0xFFFF, 0))


def heel(now: datetime, angle: float) -> bytes:
    data = struct.pack("<Bhhh", 0, UNKNOWN_ANGLE, UNKNOWN_ANGLE, round(angle * 1e4))
    return _raw(now, 127257, INCLINOMETER, data)


def depth(now: datetime, metres: float) -> bytes:
    return _raw(now, 128267, SOUNDER, struct.pack("<BIh", 0, max(round(metres * 100), 0), 0))


def ais_position(now: datetime, ship: Broadcast) -> bytes:
    head = struct.pack("<Iii", ship.mmsi, round(ship.fix.lon * 1e7), round(ship.fix.lat * 1e7))
    head += bytes([now.second << 2])
    if ship.kind == "aid":
        name = bytes([len(ship.name) + 2, 1]) + ship.name.encode()
        data = b"\x15" + head + _size(ship) + bytes([20, 0xE2, 0, 0xE0]) + name
        return _ais(now, 129041, data)
    motion = _bearing(ship.course), round(ship.speed * 100), _bearing(ship.heading)
    track = head + struct.pack("<HH3xH", *motion)
    if ship.kind == "class-b":
        return _ais(now, 129039, b"\x12" + track + b"\x00\x74\xfe\xff")
    return _ais(now, 129038, b"\x01" + track + struct.pack("<hBBB", 0, 0xC0 | ship.status, 0xF8, 0))


def ais_particulars(now: datetime, ship: Broadcast) -> bytes:
    mmsi, name = struct.pack("<I", ship.mmsi), ship.name.encode().ljust(20, b"@")
    kind = bytes([ship.ship_type])
    if ship.kind == "class-b":
        first = _ais(now, 129809, b"\x18" + mmsi + name + b"\xe0\x00")
        rest = kind + b"@" * 14 + _size(ship) + bytes(4) + b"\x03\xe0\x00"
        return first + _ais(now, 129810, b"\x18" + mmsi + rest)
    voyage = b"\xff" * 8 + b"@" * 20 + b"\x84\xe0"
    return _ais(
        now, 129794, b"\x05" + mmsi + bytes(4) + b"@" * 7 + name + kind + _size(ship) + voyage
    )


def _size(ship: Broadcast) -> bytes:
    metres = ship.length, ship.beam, ship.beam / 2, ship.to_bow
    return struct.pack("<4H", *(round(each * 10) for each in metres))


def _ais(now: datetime, pgn: int, message: bytes) -> bytes:
    frames = _fast(message, now.microsecond // 100_000)
    return b"".join(_raw(now, pgn, AIS, frame, priority=4) for frame in frames)


def _bearing(angle: float) -> int:
    return round(angle % math.tau * 1e4)


def _fast(message: bytes, sequence: int) -> list[bytes]:
    counted = bytes([len(message)]) + message
    pieces = [counted[at : at + 7] for at in range(0, len(counted), 7)]
    return [bytes([sequence % 8 << 5 | index]) + piece for index, piece in enumerate(pieces)]


def _raw(now: datetime, pgn: int, source: int, data: bytes, priority: int = 2) -> bytes:
    identifier, padded = priority << 26 | pgn << 8 | source, data.ljust(8, b"\xff")
    stamp = now.time().isoformat("milliseconds")
    return f"{stamp} R {identifier:08X} {padded.hex(' ').upper()}\r\n".encode()
