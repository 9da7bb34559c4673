"""Seeded scenarios in any number: courses to race, and voyages on which things break."""

import math
from random import Random
from typing import Any, get_args

from hil.scenario import FaultKind, Scenario
from policies.units import DEGREE, vector

LEGS = {"beat": (0, 30), "reach": (55, 125), "run": (150, 180)}
"""The bearing of a mark off the wind, in degrees."""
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
FAULT_VOYAGE_S = 600.0
_SERVO_FAULTS = ("drive-silent", "drive-rebooted")


def course(seed: int) -> Scenario:
    """A beat, a reach and a run in any order, for a 9 m or a 12 m boat in 6 to 22 knots."""
    return Scenario.model_validate(_course(Random(f"course {seed}"), seed))


def fault_voyage(seed: int) -> Scenario:
    """Ten minutes with one to three faults, and any drive, permissions and crew."""
    random = Random(f"faults {seed}")
    plan = _course(random, seed, leg_m=(300, 700), laps=3)
    drive = random.choices(("pypilot", "maestro", "pwm", "nmea"), (7, 1, 1, 1))[0]
    plan["drive"] |= {"type": drive, "reference": random.choice(("true", "magnetic"))}
    if drive in ("maestro", "pwm"):
        plan["drive"]["rate_deg_s"] = 60
    kinds = [kind for kind in get_args(FaultKind) if _can_befall(kind, drive)]
    faults = [
        {
            "kind": kind,
            "at_s": round(random.uniform(40, 480), 1),
            "for_s": 0.3 if kind == "drive-rebooted" else random.choice((3, 20, 90, 200, 600)),
        }
        for kind in random.sample(kinds, random.randint(1, 3))
    ]
    return Scenario.model_validate(
        plan | {"duration_s": FAULT_VOYAGE_S, "faults": faults, "crew": _crew(random)}
    )


def _course(
    random: Random, seed: int, leg_m: tuple[float, float] = (600, 1200), laps: int = 1
) -> dict[str, Any]:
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
            "variation_deg": round(between(-20, 20), 1),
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


def _can_befall(kind: str, drive: str) -> bool:
    if drive == "pypilot" or not kind.startswith(("rudder", "drive")):
        return True
    return drive != "nmea" and kind in _SERVO_FAULTS


def _crew(random: Random) -> dict[str, Any]:
    mode = random.choices(("route", "wind", "heading"), (4, 1, 1))[0]
    orders: list[dict[str, Any]] = [{"at_s": 5, "command": "engage", "mode": mode}]
    for _ in range(random.randint(0, 2)):
        at = random.uniform(40, 560)
        command = random.choice(("standby", "adjust", "tack", "gybe", "cancel", "next-mark"))
        degrees = random.choice((-30, -10, 10, 30)) if command == "adjust" else None
        orders.append({"at_s": at, "command": command, "degrees": degrees})
        if command == "standby":
            orders.append({"at_s": at + 15, "command": "engage", "mode": mode})
    tack, gybe = random.choices(("auto", "confirm", "never"), (3, 3, 1), k=2)
    return {"tack": tack, "gybe": gybe, "confirms": random.random() < 0.7, "orders": orders}
