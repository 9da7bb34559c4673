"""Writes the made-up forecast of the scenario `first-passage`. Run it by `make weather`."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from hil.fronts import TIDE_S
from hil.grib import Message, write_grib
from hil.scenario import STANDARD
from policies.files.times import read_time
from policies.units import DEGREE, HOUR, KNOT, vector

ISSUED = "2026-06-21T09:00Z"
HOURS = 9
LATS = np.linspace(48.8, 49.2, 5)
LONS = np.linspace(-8.3, -7.7, 7)
SLACK_S = 2.3 * HOUR
"""The stream turns from west to east this long after the issue, while she is off the headland."""
STREAM = vector(90 * DEGREE, 2.2 * KNOT)


def write_passage_weather(path: Path = STANDARD / "first-passage.grb2") -> Path:
    return write_grib(path, read_time(ISSUED), LATS, LONS, _messages())


def _messages() -> Iterator[Message]:
    """The wind is a westerly that veers and freshens by the hour."""
    for hour in range(HOURS):
        air = -vector((240 + 8 * hour) * DEGREE, (11 + hour) * KNOT)
        current = STREAM * math.sin(math.tau * (hour * HOUR - SLACK_S) / TIDE_S)
        for name, flow in (("wind", air), ("current", current)):
            yield Message(f"{name} east", hour, np.full((LATS.size, LONS.size), flow.imag))
            yield Message(f"{name} north", hour, np.full((LATS.size, LONS.size), flow.real))


if __name__ == "__main__":
    write_passage_weather()
