"""Turns each known kind of sentence into readings."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import pynmea2

from autopilot.frame.limits import DEEPEST_M, FASTEST_BOAT, FASTEST_TURN, STRONGEST_WIND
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
    Voltage,
    WaterSpeed,
    Waypoint,
    WindReading,
)
from autopilot.nmea.fields import DamagedError, Fields, calendar_day
from policies.units import DEGREE, KNOT, wrap

_SPEED_UNITS = {"N": KNOT, "M": 1.0, "K": 1 / 3.6, "S": 0.44704}
_DEPTH_UNITS = {"depth_meters": 1.0, "depth_feet": 0.3048, "depth_fathoms": 1.8288}
_FASTEST_TURN = FASTEST_TURN / DEGREE * 60
"""The fastest rate of turn that is believed, in degrees a minute."""
_MEASURED_MODES = ("", "A", "D", "F", "P", "R")
"""These modes mean a real measurement. Others are estimated, manual, simulated or not valid."""
_MODES_OF_A_FIX = (*_MEASURED_MODES, "N")
"""A fix may also have mode N, for "not valid".

Some receivers and converters send that with every fix, and only their status field is meant.
"""
_MEASURED_QUALITIES = ("1", "2", "3", "4", "5", "9")
_MODES = "ADEFMNPRSV"

Readings = Iterator[Reading]


class THS(pynmea2.TalkerSentence):  # type: ignore[misc]
    """True heading and status. pynmea2 lacks it, and registers it when this class is made."""

    fields = (("Heading", "heading"), ("Mode", "mode"))


def _speed(fields: Fields, most: float, *choices: tuple[str, str]) -> float | None:
    """The first of several fields that is filled in, each given with its unit."""
    for name, unit in choices:
        if (speed := fields.number(name, -most / _SPEED_UNITS[unit], math.inf)) is not None:
            if speed * _SPEED_UNITS[unit] > most:
                raise DamagedError("out of range")
            return speed * _SPEED_UNITS[unit]
    return None


def _clock(fields: Fields, *day: str, fixed: bool | None = None) -> Readings:
    if (seconds := fields.seconds("timestamp")) is not None:
        yield Clock(seconds, fixed)
        if day and (today := calendar_day(*day)):
            yield Calendar(today, seconds, fixed)


def _fix(fields: Fields) -> Readings:
    if position := fields.position():
        yield Fix(position)


def _timed_fix(fields: Fields, fixed: bool) -> Readings:
    yield from _clock(fields, fixed=fixed)
    if fixed:
        yield from _fix(fields)


def _track(course: float | None, speed: float | None, magnetic: bool = False) -> Readings:
    if speed is not None:
        yield GroundTrack(course, abs(speed), magnetic)


def _variation(fields: Fields, name: str, side: str) -> Readings:
    if (east := fields.easterly(name, side)) is not None:
        yield Variation(east)


def _heading(bearing: float | None, *, magnetic: bool) -> Readings:
    if bearing is not None:
        yield Heading(bearing % math.tau, magnetic)


def _rmc(fields: Fields) -> Readings:
    stamp = fields.text("datestamp")
    measured = fields.letter("mode_indicator", _MODES) in _MODES_OF_A_FIX
    fixed = fields.letter("status", "AV") == "A" and measured
    yield from _clock(fields, stamp[:2], stamp[2:4], stamp[4:], fixed=fixed)
    if fixed:
        yield from _fix(fields)
        speed = _speed(fields, FASTEST_BOAT, ("spd_over_grnd", "N"))
        yield from _track(fields.spare_bearing("true_course"), speed)
        yield from _variation(fields, "mag_variation", "mag_var_dir")


def _rma(fields: Fields) -> Readings:
    if fields.letter("data_status", "AV") == "A":
        yield from _fix(fields)
        speed = _speed(fields, FASTEST_BOAT, ("spd_over_grnd", "N"))
        yield from _track(fields.spare_bearing("crse_over_grnd"), speed)


def _gns(fields: Fields) -> Readings:
    # One letter for each constellation.
    modes = fields.text("mode_indicator")
    yield from _timed_fix(fields, any(mode in _MEASURED_MODES for mode in modes))


def _rmb(fields: Fields) -> Readings:
    fields.letter("arrival_alarm", "AV")
    if fields.letter("status", "AV") == "A" and (position := fields.position("dest_")):
        yield Waypoint(fields.text("dest_waypoint_id"), position)


def _gga(fields: Fields) -> Readings:
    yield from _timed_fix(fields, fields.text("gps_qual").lstrip("0") in _MEASURED_QUALITIES)


def _gll(fields: Fields) -> Readings:
    status, mode = fields.letter("status", "AV"), fields.letter("faa_mode", _MODES)
    measured = mode in (_MODES_OF_A_FIX if status == "A" else _MEASURED_MODES)
    yield from _timed_fix(fields, status != "V" and measured)


def _vtg(fields: Fields) -> Readings:
    fields.letter("true_track_sym", "T")
    if fields.letter("faa_mode", _MODES) in _MEASURED_MODES:
        speed = _speed(
            fields, FASTEST_BOAT, ("spd_over_grnd_kts", "N"), ("spd_over_grnd_kmph", "K")
        )
        true = fields.spare_bearing("true_track")
        magnetic = fields.spare_bearing("mag_track") if true is None else None
        yield from _track(true, speed) if magnetic is None else _track(magnetic, speed, True)


def _zda(fields: Fields) -> Readings:
    yield from _clock(fields, fields.text("day"), fields.text("month"), fields.text("year"))


def _hdg(fields: Fields) -> Readings:
    yield from _variation(fields, "variation", "var_dir")
    if (bearing := fields.bearing("heading")) is not None:
        deviation = fields.easterly("deviation", "dev_dir", signed=True) or 0.0
        yield Heading((bearing + deviation) % math.tau, magnetic=True, deviation=deviation)


def _hdm(fields: Fields) -> Readings:
    fields.letter("magnetic", "M")
    yield from _heading(fields.bearing("heading"), magnetic=True)


def _hdt(fields: Fields) -> Readings:
    fields.letter("hdg_true", "T")
    yield from _heading(fields.bearing("heading"), magnetic=False)


def _ths(fields: Fields) -> Readings:
    if fields.letter("mode", _MODES) == "A":
        yield from _heading(fields.bearing("heading"), magnetic=False)


def _rot(fields: Fields) -> Readings:
    per_minute = fields.angle("rate_of_turn", -_FASTEST_TURN, _FASTEST_TURN)
    if per_minute is not None and fields.letter("status", "AV") == "A":
        yield TurnRate(per_minute / 60)


def _vhw(fields: Fields) -> Readings:
    fields.letter("knots", "N")
    # Instruments that do not know the variation fill in the true heading with zeros, or a copy.
    yield from _heading(fields.spare_bearing("heading_true"), magnetic=False)
    yield from _heading(fields.spare_bearing("heading_magnetic"), magnetic=True)
    speed = _speed(fields, FASTEST_BOAT, ("water_speed_knots", "N"), ("water_speed_km", "K"))
    if speed is not None:
        yield WaterSpeed(speed)


def _vbw(fields: Fields) -> Readings:
    speed = _speed(fields, FASTEST_BOAT, ("lon_water_spd", "N"))
    if speed is not None and fields.letter("data_validity_water_spd", "AV") == "A":
        yield WaterSpeed(speed)


def _mwv(fields: Fields) -> Readings:
    reference, unit = fields.letter("reference", "RT"), fields.letter("wind_speed_units", "NMKS")
    if fields.letter("status", "AV") != "V" and reference:
        angle = fields.angle("wind_angle", -180)
        speed = _speed(fields, STRONGEST_WIND, ("wind_speed", unit)) if unit else None
        yield from _wind(angle, speed, apparent=reference == "R")


def _vwr(fields: Fields) -> Readings:
    units = ("wind_speed_kn", "N"), ("wind_speed_ms", "M"), ("wind_speed_km", "K")
    speed = _speed(fields, STRONGEST_WIND, *units)
    yield from _wind(fields.off_bow("deg_r", "l_r"), speed, apparent=True)


def _vwt(fields: Fields) -> Readings:
    units = ("wind_speed_knots", "N"), ("wind_speed_meters", "M"), ("wind_speed_km", "K")
    speed = _speed(fields, STRONGEST_WIND, *units)
    yield from _wind(fields.off_bow("wind_angle_vessel", "direction"), speed, apparent=False)


def _mwd(fields: Fields) -> Readings:
    speed = _speed(fields, STRONGEST_WIND, ("wind_speed_knots", "N"), ("wind_speed_meters", "M"))
    true = fields.spare_bearing("direction_true")
    direction = fields.spare_bearing("direction_magnetic") if true is None else true
    yield from _wind(direction, speed, apparent=False, off_north=True, magnetic=true is None)


def _wind(angle: float | None, speed: float | None, **sort: bool) -> Readings:
    if angle is not None and speed is None and sort["apparent"]:
        yield VaneAngle(wrap(angle))
    elif angle is not None and speed is not None:
        if speed < 0:
            raise DamagedError("out of range")
        yield WindReading(wrap(angle), speed, **sort)


def _rsa(fields: Fields) -> Readings:
    if fields.letter("rsa_starboard_status", "AV") == "A":
        angle = fields.angle("rsa_starboard", -90, 90)
        if angle is not None:
            yield RudderAngle(angle)


def _xdr(fields: Fields) -> Readings:
    if (heel := fields.tilt("HEEL", "ROLL", "HEEL ANGLE")) is not None:
        yield Heel(heel)
    if (pitch := fields.tilt("PTCH", "PITCH", "TRIM")) is not None:
        yield Pitch(pitch)
    if (volts := fields.battery()) is not None:
        yield Voltage(volts)


def _dpt(fields: Fields) -> Readings:
    # A sounder that has lost the bottom may send zero.
    if depth := fields.number("depth", 0, DEEPEST_M):
        yield Depth(depth + (fields.number("offset", -50, 50) or 0.0))


def _dbt(fields: Fields) -> Readings:
    for name, metres in _DEPTH_UNITS.items():
        if depth := fields.number(name, 0, DEEPEST_M / metres):
            yield Depth(depth * metres)
            return


class Kind(NamedTuple):
    """How to read one kind of sentence, and the fewest and most fields that it may have."""

    read: Callable[[Fields], Readings]
    fewest: int
    most: int
    rank: int
    """Where several kinds carry the same reading, the lowest rank is preferred."""


KINDS = {
    "RMC": Kind(_rmc, 9, 13, rank=1),
    "GGA": Kind(_gga, 12, 15, rank=2),
    "GLL": Kind(_gll, 4, 7, rank=3),
    "GNS": Kind(_gns, 9, 13, rank=2),
    "RMA": Kind(_rma, 9, 12, rank=4),
    "RMB": Kind(_rmb, 13, 14, rank=0),
    "VTG": Kind(_vtg, 6, 9, rank=2),
    "ZDA": Kind(_zda, 4, 6, rank=4),
    "HDT": Kind(_hdt, 2, 2, rank=0),
    "THS": Kind(_ths, 2, 2, rank=0),
    "HDG": Kind(_hdg, 1, 5, rank=1),
    "HDM": Kind(_hdm, 2, 2, rank=2),
    "ROT": Kind(_rot, 2, 2, rank=0),
    "VHW": Kind(_vhw, 6, 9, rank=3),
    "VBW": Kind(_vbw, 3, 10, rank=4),
    "MWV": Kind(_mwv, 4, 5, rank=0),
    "VWR": Kind(_vwr, 4, 8, rank=1),
    "VWT": Kind(_vwt, 4, 8, rank=2),
    "MWD": Kind(_mwd, 6, 8, rank=3),
    "RSA": Kind(_rsa, 2, 4, rank=0),
    "DPT": Kind(_dpt, 1, 3, rank=0),
    "DBT": Kind(_dbt, 2, 6, rank=1),
    "XDR": Kind(_xdr, 3, 80, rank=0),
}
