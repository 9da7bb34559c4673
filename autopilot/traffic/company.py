"""Tells this boat's own transponder, and a fleet that sails with her, from the ships to avoid."""

import math
from collections.abc import Container
from typing import NamedTuple

from autopilot.frame.sightings import Kind
from autopilot.frame.traffic import Key, Target
from autopilot.traffic.targets import is_small
from policies.units import KNOT

ON_BOARD_M = 12.0
"""Two receivers on one boat agree to this, beside her length."""
SAME_MOTION = 2 * KNOT
WELL_INSIDE = 0.7
"""A lone boat that was once clear joins the company only inside this share of the clearance."""
JOINS_AFTER_S = 60.0
LEAVES_BEYOND = 6.0
"""She leaves it at this many times the clearance."""
FLEET = 2
"""With this many boats in company, any other small craft joins once she is inside the clearance."""
FASTEST_YACHT = 12 * KNOT
LARGEST_YACHT_M = 40.0


class Company(NamedTuple):
    """The boat and those around her, as they were a moment ago."""

    length: float
    clearance: float = 0.0
    velocity: complex = 0j
    fleet: int = 0
    racing: bool = False
    """The crew has set the timer for a start, so every yacht about is taken to be in the race."""
    feared: Container[Key] = ()
    """These are being warned of or avoided, and no warning is ended by calling her company."""

    def placed(self, target: Target, away: float) -> Target:
        """Judges a vessel by the report that she has just made, from `away` metres off."""
        clearance, in_range = self.clearance, away < LEAVES_BEYOND * self.clearance
        if target.was_clear and not (in_range or target.in_company):
            return target
        t, velocity = target.fixed_at, target.velocity or 0j
        alongside = abs(velocity - self.velocity) < SAME_MOTION
        is_vessel = target.kind in (Kind.CLASS_A, Kind.CLASS_B)
        on_board = is_vessel and alongside and away < ON_BOARD_M + self.length
        near_since = min(target.near_since, t) if away < WELL_INSIDE * clearance else math.inf
        was_clear, small = target.was_clear or away > clearance, is_small(target)

        lingers = t - near_since >= JOINS_AFTER_S
        joins = lingers and (small or alongside)
        joins |= small and self.fleet >= FLEET and away < clearance
        joins &= target.key not in self.feared
        joins |= (alongside and not was_clear) or (small and self.racing)
        like_us = abs(velocity) < max(FASTEST_YACHT, 1.5 * abs(self.velocity))
        like_us &= is_vessel and (target.particulars.length or 0.0) < LARGEST_YACHT_M
        return target._replace(
            shadows=on_board and target.shadows is not False,
            was_clear=was_clear,
            near_since=near_since,
            in_company=(joins or target.in_company) and like_us and in_range,
        )
