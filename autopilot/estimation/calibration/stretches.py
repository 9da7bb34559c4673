"""Averages the raw readings over short stretches of straight sailing.

In a turn the instruments disagree because their delays differ, and from second to second because
of the waves. Neither is a matter for calibration.
"""

import cmath
from collections import defaultdict
from typing import Literal, NamedTuple

STRETCH_S = 5.0

Source = Literal["compass", "log", "gps", "wind"]


class Stretch(NamedTuple):
    """The mean readings over one stretch. Whatever was not measured is None."""

    t: float
    after_turn: float
    """Seconds since the boat last turned."""
    heading: float | None
    speed: float | None
    ground: complex | None
    wind: complex | None
    """The apparent wind, off the bow."""


class Stretches:
    """Collects raw readings, and gives their means every `STRETCH_S`."""

    def __init__(self) -> None:
        self._readings: defaultdict[Source, list[complex]] = defaultdict(list)
        self._began_at = 0.0

    def add(self, source: Source, reading: complex) -> None:
        """Adds a reading to the present stretch. A heading is given as a unit vector."""
        self._readings[source].append(reading)

    def discard(self, t: float) -> None:
        self._readings.clear()
        self._began_at = t

    def complete(self, t: float, after_turn: float) -> Stretch | None:
        """The stretch that ends now, if one does."""
        if t - self._began_at < STRETCH_S:
            return None
        means = {source: sum(each) / len(each) for source, each in self._readings.items()}
        self.discard(t)
        ahead, speed = means.get("compass"), means.get("log")
        return Stretch(
            t,
            after_turn,
            None if ahead is None else cmath.phase(ahead),
            None if speed is None else speed.real,
            means.get("gps"),
            means.get("wind"),
        )
