"""Seeded passages round a headland, in a turning tide, with a front that the forecast has wrong."""

import cmath
import math
from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np
from numpy.typing import NDArray

from hil.grib import Message, write_grib
from hil.scenario import Scenario
from policies.files.times import read_time
from policies.geodesy import Position
from policies.units import DEGREE, HOUR, KNOT, NAUTICAL_MILE

START = Position(49.0, -8.0)
DEPARTS = "2026-06-21T06:00Z"
ISSUED_BEFORE_H = 6
TIDE_S = 12.42 * HOUR
GRID_DEG = 0.04
FRONT_SPEED = 18 * KNOT
FRONT_WIDTH = 8 * NAUTICAL_MILE
_LAND = (-0.25 + 0.12j, 0.3 + 0.12j, 0.47 - 0.05j, 0.53 - 0.05j, 0.7 + 0.12j, 1.25 + 0.12j)
"""These are the coast's corners, as shares of the way to the mark and to starboard of it."""
_INLAND = (1.25 + 0.6j, -0.25 + 0.6j)
_RACE_SIZE = 0.14
"""Within about this share of the way from the headland, the stream runs up to twice as fast."""

Flows = NDArray[np.complex128]


def front_passage(seed: int, folder: Path, miles: float = 60.0, told: bool = True) -> Scenario:
    """Writes the forecast into a folder. Unless she is `told`, the pilot sails without it."""
    random, length = Random(f"front {seed}"), miles * NAUTICAL_MILE
    way, mirrored = cmath.rect(length, random.uniform(0, math.tau)), random.random() < 0.5

    def laid(corner: complex) -> complex:
        return way * (corner.conjugate() if mirrored else corner)

    high, wide = (length / metres for metres in START.metres_per_degree())
    middle = START.moved(way / 2)
    lats, lons = (
        np.arange(round(at - by, 1), at + by, GRID_DEG, dtype=np.float64)
        for at, by in ((middle.lat, high), (middle.lon, wide))
    )
    north, east = START.metres_per_degree()
    places = np.asarray(
        (lats[:, None] - START.lat) * north + 1j * (lons - START.lon) * east, complex
    )
    before = random.uniform(0, math.tau)
    messages = _messages(random, places, way, laid(0.5 - 0.05j), before)
    issued = read_time(DEPARTS) - ISSUED_BEFORE_H * HOUR
    file = write_grib(folder / f"front-{seed}.grb2", issued, lats, lons, messages)
    coast = [laid(corner) for corner in (*_LAND, *_INLAND)]
    heading = before + math.copysign(math.pi / 2, math.sin(cmath.phase(way) - before))
    return Scenario.model_validate(
        {
            "seed": seed,
            "duration_s": length / (1.5 * KNOT),
            "start": {
                **START._asdict(),
                "heading_deg": heading / DEGREE % 360,
                "time": DEPARTS,
            },
            "wind": {"from_deg": before / DEGREE, "shift_sd_deg": 3, "shift_time_s": 300},
            "marks": [{"name": "Landfall", "north_m": way.real, "east_m": way.imag}],
            "coast": {"islands": [[(at.real, at.imag) for at in coast]], "clearance_m": 300},
            "arrival_radius_m": 100,
            "forecast": {
                "file": file,
                "told": told,
                "late_h": random.uniform(-1.5, 1.5),
                "stronger": random.uniform(0.85, 1.15),
                "veered_deg": random.uniform(-12, 12),
                "tide_late_h": random.uniform(-0.4, 0.4),
                "tide_stronger": random.uniform(0.85, 1.15),
            },
        }
    )


def _messages(
    random: Random, places: Flows, way: complex, headland: complex, before: float
) -> Iterator[Message]:
    """The front comes down the first wind, and veers it. The stream runs along the coast."""
    veer, knots = random.uniform(40, 90) * DEGREE, (random.uniform(9, 15), random.uniform(12, 20))
    crosses = random.uniform(0.2, 0.7) * abs(way) / (5 * KNOT)
    upwind = ((places - way / 2) / cmath.rect(1, before + veer / 2)).real
    race = 1 + np.exp(-(np.abs((places - headland) / way / _RACE_SIZE) ** 2))
    stream = cmath.rect(
        random.uniform(0.8, 1.4) * KNOT, cmath.phase(way) + random.uniform(-0.7, 0.7)
    )
    high_water = random.uniform(0, TIDE_S)
    for hour in range(ISSUED_BEFORE_H + 30):
        t = (hour - ISSUED_BEFORE_H) * HOUR
        behind = (1 + np.tanh((upwind + FRONT_SPEED * (t - crosses)) / FRONT_WIDTH)) / 2
        speed = (knots[0] + (knots[1] - knots[0]) * behind) * KNOT
        air = -speed * np.exp(1j * (before + veer * behind))
        current = stream * race * math.cos(math.tau * (t - high_water) / TIDE_S)
        for name, flow in (("wind", air), ("current", current)):
            yield Message(f"{name} east", hour, flow.imag)
            yield Message(f"{name} north", hour, flow.real)
