"""Tells this boat's own transponder, and a fleet that sails with her, from the ships to avoid."""

import math

from autopilot.frame.sightings import Kind
from autopilot.frame.traffic import Target
from autopilot.traffic.targets import is_small
from policies.units import KNOT

ON_BOARD_M = 12.0
"""Two receivers on one boat agree to this, beside her length."""
SAME_MOTION = 2 * KNOT
WELL_INSIDE = 0.7
"""A boat that was once clear joins the company only inside this share of the clearance."""
JOINS_AFTER_S = 60.0
LEAVES_BEYOND = 6.0
"""She leaves it at this many times the clearance."""
FLEET = 2
"""With this many boats in company, any other small craft that comes near is one of them."""
FASTEST_YACHT = 12 * KNOT
LARGEST_YACHT_M = 40.0


def placed(
    target: Target, away: float, own_velocity: complex, length: float, clearance: float, fleet: int
) -> Target:
    """Judges a vessel by the report that she has just made, from `away` metres off."""
    if away > LEAVES_BEYOND * clearance and target.was_clear and not target.in_company:
        return target
    t, velocity = target.fixed_at, target.velocity or 0j
    alongside = abs(velocity - own_velocity) < SAME_MOTION
    is_vessel = target.kind in (Kind.CLASS_A, Kind.CLASS_B)
    shadows = is_vessel and target.shadows is not False and alongside and away < ON_BOARD_M + length
    near_since = min(target.near_since, t) if away < WELL_INSIDE * clearance else math.inf
    was_clear = target.was_clear or away > clearance

    keeps_near = not was_clear or t - near_since >= JOINS_AFTER_S
    joins = (keeps_near or fleet >= FLEET) if is_small(target) else (keeps_near and alongside)
    like_us = abs(velocity) < max(FASTEST_YACHT, 1.5 * abs(own_velocity))
    like_us &= is_vessel and (target.particulars.length or 0.0) < LARGEST_YACHT_M
    in_company = (joins or target.in_company) and like_us and away < LEAVES_BEYOND * clearance
    return target._replace(
        shadows=shadows, was_clear=was_clear, near_since=near_since, in_company=in_company
    )
