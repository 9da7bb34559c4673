"""From SI and radians to the rounded figures that a user sees."""

from typing import Any

from policies.units import DEGREE, KNOT

State = dict[str, Any]


def bearing(angle: float | None) -> float | None:
    return None if angle is None else round(angle / DEGREE % 360, 1) % 360


def degrees(angle: float | None) -> float | None:
    return None if angle is None else round(angle / DEGREE, 2) + 0.0


def knots(speed: float | None) -> float | None:
    return None if speed is None else round(speed / KNOT, 2) + 0.0
