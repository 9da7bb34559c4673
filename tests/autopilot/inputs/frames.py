"""Writes NMEA 2000 messages as the gateways do that the simulator does not speak for."""

import base64
import struct

from hil.sentences import seal


def heading(counts=17453, variation=0x7FFF, reference=0):
    return struct.pack("<BHhhB", 0, counts, 0x7FFF, variation, 0xFC | reference)


def gnss(method=1):
    place = 413 * 10**15, -709 * 10**15, 0
    return struct.pack("<BHIqqqB", 0, 20616, 504_000_000, *place, method << 4) + bytes(11)


def raw(pgn, data, source=7, way="R", time="12:00:00.000"):
    return f"{time} {way} {2 << 26 | pgn << 8 | source:08X} {data.hex(' ').upper()}\r\n".encode()


def fast(pgn, message, source=7, sequence=0):
    counted = bytes([len(message)]) + message
    pieces = (counted[at : at + 7].ljust(7, b"\xff") for at in range(0, len(counted), 7))
    return [raw(pgn, bytes([sequence << 5 | n]) + each, source) for n, each in enumerate(pieces)]


def ikonvert(pgn, data, source=7, timer="1.0"):
    return f"!PDGY,{pgn},2,{source},255,{timer},{base64.b64encode(data).decode()}\r\n".encode()


def miniplex(pgn, data, source=7, flags=0x28):
    return seal(f"MXPGN,{pgn:06X},{flags:02X}{source:02X},{data[::-1].hex().upper()}")


def seasmart(pgn, data, source=7):
    return seal(f"PCDIN,{pgn:06X},00000000,{source:02X},{data.hex().upper()}")


def ngt1(pgn, data, source=7, milliseconds=0):
    header = struct.pack(
        "<B3sBBIB", 2, pgn.to_bytes(3, "little"), 255, source, milliseconds, len(data)
    )
    body = bytes([0x93, len(header + data)]) + header + data
    return (
        b"\x10\x02" + (body + bytes([-sum(body) % 256])).replace(b"\x10", b"\x10\x10") + b"\x10\x03"
    )


FORMS = raw, ikonvert, miniplex, seasmart, ngt1
