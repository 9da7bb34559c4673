"""How well things are known: the uncertainties, what has been learnt, and what cannot be."""

import math
from functools import cache, lru_cache

from autopilot.frame.estimate import Condition, Estimate, HeadingSource, Sensors
from autopilot.frame.knowledge import Knowledge, Lessons
from autopilot.readout.units import State, degrees, knots
from policies.units import DEGREE

_CORRECTIONS = {
    "vane_offset_deg": "vane",
    "upwash_deg": "upwash_beat",
    "upwash_reach_deg": "upwash_reach",
    "upwash_run_deg": "upwash_run",
    "compass_error_deg": "compass",
    "deviation_east_deg": "deviation_east",
    "deviation_north_deg": "deviation_north",
    "log_scale": "log",
    "leeway_deg": "leeway",
}
_HANDLING = {
    "turning": "turning",
    "turning_lag": "turning_lag",
    "tack_loss_s": "tack_loss",
    "gybe_loss_s": "gybe_loss",
}
_NEEDS = {
    "position": ("gps",),
    "wind": ("wind",),
    "current": ("gps", "compass"),
    "wave_yaw": ("compass",),
    "speed_through_water": ("log",),
    "vane_offset": ("wind",),
    "upwash": ("wind", "compass"),
    "compass_error": ("gps", "compass"),
    "log_scale": ("gps", "compass", "log"),
    "leeway": ("gps", "compass", "wind"),
}
_NAMES = {"gps": "GPS", "compass": "a compass", "wind": "a wind instrument", "log": "a speed log"}


def describe_knowledge(estimate: Estimate, knowledge: Knowledge) -> State:
    calibration = _calibration(knowledge.lessons)
    wind_known, uncertainty = estimate.wind and estimate.north_known, knowledge.uncertainty
    return {
        "uncertainty": {
            "twd_deg": degrees(uncertainty.wind_direction if wind_known else None),
            "current_kn": knots(uncertainty.current if estimate.current_known else None),
            "position_m": round(uncertainty.position, 1) if estimate.position else None,
        },
        "waves": _waves(estimate),
        "calibration": {key: each and {**each} for key, each in calibration.items()},
        "unknown": dict(_unknown(estimate.sensors)),
    }


def _waves(estimate: Estimate) -> State | None:
    sea = estimate.seaway
    if not (sea.identified and estimate.heading_source is HeadingSource.COMPASS):
        return None
    return {"period_s": round(math.tau / sea.frequency, 1), "yaw_deg": degrees(sea.wave_sd)}


@lru_cache(maxsize=1)
def _calibration(lessons: Lessons) -> State:
    shown: State = dict.fromkeys([*_CORRECTIONS, *_HANDLING])
    corrections = dict(lessons.corrections)
    for key, name in _CORRECTIONS.items():
        if name in corrections:
            value, sd, _ = corrections[name]
            scaled = (1 + value, sd, 3) if name == "log" else (value / DEGREE, sd / DEGREE, 1)
            shown[key] = _figure(*scaled)
    for key, name in _HANDLING.items():
        value, sd, samples = getattr(lessons, name)
        if samples:
            shown[key] = _figure(value, sd, 2) | {"samples": samples}
    return shown


def _figure(value: float, sd: float, places: int) -> State:
    return {"value": round(value, places) + 0.0, "sd": round(sd, places)}


@cache
def _unknown(sensors: Sensors) -> dict[str, str]:
    """Says what these instruments cannot show, however the boat is sailed, and why."""
    absent = {name for name, each in sensors._asdict().items() if each is Condition.ABSENT}
    unknown = {
        quantity: f"It needs {' and '.join(_NAMES[name] for name in needs if name in absent)}."
        for quantity, needs in _NEEDS.items()
        if absent.intersection(needs)
    }
    if {"compass", "log"} <= absent:
        unknown.setdefault("vane_offset", "It needs a compass or a speed log.")
    return unknown
