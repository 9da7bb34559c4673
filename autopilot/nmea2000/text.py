"""Reads the lines of text in which gateways and loggers write NMEA 2000.

No two forms look alike, so each line is known by its content. Whatever a logger has put before it,
such as the time, is passed over.
"""

import base64
import binascii
import re
from collections.abc import Callable
from functools import reduce
from operator import xor

from autopilot.nmea.fields import DamagedError
from autopilot.nmea2000.packets import Packet

LONGEST_LINE = 1000
"""The longest message has 223 bytes, which take about 700 characters."""
OTHER_FORMATS = re.compile(rb"\$(?!PCDIN|MXPGN)|!(?!PDGY)|\{")
"""A line with any of this in it is NMEA 0183 or JSON."""
_SENT_TO_THE_BUS = 0x80

Match = re.Match[bytes]


def _bytes(text: bytes, count: int | None = None) -> bytes:
    try:
        payload = bytes.fromhex(text.decode().replace(",", ""))
    except ValueError:
        raise DamagedError("cut short") from None
    if count not in (None, len(payload)):
        raise DamagedError("cut short")
    return payload


def _check_sum(found: Match) -> None:
    if reduce(xor, found["body"]) != int(found["sum"], 16):
        raise DamagedError("bad checksum")


def _frame(found: Match) -> Packet:
    return Packet.of_frame(int(found["id"], 16), _bytes(found["data"]))


def _yacht_devices(found: Match) -> Packet | None:
    return _frame(found) if found["way"] == b"R" else None


def _counted_frame(found: Match) -> Packet:
    return Packet.of_frame(int(found["id"], 16), _bytes(found["data"], int(found["count"])))


def _canboat(found: Match) -> Packet:
    payload = _bytes(found["data"], int(found["count"]))
    return Packet(int(found["pgn"]), int(found["source"]), payload)


def _actisense(found: Match) -> Packet:
    return Packet(int(found["pgn"], 16), int(found["source"], 16), _bytes(found["data"]))


def _ikonvert(found: Match) -> Packet:
    try:
        payload = base64.b64decode(found["data"], validate=True)
    except binascii.Error:
        raise DamagedError("cut short") from None
    return Packet(int(found["pgn"]), int(found["source"]), payload)


def _seasmart(found: Match) -> Packet:
    _check_sum(found)
    return _actisense(found)


def _miniplex(found: Match) -> Packet | None:
    _check_sum(found)
    pgn, source, backward = _actisense(found)
    received = not int(found["flags"], 16) & _SENT_TO_THE_BUS
    return Packet(pgn, source, backward[::-1]) if received else None


def _pattern(form: str) -> re.Pattern[bytes]:
    """In a form, `H` stands for a hexadecimal digit."""
    return re.compile(form.replace("H", "[0-9A-Fa-f]").encode())


_SOURCE = r"(?P<source>25[0-5]|2[0-4]\d|[01]?\d?\d)"
_FORMS: dict[re.Pattern[bytes], Callable[[Match], Packet | None]] = {
    _pattern(form): read
    for form, read in {
        r" (?P<way>[RT]) (?P<id>H{8})(?P<data>(?: HH?){1,8})$": _yacht_devices,
        r"[a-z]\w{0,14} (?P<id>H{8})#(?P<data>H{1,16})(?: R)?$": _frame,
        r"(?:[a-z]\w{0,14} +|<0x)(?P<id>H{8})>? +\[(?P<count>\d)\] +(?P<data>(?:HH? ?){1,8})": (
            _counted_frame
        ),
        rf",\d,(?P<pgn>\d{{1,6}}),{_SOURCE},\d{{1,3}},(?P<count>\d{{1,4}})(?P<data>(?:,HH?)++)$": (
            _canboat
        ),
        r"A(?P<clock>\d{6}(?:\.\d{3})?) (?P<source>HH)H{3} (?P<pgn>H{1,6}) (?P<data>H++)$": (
            _actisense
        ),
        rf"!PDGY,(?P<pgn>\d{{1,6}}),\d,{_SOURCE},\d{{1,3}},(?P<timer>\d{{1,9}}(?:\.\d+)?),"
        r"(?P<data>\S*)$": _ikonvert,
        r"\$(?P<body>PCDIN,(?P<pgn>H{6}),\w*,(?P<source>HH),(?P<data>H*))\*(?P<sum>HH)": _seasmart,
        r"\$(?P<body>MXPGN,(?P<pgn>H{6}),(?P<flags>HH)(?P<source>HH),(?P<data>H*))\*(?P<sum>HH)": (
            _miniplex
        ),
    }.items()
}


def find(line: bytes) -> Match | None:
    """Finds a message in a line that has no white space at its end."""
    if len(line) <= LONGEST_LINE:
        for form in _FORMS:
            if found := form.search(line):
                return found
    return None


def unpack(found: Match) -> Packet | None:
    """Gives None for what a computer has sent to the bus. Raises DamagedError."""
    return _FORMS[found.re](found)


def as_line(packet: Packet) -> bytes:
    """Writes a message in canboat's plain form, with no time."""
    pgn, source, payload = packet
    return b",0,%d,%d,255,%d,%b" % (pgn, source, len(payload), payload.hex(",").encode())
