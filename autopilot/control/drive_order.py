"""Puts a turn that is wanted into the terms that each kind of drive can use."""

import cmath
import math

from autopilot.frame.drive import DriveOrder, Motion
from autopilot.frame.estimate import Estimate
from policies.units import DEGREE, KNOT, clamp, vector, wrap

WIDEST_HEADING_ORDER = 60 * DEGREE
"""Another pilot turns the short way, so it is led through a long turn in steps."""
LEAST_GROUND_SPEED = 1 * KNOT
"""Slower than this, a GPS course is mostly noise, and pypilot stops following it."""


def steering_order(estimate: Estimate, rudder: float, turn: float) -> DriveOrder:
    """`turn` is how far the boat has to turn to starboard, which may be the long way round."""
    if not estimate.north_known:
        return DriveOrder(rudder, None, estimate.variation, None, turn, estimate.reckoning)
    lead = clamp(turn, -WIDEST_HEADING_ORDER, WIDEST_HEADING_ORDER)
    # The other pilot steers by the compass as it reads.
    heading, track = estimate.heading + estimate.compass_error, _ground_track(estimate)
    drift = None if track is None else wrap(track - heading - estimate.wave_yaw)
    motion = Motion(
        heading, drift, estimate.speed is None or estimate.speed > estimate.hull.steerage
    )
    wanted = (heading + lead) % math.tau
    return DriveOrder(rudder, wanted, estimate.variation, motion, turn, estimate.reckoning)


def rudder_order(estimate: Estimate, rudder: float | None) -> DriveOrder:
    """Makes an order for a rudder angle alone, with no course behind it."""
    return DriveOrder(rudder, None, estimate.variation, reckoning=estimate.reckoning)


def _ground_track(estimate: Estimate) -> float | None:
    """Gives the GPS course, or else a reckoned one, since the other pilot may have its own GPS."""
    if fix := estimate.ground_track:
        return fix.course if fix.speed > LEAST_GROUND_SPEED else None
    if estimate.speed is None:
        return None
    velocity = vector(estimate.heading + estimate.wave_yaw, estimate.speed) + estimate.current
    return cmath.phase(velocity) if abs(velocity) > LEAST_GROUND_SPEED else None
