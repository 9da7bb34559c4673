"""Lays out the small map of each leg. The page draws it, north up."""

from typing import NamedTuple

import numpy as np

from autopilot.debrief.account import LegAccount
from autopilot.debrief.findings import Debrief
from autopilot.debrief.series import stretches
from policies.units import DEGREE

SIDE = 160
"""A map is a square of this many units."""
MARGIN = 20
MOST_POINTS = 300
SCALES = (
    *((metres, f"{metres} m") for metres in (5, 10, 20, 50, 100, 200, 500)),
    *((1852 * miles, f"{miles:g} nm") for miles in (0.5, 1, 2, 5, 10, 20, 50, 100)),
)

Point = tuple[float, float]


class LegMap(NamedTuple):
    lines: list[tuple[str, str]]
    """Each has the tack that it was sailed on, and its points as SVG has them."""
    start: Point
    worst: list[tuple[int, Point]]
    """These are the middles of the worst stretches, each with its rank."""
    wind_deg: float
    scale: tuple[float, str]


def leg_map(account: LegAccount, number: int, debrief: Debrief) -> LegMap:
    rows, sailing = account.leg.rows, debrief.sailing
    places = sailing.over_the_ground(rows)
    across = np.column_stack([places.imag, -places.real])
    per_metre = (SIDE - 2 * MARGIN) / max(np.ptp(across, axis=0).max(), 1.0)
    points = (across - (across.min(axis=0) + across.max(axis=0)) / 2) * per_metre + SIDE / 2
    step, on_port = max(len(points) // MOST_POINTS, 1), sailing.angle[rows] < 0

    def point(row: int) -> Point:
        x, y = points[min(max(row, 0), len(points) - 1)].round(1).tolist()
        return x, y

    def line(part: slice) -> str:
        chosen = (*range(part.start, part.stop, step), part.stop)
        return " ".join(f"{x},{y}" for x, y in map(point, chosen))

    sides = {"port": on_port, "starboard": ~on_port}
    fitting = [each for each in SCALES if each[0] * per_metre < SIDE / 3] or SCALES[:1]
    return LegMap(
        [(tack, line(part)) for tack, mask in sides.items() for part in stretches(mask)],
        point(0),
        [
            (rank, point((each.rows.start + each.rows.stop) // 2 - rows.start))
            for rank, each in enumerate(debrief.worst, 1)
            if each.leg == number
        ],
        round(account.wind / DEGREE % 360),
        (round(fitting[-1][0] * per_metre, 1), fitting[-1][1]),
    )
