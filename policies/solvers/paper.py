"""The problem as Miles and Vladimirsky pose it, in their units and with their angles."""

import math

from policies.polar import Polar
from policies.radial import RadialProblem
from policies.units import KNOT

WIND_SPEED = 8 * KNOT
TOP_SPEED = 0.05
SWITCH_COST = 2.0
TARGET_RADIUS = 0.1
OUTER_RADIUS = 2.0


def paper_problem(
    polar: Polar, sigma: float, drift: float, rings: int, bearings: int
) -> RadialProblem:
    """Their drift is counter-clockwise; this is the one place that turns it round."""
    curve = polar.curve(WIND_SPEED)
    return RadialProblem(
        wind_speed=WIND_SPEED,
        angles=tuple(curve.angles.tolist()),
        speeds=tuple((curve.speeds * TOP_SPEED / curve.speeds.max()).tolist()),
        sigma=sigma,
        veer=-drift,
        tack_loss=SWITCH_COST,
        gybe_loss=SWITCH_COST,
        target_radius=TARGET_RADIUS,
        outer_radius=OUTER_RADIUS,
        ring_growth=(OUTER_RADIUS / TARGET_RADIUS) ** (1 / (rings - 1)),
        widest_ring=math.inf,
        bearings=bearings,
    )
