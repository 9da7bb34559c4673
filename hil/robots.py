"""Seeded tasks for a 2 m uncrewed boat that has a vane, a GPS, a compass and a winch."""

import math
from random import Random
from typing import Any

from hil.scenario import Scenario
from policies.units import DEGREE, vector

Plan = dict[str, Any]

LENGTH_M = 2.0
ARRIVAL_RADIUS_M = 8.0
BEAT_M = 100.0
ENGAGES_AT_S = 5.0
STATION_S = 600.0
SQUARE_M = 60.0
LANE_M = 4.0
MOST_CURRENT_KN = 0.3


def draw_robot(random: Random, seed: int, length: float = LENGTH_M) -> Plan:
    """Draws the boat and her weather, in 4 to 18 knots. The pilot is told her length and polar."""
    between = random.uniform
    wind, knots = between(0, 360), between(4, 18)
    height = between(0.3, 1.0) * knots / 16 * min(length / 8, 1)
    return {
        "seed": seed,
        "boat": {
            "length_m": length,
            "performance": between(0.88, 1.03),
            "turning": between(1.2, 2.4),
            "turning_lag": between(0.3, 0.7),
            "carry": between(2.5, 5),
            "weather_helm_deg": between(1, 6),
            "leeway_deg": between(3, 6),
        },
        "start": {
            "lat": random.choice((-1, 1)) * between(5, 60),
            "lon": between(-180, 180),
            "heading_deg": (wind + random.choice((-1, 1)) * between(50, 130)) % 360,
        },
        "wind": {
            "from_deg": wind,
            "speed_kn": knots,
            "shift_sd_deg": between(2, 7),
            "shift_time_s": between(60, 180),
            "gustiness": between(0.05, 0.14),
        },
        "sea": {
            "height_m": height,
            "period_s": between(4, 5.5) * math.sqrt(height) + 0.5,
            "current_set_deg": between(0, 360),
            "current_kn": between(0, MOST_CURRENT_KN),
        },
        "instruments": {
            "gps": {"hz": random.choice((1, 5)), "sentences": ["RMC"]},
            "compass": {"sentences": ["HDM"]},
            "wind": {"hz": 5, "speed": random.choice(("empty", "constant"))},
            "log": {"hz": 0},
        },
        "drive": {"type": "maestro", "rate_deg_s": 120},
        "winch": {"travel_s": between(2, 5)},
        "arrival_radius_m": ARRIVAL_RADIUS_M,
        "crew": {"resume": True},
    }


def race(seed: int, shape: str) -> Scenario:
    """She beats to the first mark, and comes back by a wing mark in a `triangle`, or else runs."""
    random = Random(f"robot {seed}")
    plan = draw_robot(random, seed)
    upwind = vector(plan["wind"]["from_deg"] * DEGREE, BEAT_M)
    wing = [upwind * complex(0.5, random.choice((-0.6, 0.6)))] * (shape == "triangle")
    plan["marks"] = [_at(place) for place in (upwind, *wing, 0j)]
    return Scenario.model_validate(plan | {"duration_s": 1800})


def station(seed: int, yacht: bool = False) -> Scenario:
    """The yacht is 12 m long, and has a crew to trim, a slow drive and the usual instruments."""
    random = Random(f"robot {seed}")
    plan = draw_robot(random, seed, 12 if yacht else LENGTH_M)
    if yacht:
        plan |= {"winch": None, "instruments": {}, "drive": {"rate_deg_s": random.uniform(4, 9)}}
    plan["crew"]["orders"] = [{"at_s": ENGAGES_AT_S, "command": "engage", "mode": "station"}]
    plan["boat_file"] = {"station_radius_m": 100 if yacht else 20}
    return Scenario.model_validate(plan | {"duration_s": STATION_S + 2 * ENGAGES_AT_S})


def survey(seed: int, lane: float = LANE_M) -> Scenario:
    """The square lies north and south, whatever the wind, and she starts in the middle of it."""
    plan = draw_robot(Random(f"robot {seed}"), seed)
    corners = [_at(SQUARE_M / 2 * corner) for corner in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j)]
    plan["crew"]["orders"] = [
        {"at_s": ENGAGES_AT_S, "command": "engage", "mode": "wind"},
        {"at_s": 2 * ENGAGES_AT_S, "command": "survey", "area": corners, "lane_m": lane},
        {"at_s": 2 * ENGAGES_AT_S, "command": "engage", "mode": "route"},
    ]
    return Scenario.model_validate(plan | {"arrival_radius_m": 3, "duration_s": 5400})


def _at(place: complex) -> Plan:
    return {"north_m": place.real, "east_m": place.imag}
