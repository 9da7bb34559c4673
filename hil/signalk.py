"""The simulator's own Signal K codec. It writes one delta to a line, as a server does on TCP."""

import json
import math
from collections.abc import Mapping
from datetime import datetime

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


def wind(now: datetime, angle: float, speed: float) -> bytes:
    values = {"speedApparent": speed, "angleApparent": wrap(angle)}
    return _delta(now, "masthead", "environment.wind", values)


def log(now: datetime, speed: float) -> bytes:
    return _delta(now, "log", "navigation", {"speedThroughWater": speed})


def heel(now: datetime, angle: float) -> bytes:
    attitude = {"roll": round(angle, 4), "pitch": None, "yaw": None}
    return _delta(now, "inclinometer", "navigation", {"attitude": attitude})


def depth(now: datetime, metres: float) -> bytes:
    return _delta(now, "sounder", "environment.depth", {"belowTransducer": metres})


def _stamp(now: datetime) -> str:
    return f"{now.isoformat(timespec='milliseconds')}Z"


def _delta(now: datetime, device: str, group: str, values: Mapping[str, object]) -> bytes:
    listed = [
        {"path": f"{group}.{name}", "value": round(value, 4) if isinstance(value, float) else value}
        for name, value in values.items()
    ]
    update = {"$source": f"hil.{device}", "timestamp": _stamp(now), "values": listed}
    delta = {"context": "vessels.self", "updates": [update]}
    return json.dumps(delta, separators=(",", ":")).encode() + b"\r\n"
