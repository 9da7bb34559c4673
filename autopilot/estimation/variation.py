"""Magnetic variation: from the instruments, or else from the World Magnetic Model."""

from datetime import date
from typing import Any

from pygeomag import GeoMag
from pygeomag.wmm.wmm_2025 import WMM_2025

from policies.geodesy import Position
from policies.units import DEGREE

RECOMPUTE_AFTER_M = 10_000.0
_UNDATED_YEAR = 2027.5
"""The middle of the model's life. Variation moves about a tenth of a degree a year."""


class MagneticVariation:
    """Holds the variation. Once an instrument has reported one, the model is no longer used."""

    def __init__(self) -> None:
        self.east: float | None = None
        self._told = False
        self._computed_at: Position | None = None

    def tell(self, east: float) -> None:
        self.east, self._told = east, True

    def locate(self, position: Position, day: date | None) -> None:
        last = self._computed_at
        if self._told or (last and abs(last.offset_to(position)) < RECOMPUTE_AFTER_M):
            return
        self.east, self._computed_at = modelled(position, day), position


def modelled(position: Position, day: date | None) -> float:
    return float(_field(position, day).d * DEGREE)


def magnetic_dip(position: Position) -> float:
    """Gives how far the Earth's field points below the horizon."""
    return float(_field(position, None).i * DEGREE)


def _field(position: Position, day: date | None) -> Any:
    year = day.year + (day.month - 0.5) / 12 if day else _UNDATED_YEAR
    return GeoMag(coefficients_data=WMM_2025).calculate(
        position.lat, position.lon, 0, year, allow_date_outside_lifespan=True
    )
