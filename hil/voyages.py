"""Seeded courses to race in any number, and the mirror image of any scenario."""

import math
from random import Random
from typing import Any

from hil.scenario import Coast, Scenario
from policies.units import DEGREE, vector

LEGS = {"beat": (0, 30), "reach": (55, 125), "run": (150, 180)}
"""On each kind of leg, the mark bears between these angles off the wind, in degrees."""
INSTRUMENT_SETS: tuple[dict[str, Any], ...] = (
    {},
    {"compass": {"hz": 5, "sentences": ["HDT"]}, "gps": {"hz": 5, "sentences": ["GGA", "VTG"]}},
    {"compass": {"sentences": ["HDM"]}, "wind": {"hz": 1, "sentences": ["VWR"]}},
    {
        "baud": 4800,
        "gps": {"sentences": ["RMC"], "delay_s": 0.5},
        "compass": {"hz": 2, "sentences": ["HDG"], "delay_s": 0.2},
        "wind": {"hz": 1, "delay_s": 0.4},
    },
)
_BEARINGS = ("heading_deg", "from_deg", "current_set_deg")
_SIGNED = ("east_m", "veer_deg", "degrees", "offset_deg", "error_deg", "variation_deg")


def course(seed: int) -> Scenario:
    """A beat, a reach and a run in any order, for a 9 m or a 12 m boat in 6 to 22 knots."""
    return Scenario.model_validate(draw_course(Random(f"course {seed}"), seed))


def mirrored(scenario: Scenario) -> Scenario:
    """The same voyage with east for west, and so with port for starboard. The noise differs."""
    if scenario.coast != Coast():
        raise ValueError("A scenario with a coast cannot be mirrored.")
    return Scenario.model_validate(_mirror(scenario.model_dump()))


def draw_course(
    random: Random, seed: int, leg_m: tuple[float, float] = (600, 1200), laps: int = 1
) -> dict[str, Any]:
    """Draws a boat, her weather and her marks, as the keys of a scenario."""
    wind, knots, between = random.uniform(0, 360), random.uniform(6, 22), random.uniform
    place, marks = 0j, []
    for leg in random.sample(list(LEGS), len(LEGS)) * laps:
        bearing = wind + random.choice((-1, 1)) * between(*LEGS[leg])
        place += vector(bearing * DEGREE, between(*leg_m))
        marks.append({"name": leg, "north_m": place.real, "east_m": place.imag})
    height = between(0.3, 1.0) * knots / 16
    return {
        "seed": seed,
        "duration_s": 7200,
        "boat": {
            "length_m": (9, 12)[seed % 2],
            "performance": between(0.88, 1.03),
            "turning": between(1.0, 2.6),
            "turning_lag": between(0.3, 0.9),
            "carry": between(3.5, 7),
            "weather_helm_deg": between(1, 7),
            "leeway_deg": between(2.5, 5),
        },
        "start": {
            "lat": random.choice((-1, 1)) * between(5, 60),
            "lon": between(-180, 180),
            "heading_deg": (wind + random.choice((-1, 1)) * between(50, 130)) % 360,
            # An instrument's zero is taken to mean that it does not know.
            "variation_deg": round(between(-20, 20), 1) or 0.1,
        },
        "wind": {
            "from_deg": wind,
            "speed_kn": knots,
            "shift_sd_deg": between(2, 7),
            "gustiness": between(0.05, 0.14),
        },
        "sea": {
            "height_m": height,
            "period_s": between(4, 5.5) * math.sqrt(height) + 0.5,
            "current_set_deg": between(0, 360),
            "current_kn": between(0, 1),
        },
        "instruments": random.choice(INSTRUMENT_SETS),
        "drive": {"rate_deg_s": between(4, 9)},
        "marks": marks,
    }


def _mirror(part: Any, key: str = "") -> Any:
    if isinstance(part, dict):
        return {name: _mirror(value, name) for name, value in part.items()}
    if isinstance(part, tuple):
        return [_mirror(each) for each in part]
    if key in ("leave_to", "side"):
        return {"port": "starboard", "starboard": "port"}.get(part)
    if key in _BEARINGS:
        return -part % 360
    return -part if key in _SIGNED and part else part
