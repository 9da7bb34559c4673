"""Turns a Signal K update about another vessel, or an aid to navigation, into reports."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from autopilot.frame import limits
from autopilot.frame.sightings import Kind, Particulars, Report, Sighting, plain_name
from autopilot.signalk import paths

_CONTEXT = re.compile(r"(vessels|atons|sar)\.urn:mrn:imo:mmsi:(\d{1,9})", re.ASCII)
_CLASSES = {"A": Kind.CLASS_A, "B": Kind.CLASS_B, "ATON": Kind.AID}
_STATUSES = {"motoring": 0, "anchored": 1, "moored": 5, "aground": 6, "sailing": 8, "ais-sart": 14}
_FIRST_AT_SEA = 10_000_000
"""A lower number is that of a station on shore."""
_LONGEST_M = 1100


def mmsi_of(context: str) -> int | None:
    found = _CONTEXT.fullmatch(context)
    return int(found[2]) if found else None


def read(context: str, values: Mapping[str, Any]) -> Iterator[Report]:
    """A server may send the fields of one AIS message in several updates."""
    if (mmsi := mmsi_of(context)) is None or mmsi < _FIRST_AT_SEA:
        return
    length = _inner(values.get("design.length"), "overall")
    beam, to_bow = _metres(values.get("design.beam")), _metres(values.get("sensors.ais.fromBow"))
    ship_type = _inner(values.get("design.aisShipType"), "id")
    name, ship_type = plain_name(values.get("name")), ship_type if type(ship_type) is int else None
    known = Particulars(mmsi, name, _metres(length), beam, to_bow, ship_type)
    if any(known[1:]):
        yield known
    speed = paths.number(values.get(paths.SPEED_OVER_GROUND), limits.FASTEST_BOAT)
    seen = Sighting(
        mmsi,
        _kind(context, values),
        paths.position(values.get(paths.POSITION)),
        _bearing(values.get(paths.COURSE)),
        speed and abs(speed),
        _bearing(values.get("navigation.headingTrue")),
        _status(values.get("navigation.state")),
    )
    if any(each is not None for each in seen[2:]):
        yield seen


def _inner(value: Any, key: str) -> Any:
    return value.get(key) if isinstance(value, dict) else None


def _metres(value: Any) -> float | None:
    metres = paths.number(value, _LONGEST_M)
    return metres if metres and metres > 0 else None


def _bearing(value: Any) -> float | None:
    return paths.number(value, math.tau - 1e-3)


def _status(state: Any) -> int | None:
    return _STATUSES.get(state, 0) if isinstance(state, str) else None


def _kind(context: str, values: Mapping[str, Any]) -> Kind | None:
    if context.startswith("atons"):
        return Kind.VIRTUAL_AID if values.get("virtual") is True else Kind.AID
    return _CLASSES.get(str(values.get("sensors.ais.class")))
