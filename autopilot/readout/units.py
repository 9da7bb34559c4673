"""Converts SI units and radians to the rounded figures that a user sees."""

from typing import Any

from policies.geodesy import Position
from policies.units import DEGREE, KNOT

State = dict[str, Any]
Line = list[tuple[float, float]]

RUNG_MINUTES = (0.5, 1, 2, 5, 10, 15, 30, 60, 120, 360, 720, 1440)
RUNGS = 5


def bearing(angle: float | None) -> float | None:
    return None if angle is None else (angle / DEGREE % 360 * 10 + 0.5) // 1 / 10 % 360


def degrees(angle: float | None) -> float | None:
    return None if angle is None else _to_hundredths(angle / DEGREE)


def knots(speed: float | None) -> float | None:
    return None if speed is None else _to_hundredths(speed / KNOT)


def place(position: Position) -> State:
    return {"lat": round(position.lat, 6), "lon": round(position.lon, 6)}


def _to_hundredths(value: float) -> float:
    """It takes a third of the time of `round`, and every tick has dozens of figures to show."""
    return (value * 100 + 0.5) // 1 / 100


def rungs(longest_s: float) -> list[float]:
    """Round numbers of minutes, for lines of equal time to go."""
    rung = next((m for m in RUNG_MINUTES if 60 * m * RUNGS >= longest_s), RUNG_MINUTES[-1])
    return [rung * count for count in range(1, RUNGS + 1)]
