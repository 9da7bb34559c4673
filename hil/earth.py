"""The Earth's magnetic field, as the simulator has it."""

from typing import Any

from pygeomag import GeoMag
from pygeomag.wmm.wmm_2025 import WMM_2025

from policies.geodesy import Position

YEAR = 2026.0


def field_at(position: Position) -> Any:
    """Gives pygeomag's result, which is in degrees and nanotesla."""
    return GeoMag(coefficients_data=WMM_2025).calculate(position.lat, position.lon, 0, YEAR)


def variation_deg(position: Position) -> float:
    return round(float(field_at(position).d), 1)
