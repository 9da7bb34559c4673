"""The simulator's own Signal K codec. It writes one delta to a line, as a server does on TCP."""

import json
import math
from collections.abc import Mapping
from datetime import datetime

from hil.ais import Broadcast
from policies.geodesy import Position
from policies.units import wrap


def gps(now: datetime, fix: Position, course: float, speed: float) -> bytes:
    values = {
        "datetime": _stamp(now),
        "position": {"latitude": round(fix.lat, 8), "longitude": round(fix.lon, 8)},
        "courseOverGroundTrue": course % math.tau,
        "speedOverGround": speed,
    }
    return _delta(now, "gps", "navigation", values)


def heading(now: datetime, true: float, variation: float, magnetic: bool) -> bytes:
    name = "headingMagnetic" if magnetic else "headingTrue"
    values = {"magneticVariation": variation, name: (true - variation * magnetic) % math.tau}
    return _delta(now, "compass", "navigation", values)


def turn(now: datetime, rate: float) -> bytes:
    return _delta(now, "compass", "navigation", {"rateOfTurn": rate})


def wind(now: datetime, angle: float, speed: float | None) -> bytes:
    values = {"speedApparent": speed, "angleApparent": wrap(angle)}
    return _delta(now, "masthead", "environment.wind", values)


def log(now: datetime, speed: float) -> bytes:
    return _delta(now, "log", "navigation", {"speedThroughWater": speed})


def heel(now: datetime, angle: float) -> bytes:
    attitude = {"roll": round(angle, 4), "pitch": None, "yaw": None}
    return _delta(now, "inclinometer", "navigation", {"attitude": attitude})


def depth(now: datetime, metres: float) -> bytes:
    return _delta(now, "sounder", "environment.depth", {"belowTransducer": metres})


def ais_position(now: datetime, ship: Broadcast) -> bytes:
    place = {"latitude": round(ship.fix.lat, 7), "longitude": round(ship.fix.lon, 7)}
    values: dict[str, object] = {"navigation.position": place}
    if ship.kind == "aid":
        return _of_other(now, ship, values | {"": {"name": ship.name}, "virtual": False})
    values["navigation.courseOverGroundTrue"] = ship.course % math.tau
    values["navigation.speedOverGround"] = ship.speed
    values["navigation.headingTrue"] = ship.heading % math.tau
    if ship.kind != "class-b":
        values["navigation.state"] = {0: "motoring", 5: "moored", 14: "ais-sart"}[ship.status]
    return _of_other(now, ship, values)


def ais_particulars(now: datetime, ship: Broadcast) -> bytes:
    size = {"design.length": {"overall": ship.length}, "design.beam": ship.beam}
    values = {"": {"name": ship.name}, "design.aisShipType": {"id": ship.ship_type}}
    return _of_other(now, ship, {**values, **size, "sensors.ais.fromBow": ship.to_bow})


def _of_other(now: datetime, ship: Broadcast, values: Mapping[str, object]) -> bytes:
    sender = {"class-b": "B", "aid": "ATON"}.get(ship.kind, "A")
    context = f"{'atons' if ship.kind == 'aid' else 'vessels'}.urn:mrn:imo:mmsi:{ship.mmsi}"
    return _delta(now, "ais", "", {**values, "sensors.ais.class": sender}, context)


def _stamp(now: datetime) -> str:
    return f"{now.isoformat(timespec='milliseconds')}Z"


def _delta(
    now: datetime,
    device: str,
    group: str,
    values: Mapping[str, object],
    context: str = "vessels.self",
) -> bytes:
    listed = [
        {
            "path": f"{group}.{name}".lstrip("."),
            "value": round(value, 4) if isinstance(value, float) else value,
        }
        for name, value in values.items()
    ]
    update = {"$source": f"hil.{device}", "timestamp": _stamp(now), "values": listed}
    delta = {"context": context, "updates": [update]}
    return json.dumps(delta, separators=(",", ":")).encode() + b"\r\n"
