"""The simulator's own NMEA 0183 codec. Values are in the sentences' units, rounded as real ones."""

from datetime import datetime
from functools import reduce
from operator import xor

from policies.geodesy import Position


def seal(body: str) -> bytes:
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n".encode()


class Reader:
    def __init__(self) -> None:
        self._unfinished = b""

    def feed(self, data: bytes) -> list[list[str]]:
        """Returns the fields of each sentence that has a good checksum, starting with its type."""
        *lines, rest = (self._unfinished + data).split(b"\n")
        self._unfinished = rest[-82:]
        bodies = [(line, line[1:-4].decode("latin-1")) for line in lines if len(line) > 10]
        return [body[2:].split(",") for line, body in bodies if seal(body) == line + b"\n"]


def gps(
    kind: str, now: datetime, fix: Position, course: float, knots: float, variation: float
) -> str:
    time = f"{now:%H%M%S}.{now.microsecond // 10_000:02}"
    place = f"{_minutes(fix.lat, 2, 'NS')},{_minutes(fix.lon, 3, 'EW')}"
    match kind:
        case "RMC":
            track = f"{knots:.2f},{_bearing(course)}"
            return f"GPRMC,{time},A,{place},{track},{now:%d%m%y},{_sided(variation)},A"
        case "GGA":
            return f"GPGGA,{time},{place},1,09,0.9,2.0,M,47.0,M,,"
        case "GLL":
            return f"GPGLL,{place},{time},A,A"
        case "VTG":
            return f"GPVTG,{_bearing(course)},T,,M,{knots:.2f},N,{knots * 1.852:.2f},K,A"
    return f"GPZDA,{time},{now:%d,%m,%Y},00,00"


def compass(kind: str, true: float, per_second: float, variation: float) -> str:
    match kind:
        case "HDG":
            return f"HCHDG,{_bearing(true - variation)},,,{_sided(variation)}"
        case "HDM":
            return f"HCHDM,{_bearing(true - variation)},M"
        case "HDT":
            return f"HEHDT,{_bearing(true)},T"
        case "THS":
            return f"HETHS,{_bearing(true)},A"
    return f"TIROT,{per_second * 60:.1f},A"


def wind(kind: str, to_starboard: float, knots: float | None) -> str:
    speed = "" if knots is None else f"{knots:.1f}"
    if kind == "MWV":
        return f"WIMWV,{_bearing(to_starboard)},R,{speed},N,A"
    angle = (to_starboard + 180) % 360 - 180
    return f"IIVWR,{abs(angle):.0f},{'R' if angle >= 0 else 'L'},{speed},N,,M,,K"


def log(knots: float) -> str:
    return f"VWVHW,,T,,M,{knots:.2f},N,{knots * 1.852:.2f},K"


def heel(degrees: float) -> str:
    return f"YXXDR,A,{degrees:.1f},D,ROLL"


def depth(kind: str, metres: float) -> str:
    if kind == "DPT":
        return f"SDDPT,{metres:.1f},0.0"
    return f"SDDBT,{metres / 0.3048:.1f},f,{metres:.1f},M,{metres / 1.8288:.1f},F"


def _bearing(degrees: float) -> str:
    return f"{round(degrees, 1) % 360:.1f}"


def _sided(east: float) -> str:
    return f"{abs(east):.1f},{'E' if east >= 0 else 'W'}"


def _minutes(degrees: float, digits: int, sides: str) -> str:
    whole, minutes = divmod(round(abs(degrees) * 600_000), 600_000)
    return f"{whole:0{digits}}{minutes / 10_000:07.4f},{sides[degrees < 0]}"
