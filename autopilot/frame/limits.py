"""The limits beyond which a value is not believed, whatever format it came in."""

from policies.geodesy import Position
from policies.units import DEGREE, KNOT

FASTEST_BOAT = 80 * KNOT
STRONGEST_WIND = 150 * KNOT
FASTEST_TURN = 180 * DEGREE
WIDEST_RUDDER = 90 * DEGREE
DEEPEST_M = 12_000
HIGHEST_MMSI = 999_999_999
LONGEST_DAY_S = 86_401
YEARS = range(1981, 2200)
"""A receiver that has not found the date counts from the start of GPS time, in 1980."""


def position(lat: float, lon: float) -> Position | None:
    """Gives None for a place off the globe, and for 0 N 0 E, which is sent for want of a fix."""
    return Position(lat, lon) if abs(lat) <= 90 and abs(lon) <= 180 and (lat or lon) else None
