"""Turns the values at each known Signal K path into readings. Its units are SI, as ours are."""

import math
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from functools import partial
from typing import Any, NamedTuple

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
from policies.geodesy import Position
from policies.units import wrap

FIX_QUALITY = "navigation.gnss.methodQuality"
POSITION = "navigation.position"
COURSE = "navigation.courseOverGroundTrue"
SPEED_OVER_GROUND = "navigation.speedOverGround"

Readings = Iterator[Reading]


def number(value: Any, most: float) -> float | None:
    return float(value) if type(value) in (int, float) and abs(value) <= most else None


def _angle(value: Any) -> float | None:
    return number(value, 2 * math.tau)


def position(value: Any) -> Position | None:
    if not isinstance(value, dict):
        return None
    lat, lon = number(value.get("latitude"), 90), number(value.get("longitude"), 180)
    return None if lat is None or lon is None else limits.position(lat, lon)


def _fix(value: Any) -> Readings:
    if place := position(value):
        yield Fix(place)


def _waypoint(value: Any) -> Readings:
    inner = value.get("position", value) if isinstance(value, dict) else None
    if place := position(inner):
        yield Waypoint("", place)


def _time(value: Any) -> Readings:
    try:
        given = datetime.fromisoformat(value)
        utc = given.astimezone(UTC) if given.tzinfo else given
    except (TypeError, ValueError, OverflowError):
        return
    seconds = utc.hour * 3600 + utc.minute * 60 + utc.second + utc.microsecond / 1e6
    yield Clock(seconds)
    if utc.year in limits.YEARS:
        yield Calendar(utc.date(), seconds)


def _heading(value: Any, *, magnetic: bool) -> Readings:
    if (bearing := _angle(value)) is not None:
        yield Heading(bearing % math.tau, magnetic)


def _plain(kind: Callable[[float], Reading], most: float, value: Any) -> Readings:
    if (figure := number(value, most)) is not None:
        yield kind(figure)


def _depth(value: Any, sounded: Any = None) -> Readings:
    # A sounder that has lost the bottom may send zero, and a server adds its offset to that.
    if (metres := number(value, limits.DEEPEST_M)) and sounded != 0:
        yield Depth(metres)


def _attitude(value: Any) -> Readings:
    if isinstance(value, dict):
        yield from _plain(Heel, math.pi, value.get("roll"))
        yield from _plain(Pitch, math.pi, value.get("pitch"))


def _track(speed: Any, course: Any) -> Readings:
    if (over_ground := number(speed, limits.FASTEST_BOAT)) is not None:
        bearing = _angle(course)
        yield GroundTrack(bearing and bearing % math.tau, abs(over_ground))


def _wind(angle: Any, speed: Any, **sort: bool) -> Readings:
    bearing, strength = _angle(angle), number(speed, limits.STRONGEST_WIND)
    if bearing is not None and strength is not None and strength >= 0:
        yield WindReading(wrap(bearing), strength, **sort)
    elif bearing is not None and speed is None and sort["apparent"]:
        yield VaneAngle(wrap(bearing))


class Path(NamedTuple):
    """How to read the value at one path."""

    read: Callable[..., Readings]
    rank: int
    """The lowest is preferred, among these and the other formats' messages alike."""
    partner: str | None = None
    """The same device's last value at this path is read with it."""
    only_own: bool = False
    """AIS does not carry it, so a vessel that has it is this one."""


_WIND = "environment.wind"
_SOUNDED = "environment.depth.belowTransducer"
_true_wind = partial(_wind, apparent=False)

PATHS = {
    POSITION: Path(_fix, 1),
    SPEED_OVER_GROUND: Path(_track, 1, COURSE),
    "navigation.datetime": Path(_time, 1, only_own=True),
    "navigation.headingTrue": Path(partial(_heading, magnetic=False), 1),
    "navigation.headingMagnetic": Path(partial(_heading, magnetic=True), 0, only_own=True),
    "navigation.magneticVariation": Path(partial(_plain, Variation, math.pi), 1, only_own=True),
    "navigation.rateOfTurn": Path(partial(_plain, TurnRate, limits.FASTEST_TURN), 0),
    "navigation.attitude": Path(_attitude, 0, only_own=True),
    "navigation.speedThroughWater": Path(
        partial(_plain, WaterSpeed, limits.FASTEST_BOAT), 3, only_own=True
    ),
    f"{_WIND}.angleApparent": Path(
        partial(_wind, apparent=True), 0, f"{_WIND}.speedApparent", only_own=True
    ),
    f"{_WIND}.angleTrueWater": Path(_true_wind, 1, f"{_WIND}.speedTrue"),
    f"{_WIND}.directionTrue": Path(partial(_true_wind, off_north=True), 3, f"{_WIND}.speedTrue"),
    "steering.rudderAngle": Path(partial(_plain, RudderAngle, limits.WIDEST_RUDDER), 0),
    "environment.depth.belowKeel": Path(_depth, 0, _SOUNDED, only_own=True),
    "environment.depth.belowSurface": Path(_depth, 1, _SOUNDED, only_own=True),
    _SOUNDED: Path(_depth, 2, only_own=True),
    "navigation.course.nextPoint": Path(_waypoint, 0),
    "navigation.courseGreatCircle.nextPoint.position": Path(_waypoint, 1),
    "navigation.courseRhumbline.nextPoint.position": Path(_waypoint, 1),
}
"""The true heading comes second here, since a server often works it out from the magnetic one."""

PARTNERS = frozenset({FIX_QUALITY, *(path.partner for path in PATHS.values() if path.partner)})


def means_no_fix(quality: Any) -> bool:
    words = ("no gps", "no gnss", "estimated", "manual", "simulat", "error")
    return isinstance(quality, str) and quality.lower().startswith(words)
