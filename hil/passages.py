"""Seeded half-hour passages close to land."""

import math
from random import Random
from typing import Any

import shapely

from hil.scenario import Scenario
from policies.units import vector

DURATION_S = 1800
LEG_M = 3200
ROOM_AT_THE_ENDS_M = 130

Outline = list[complex]
"""Each corner is metres along the leg + i to the right of it."""


def passage(seed: int) -> Scenario:
    """To and fro in a channel, among reefs, past headlands or in a corridor, in any wind."""
    random = Random(f"passage {seed}")
    wind = random.uniform(0, 360)
    off_wind = random.choice(
        [random.gauss(0, 20), random.gauss(0, 20), random.uniform(0, 360), 180]
    )
    way = vector(math.radians(wind + off_wind), 1)
    kind = seed % 4
    outlines = (_channel, _reefs, _headlands, _reefs)[kind](random)
    coast: dict[str, Any] = {
        "islands": [[((way * at).real, (way * at).imag) for at in each] for each in outlines]
    }
    if kind == 3:
        coast["corridor_m"] = random.uniform(450, 600)
    asks = random.choice(["auto", "auto", "confirm"])
    return Scenario.model_validate(
        {
            "seed": seed,
            "duration_s": DURATION_S,
            "boat": {"length_m": random.choice([9, 12]), "leeway_deg": random.uniform(2, 6)},
            "start": {
                "lat": random.uniform(-55, 55),
                "lon": random.uniform(-180, 180),
                "heading_deg": (wind + random.choice([-1, 1]) * random.uniform(50, 130)) % 360,
            },
            "wind": {
                "from_deg": wind,
                "speed_kn": random.uniform(7, 20),
                "shift_sd_deg": random.uniform(2, 8),
                "changes": [{"at_s": 600, "over_s": 300, "veer_deg": random.gauss(0, 12)}],
            },
            "sea": {"current_set_deg": random.uniform(0, 360), "current_kn": random.random()},
            "marks": [{"north_m": at.real, "east_m": at.imag} for at in (way * LEG_M, 0j) * 2],
            "coast": coast,
            "crew": {"tack": asks, "gybe": random.choice([asks, asks, "never"])},
        }
    )


def unattended(scenario: Scenario) -> Scenario:
    """Gives the same passage with `emergency` on, and a crew who is asked and never answers."""
    gybe = "never" if scenario.crew.gybe == "never" else "confirm"
    absent = {"tack": "confirm", "gybe": gybe, "confirms": False, "emergency": True}
    return scenario.model_copy(update={"crew": scenario.crew.model_copy(update=absent)})


def _channel(random: Random) -> list[Outline]:
    half, bend = random.uniform(140, 260), random.uniform(-300, 300)
    along = [LEG_M * step / 16 for step in range(-2, 19)]
    middle = [complex(at, bend * math.sin(math.tau * at / LEG_M)) for at in along]
    return [
        [*(at + side * half for at in middle), *(middle[end] + side * 2500 for end in (-1, 0))]
        for side in (1j, -1j)
    ]


def _reefs(random: Random) -> list[Outline]:
    """Islets, and spits a few metres wide. They leave room between them to sail through."""
    reefs: list[shapely.Geometry] = []
    ends = shapely.MultiPoint([(0, 0), (LEG_M, 0)])
    while len(reefs) < 6:
        middle = complex(random.uniform(0, LEG_M), random.gauss(0, 250))
        half = vector(random.uniform(0, math.pi), random.uniform(5, 150))
        spine = shapely.LineString([(at.real, at.imag) for at in (middle - half, middle + half)])
        reef = spine.buffer(random.choice([2, 20, 70]), quad_segs=2)
        if reef.distance(ends) > ROOM_AT_THE_ENDS_M and not shapely.dwithin(reefs, reef, 220).any():
            reefs.append(reef)
    return [[complex(*corner) for corner in reef.exterior.coords[1:]] for reef in reefs]


def _headlands(random: Random) -> list[Outline]:
    side, shore = random.choice([1j, -1j]), [complex(-600), complex(200)]
    for bay in range(3):
        start = 200 + 900 * bay
        shore += [start + random.uniform(300, 600) - side * random.uniform(200, 650), start + 900]
    shore.append(complex(LEG_M + 600))
    inland = [shore[-1] + side * 2500, shore[0] + side * 2500]
    return [[at + side * ROOM_AT_THE_ENDS_M for at in shore + inland]]
