"""Turns each known kind of NMEA 2000 message into readings.

The layouts are those that the canboat project has published. The `nmea2000` package is not used,
because it reads a cut frame as a value and cannot be put in a checkpoint.
"""

import math
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from struct import Struct
from typing import NamedTuple

from autopilot.frame import limits
from autopilot.frame.readings import (
    Calendar,
    Clock,
    Depth,
    Fix,
    GroundTrack,
    Heading,
    Heel,
    Pitch,
    Reading,
    RudderAngle,
    TurnRate,
    VaneAngle,
    Variation,
    WaterSpeed,
    Waypoint,
    WindReading,
)
from autopilot.nmea.fields import DamagedError
from policies.units import wrap

RADIAN = 1e-4
METRE = 0.01
"""A count is this many metres, or metres a second."""
DEGREE_OF_POSITION = 1e-7
FINE_DEGREE_OF_POSITION = 1e-16
RATE_OF_TURN = 3.125e-8
RESERVED_COUNTS = 3
"""A field's highest value means unknown, and the two below it mean not valid."""
GNSS_POSITION = 129029
NEED_A_FIX = frozenset({129025, 129026})
"""These say nothing of whether the receiver has a fix."""

_EPOCH = date(1970, 1, 1)
_MEASURED_METHODS = range(1, 6)
_UNKNOWN_METHOD = 15
_TRUE, _MAGNETIC, _APPARENT, _OVER_GROUND, _OVER_WATER = range(5)
_WINDS_BY_RANK = (_APPARENT, _OVER_WATER, _OVER_GROUND, _TRUE, _MAGNETIC)

Readings = Iterator[Reading]
Count = int | None
"""This is a field as it was sent, or None if it is unknown or not valid."""


def _scaled(count: Count, unit: float, most: float) -> float | None:
    """A field that is out of range is left out, and the message's others are still read."""
    return None if count is None or abs(count * unit) > most else count * unit


def _bearing(count: Count) -> float | None:
    # A whole turn is rounded up.
    return _scaled(count, RADIAN, math.tau + RADIAN)


def _clock(days: Count, time: Count, fixed: bool | None = None) -> Readings:
    if (seconds := _scaled(time, 1e-4, limits.LONGEST_DAY_S)) is not None:
        yield Clock(seconds, fixed)
        if days and (day := _EPOCH + timedelta(days)).year in limits.YEARS:
            yield Calendar(day, seconds, fixed)


def _fix(lat: Count, lon: Count, unit: float = DEGREE_OF_POSITION) -> Readings:
    if lat is not None and lon is not None and (at := limits.position(lat * unit, lon * unit)):
        yield Fix(at)


def _gnss(days: Count, time: Count, lat: Count, lon: Count, kind: bytes) -> Readings:
    method = kind[0] >> 4
    fixed = method in _MEASURED_METHODS or (method == _UNKNOWN_METHOD and lat is not None)
    yield from _clock(days, time, fixed)
    if fixed:
        yield from _fix(lat, lon, FINE_DEGREE_OF_POSITION)


def _track(reference: bytes, course: Count, speed: Count) -> Readings:
    if (over_ground := _scaled(speed, METRE, limits.FASTEST_BOAT)) is not None:
        north = reference[0] & 3
        bearing = _bearing(course) if north in (_TRUE, _MAGNETIC) else None
        yield GroundTrack(bearing, over_ground, north == _MAGNETIC)


def _variation(east: Count) -> Readings:
    if (angle := _scaled(east, RADIAN, math.pi)) is not None:
        yield Variation(angle)


def _heading(heading: Count, deviation: Count, variation: Count, reference: bytes) -> Readings:
    yield from _variation(variation)
    if (bearing := _bearing(heading)) is None:
        return
    if reference[0] & 3 == _TRUE:
        yield Heading(bearing % math.tau, magnetic=False)
    elif reference[0] & 3 == _MAGNETIC:
        east = _scaled(deviation, RADIAN, math.pi) or 0.0
        yield Heading((bearing + east) % math.tau, magnetic=True, deviation=east)


def _turn(rate: Count) -> Readings:
    if (per_second := _scaled(rate, RATE_OF_TURN, limits.FASTEST_TURN)) is not None:
        yield TurnRate(per_second)


def _attitude(pitch: Count, roll: Count) -> Readings:
    if (angle := _scaled(roll, RADIAN, math.pi)) is not None:
        yield Heel(angle)
    if (angle := _scaled(pitch, RADIAN, math.pi)) is not None:
        yield Pitch(angle)


def _speed(water: Count) -> Readings:
    if (speed := _scaled(water, METRE, limits.FASTEST_BOAT)) is not None:
        yield WaterSpeed(speed)


def _wind(speed: Count, angle: Count, flags: bytes) -> Readings:
    reference, bearing = flags[0] & 7, _bearing(angle)
    strength = _scaled(speed, METRE, limits.STRONGEST_WIND)
    if strength is not None and bearing is not None and reference in _WINDS_BY_RANK:
        sort = reference == _APPARENT, reference in (_TRUE, _MAGNETIC), reference == _MAGNETIC
        yield WindReading(wrap(bearing), strength, *sort)
    elif bearing is not None and reference == _APPARENT:
        yield VaneAngle(wrap(bearing))


def _wind_variant(payload: bytes) -> int:
    return _WINDS_BY_RANK.index(payload[5] & 7)


def _rudder(position: Count) -> Readings:
    if (angle := _scaled(position, RADIAN, limits.WIDEST_RUDDER)) is not None:
        yield RudderAngle(angle)


def _depth(below_transducer: Count, offset_mm: Count) -> Readings:
    # A sounder that has lost the bottom may send zero.
    if metres := _scaled(below_transducer, METRE, limits.DEEPEST_M):
        yield Depth(metres + (offset_mm or 0) / 1000)


def _waypoint(number: Count, lat: Count, lon: Count) -> Readings:
    for fix in _fix(lat, lon):
        assert isinstance(fix, Fix)
        yield Waypoint("" if number is None else str(number), fix.position)


class Pgn(NamedTuple):
    """How to read one kind of message."""

    read: Callable[..., Readings]
    layout: Struct
    """It gives the arguments of `read`. A byte of flags is a `c`, and all else is a `Count`."""
    rank: int
    """The lowest is preferred, among these and NMEA 0183's sentences alike."""
    variant: Callable[[bytes], int] = lambda _: 0
    """It tells apart what one device sends under one number. The lowest is preferred."""

    @property
    def fast(self) -> bool:
        return self.layout.size > 8


PGNS = {
    126992: Pgn(_clock, Struct("<2xHI"), rank=4),
    127245: Pgn(_rudder, Struct("<4xh"), rank=0, variant=lambda payload: payload[0]),
    127250: Pgn(_heading, Struct("<xHhhc"), rank=1),
    127251: Pgn(_turn, Struct("<xi"), rank=0),
    127257: Pgn(_attitude, Struct("<3xhh"), rank=0),
    127258: Pgn(_variation, Struct("<4xh"), rank=1),
    128259: Pgn(_speed, Struct("<xH3x"), rank=3),
    128267: Pgn(_depth, Struct("<xIh"), rank=0),
    129025: Pgn(_fix, Struct("<ii"), rank=2),
    129026: Pgn(_track, Struct("<xcHH"), rank=1),
    GNSS_POSITION: Pgn(_gnss, Struct("<xHIqq8xc11x"), rank=1),
    129284: Pgn(_waypoint, Struct("<20xIii"), rank=0),
    130306: Pgn(_wind, Struct("<xHHc"), rank=0, variant=_wind_variant),
}

_HIGHEST = {"h": 2**15 - 1, "H": 2**16 - 1, "i": 2**31 - 1, "I": 2**32 - 1, "q": 2**63 - 1, "c": 0}
_MOST_VALID = {
    number: [_HIGHEST[code] - RESERVED_COUNTS for code in pgn.layout.format if code in _HIGHEST]
    for number, pgn in PGNS.items()
}


def decode(number: int, payload: bytes) -> tuple[Reading, ...]:
    """Gives the readings in a whole message of a known kind. Raises DamagedError."""
    pgn = PGNS[number]
    if len(payload) < pgn.layout.size:
        raise DamagedError(f"cut short in {number}")
    # Some devices send all ones for nothing, though in a signed field that is a number.
    if not payload[1:].strip(b"\xff"):
        return ()
    fields = zip(pgn.layout.unpack_from(payload), _MOST_VALID[number], strict=True)
    return tuple(
        pgn.read(*[None if type(raw) is int and raw > most else raw for raw, most in fields])
    )
