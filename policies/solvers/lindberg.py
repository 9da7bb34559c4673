"""The cases of Lindberg (2004, section 9.3), as problems for the turning solver.

His wind blows from +x and his angles run counter-clockwise. Here +x is north, so his +y is west.
"""

import math
from typing import NamedTuple

import numpy as np
import shapely

from policies.coastal.sheet import Sheet, Water, points
from policies.coastal.turning import TurningProblem
from policies.polar import SpeedCurve
from policies.units import DEGREE

_SPEEDS = {0: 0.0, 20: 0.0, 30: 1.9, 38: 3.05, 45: 3.54, 52: 3.9, 60: 4.2, 75: 4.55, 90: 4.75}
_SPEEDS |= {105: 4.78, 120: 4.7, 135: 4.55, 149: 4.27, 160: 3.82, 170: 3.35, 180: 3.19}
CURVE = SpeedCurve(10.0, np.radians([*_SPEEDS]), np.array([*_SPEEDS.values()]))
"""Lindberg gives his polar only as a figure.

This curve goes through the speeds that his results imply at 45, 149 and 180 degrees.
"""

NODES = 101
"""The sheet has this many nodes along each side."""
HEADINGS = 16
"""Lindberg counts seventeen headings, but his last is the same as his first."""
TURN_RATE = 45 * DEGREE
TARGET_RADIUS = 3.0
"""His boat stopped at about this distance from the mark."""
COLLISION_S = 2000.0


def his(x: float, y: float) -> complex:
    return complex(x, -y)


OBSTACLE = shapely.Polygon(points([his(20, -20), his(40, -20), his(40, 20), his(20, 20)]))


class Case(NamedTuple):
    start: complex
    heading: float
    reach: float = 200.0
    obstacle: shapely.Geometry | None = None
    current: complex = 0j

    def problem(self, curve: SpeedCurve = CURVE, wind: float = 0.0) -> TurningProblem:
        axis = np.linspace(-self.reach, self.reach, NODES)
        sheet = Sheet(0.0, axis, axis)
        # Shrunk by a hair, or it would shut the cells that only share its edges.
        shut = sheet.touched_by(shapely.buffer(self.obstacle or shapely.Polygon(), -1e-6))
        shut[[0, -1]] = shut[:, [0, -1]] = True
        water = np.where(shut, Water.SHUT, Water.OPEN).astype(np.uint8)
        return TurningProblem(
            sheet, water, HEADINGS, wind, curve, TURN_RATE, TARGET_RADIUS, COLLISION_S, self.current
        )


CASES = {
    "upwind": Case(his(-150, 0), 0.0),
    "downwind": Case(his(150, 0), math.pi),
    "obstacle": Case(his(50, 0), -math.pi / 2, 100.0, OBSTACLE),
    "current": Case(his(50, 0), -math.pi / 2, 100.0, OBSTACLE, his(-1, -1)),
}
NEW_WIND = -0.3
"""The warm start is tried with the wind moved to this bearing, in radians."""
