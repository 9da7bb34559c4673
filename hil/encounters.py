"""Seeded encounters, in which ships are aimed at where the boat would otherwise have been."""

import cmath
import math
from collections.abc import Callable
from random import Random
from typing import Any

import shapely

from hil.scenario import Scenario, Ship
from policies.units import DEGREE, KNOT, vector

POINTS_OF_SAIL = ("beat", "close reach", "beam reach", "broad reach", "run", "motor")
_OFF_WIND_DEG = {"beat": 0, "close reach": 62, "beam reach": 92, "broad reach": 128, "run": 180}
LEG_S = 800.0
"""The leg takes about this long with no ships about."""
MEETS_BETWEEN_S = 330.0, 560.0
SHORE_M = 350.0, 800.0
"""Where there is land, it lies this far to one side of the leg."""
_KINDS = {"head-on": (-8, 8), "crossing": (25, 150), "overtaking": (165, 195)}
"""A ship's course is this many degrees from the reciprocal of the boat's, to either side."""

Track = Callable[[float], complex]
"""It gives the boat's place at a time."""


def open_leg(seed: int) -> Scenario:
    """Draws a leg with no ships. The points of sail take turns, and one in five is near land."""
    random, point = Random(f"leg {seed}"), POINTS_OF_SAIL[seed % len(POINTS_OF_SAIL)]
    wind, knots, side = random.uniform(0, 360), random.uniform(8, 20), random.choice((-1, 1))
    off_wind = _OFF_WIND_DEG.get(point, random.uniform(0, 180)) + random.gauss(0, 7)
    plan: dict[str, Any] = {
        "seed": seed,
        "duration_s": 3 * LEG_S,
        "boat": {"leeway_deg": random.uniform(2, 6), "performance": random.uniform(0.9, 1.05)},
        "start": {
            "lat": random.uniform(-60, 60),
            "lon": random.uniform(-180, 180),
            "heading_deg": (wind + side * min(max(off_wind, 50), 145)) % 360,
        },
        "wind": {"from_deg": wind, "speed_kn": knots, "shift_sd_deg": random.uniform(2, 7)},
        "sea": {"current_set_deg": random.uniform(0, 360), "current_kn": random.random()},
        "crew": _crew(random),
    }
    curve = Scenario().polar().rounded_curve(knots * KNOT)
    speed = curve.slowest_vmg * 1.1 if point == "beat" else curve.speed(off_wind * DEGREE)
    if point == "motor":
        speed = random.uniform(4.5, 7) * KNOT
        plan["spells"] = [{"at_s": 0, "motor_kn": speed / KNOT}]
        told = {"at_s": 1, "command": "motoring", "on": True}
        plan["crew"]["orders"] = [told, {"at_s": 5, "command": "engage", "mode": "route"}]
    way = vector((wind + side * off_wind) * DEGREE, speed * LEG_S)
    plan["marks"] = [{"name": "Mark", "north_m": way.real, "east_m": way.imag}]
    if seed % 5 == 3:
        plan["coast"] = {"islands": [_shore(random, way)]}
    return Scenario.model_validate(plan)


def with_ships(leg: Scenario, track: Track, seed: int) -> Scenario:
    """Adds one to five ships to a leg that was sailed along `track`, and has her keep clear."""
    random = Random(f"encounter {seed}")
    clearance = random.choice((200, 300, 500, 500))
    land = shapely.MultiPolygon([shapely.Polygon(each) for each in leg.coast.islands])
    count, ships = random.choices(range(1, 6), (8, 5, 3, 2, 2))[0], list[Ship]()
    while len(ships) < count:
        ship, meets_at = _ship(random, track, len(ships), clearance)
        start = complex(ship.north_m, ship.east_m)
        ends = start, start + (track(meets_at) - start) * (1 + 120 / meets_at)
        afloat = not land.dwithin(shapely.LineString([(at.real, at.imag) for at in ends]), 50)
        if afloat and abs(start) > 1.5 * clearance + ship.length_m:
            ships.append(ship)
    traffic = {"keep_clear": True, "clearance_m": clearance}
    return leg.model_copy(update={"ships": tuple(ships), "boat_file": {"traffic": traffic}})


def _crew(random: Random) -> dict[str, Any]:
    """Half of the boats may go round unasked. The other crews answer promptly, or late."""
    asks = {"tack": "confirm", "gybe": "confirm"}
    crews: tuple[dict[str, Any], ...] = (
        {},
        asks | {"answers_after_s": 5},
        asks | {"answers_after_s": 70, "emergency": random.random() < 0.5},
    )
    return random.choices(crews, (2, 1, 1))[0]


def _shore(random: Random, way: complex) -> list[tuple[float, float]]:
    out = way / abs(way) * random.choice((1j, -1j))
    coast = [way * share + out * random.uniform(*SHORE_M) for share in (-1, 0, 0.3, 0.6, 1, 2)]
    corners = [*coast, coast[-1] + 3000 * out, coast[0] + 3000 * out]
    return [(at.real, at.imag) for at in corners]


def _ship(random: Random, track: Track, number: int, clearance: float) -> tuple[Ship, float]:
    """The first is aimed at the boat, and the rest to pass within the clearance."""
    meets_at, knots = random.uniform(*MEETS_BETWEEN_S), random.uniform(3, 25)
    own = cmath.phase(track(meets_at) - track(meets_at - 30))
    off = random.choice((-1, 1)) * random.uniform(*random.choice([*_KINDS.values()]))
    course = own + math.pi + off * DEGREE
    small = knots < 12 and random.random() < 0.5
    miss = random.uniform(-1, 1) * clearance * (1.0 if number else 0.3)
    start = track(meets_at) + vector(course, 1) * complex(-knots * KNOT * meets_at, miss)
    plan: dict[str, Any] = {
        "name": f"SHIP {number + 1}",
        "kind": "class-b" if small else "class-a",
        "course_deg": course / DEGREE % 360,
        "speed_kn": knots,
        "length_m": random.uniform(9, 20) if small else random.uniform(25, 250),
    }
    habit = random.choices(("holds on", "turns", "falls silent"), (6, 2, 2))[0]
    if habit == "turns":
        # She turns onto the course that meets the boat.
        turns_at, before = meets_at - random.uniform(150, 300), random.uniform(15, 50) * DEGREE
        before = course + random.choice((-1, 1)) * before
        start += (vector(course, 1) - vector(before, 1)) * knots * KNOT * turns_at
        turn = {"at_s": turns_at, "to_deg": plan["course_deg"]}
        plan |= {"course_deg": before / DEGREE % 360, "turns": [turn]}
    elif habit == "falls silent":
        plan["silent_from_s"] = random.uniform(90, meets_at - 60)
    return Ship.model_validate(plan | {"north_m": start.real, "east_m": start.imag}), meets_at
