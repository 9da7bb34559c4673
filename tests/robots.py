"""The 2 m boat, with a vane, a GPS, a compass and a winch. The wind is from north."""

from hil.scenario import Start
from tests.sailing import Trip

ROBOT = {
    "boat": {"length_m": 2, "turning": 1.8, "turning_lag": 0.4, "carry": 4},
    "sea": {"height_m": 0.1, "period_s": 2},
    "instruments": {"gps": {"hz": 5}, "wind": {"hz": 5, "speed": "empty"}, "log": {"hz": 0}},
    "drive": {"type": "maestro", "rate_deg_s": 120},
    "winch": {"travel_s": 3},
    "arrival_radius_m": 8,
}


def robot(twa=60, mode=None, knots=10, **plan):
    merged = {
        key: ROBOT[key] | value if isinstance(ROBOT.get(key), dict) and value else value
        for key, value in plan.items()
    }
    merged["wind"] = {"speed_kn": knots} | plan.get("wind", {})
    return Trip(twa, mode, {"policies": False}, **ROBOT | merged)


def place(offset):
    return Start().position.moved(offset)._asdict()
