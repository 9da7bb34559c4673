"""Puts a turn that the helm wants into the terms that each kind of drive can use."""

import math

from autopilot.drives.face import DriveOrder
from autopilot.estimation.estimate import Estimate
from policies.units import DEGREE, clamp

WIDEST_HEADING_ORDER = 60 * DEGREE
"""Another pilot turns the short way, so it is led through a long turn in steps."""


def steering_order(
    estimate: Estimate, rudder: float, turn: float, variation: float | None
) -> DriveOrder:
    """`turn` is how far the boat has to turn to starboard, which may be the long way round."""
    turn = clamp(turn, -WIDEST_HEADING_ORDER, WIDEST_HEADING_ORDER)
    # The other pilot steers by the compass as it reads.
    by_compass = (estimate.heading + estimate.compass_error + turn) % math.tau
    return DriveOrder(rudder, by_compass if estimate.north_known else None, variation)
