"""Turns a boat under motor away from a hazard, and follows its edge until her course is clear."""

import math

import numpy as np

from autopilot.avoidance.diversion import IN_REACH, STAYS_DIVERTED
from autopilot.avoidance.escape import AGROUND, WELL_CLEAR
from autopilot.avoidance.surroundings import Surroundings
from autopilot.avoidance.tracks import modelled_velocity, tracks_on, turning_time
from autopilot.frame.estimate import Estimate
from policies.units import DEGREE, wrap

_OFFSETS = np.arange(0, 271, 10) * DEGREE
"""Headings this far to each side of the one that is wanted are tried."""
NOTICE = 1.5
"""A course must be clear for this many times as long as it takes to turn right away."""
EVEN = 0.9
"""Where no heading is well clear, one with this share of the best one's room will do."""


class MotorDiverter:
    """Keeps to one side of the wanted heading for a whole diversion, so that she cannot dither."""

    def __init__(self) -> None:
        self._side = 0

    def end(self) -> None:
        self._side = 0

    def review(
        self, wanted: float, estimate: Estimate, drift: complex, near: Surroundings
    ) -> float | None:
        """Gives the heading to steer instead, or None if the one that is wanted may stand."""
        seconds = NOTICE * turning_time(estimate) * (STAYS_DIVERTED if self._side else 1.0)
        in_reach = near.are_within(IN_REACH * seconds * (abs(modelled_velocity(estimate)) + 1))
        straight = np.array([wanted])
        if not in_reach or near.are_cleared(*tracks_on(straight, estimate, drift, seconds)).item():
            self.end()
            return None
        headings = wanted + np.array([-_OFFSETS, _OFFSETS])
        room = near.room(*tracks_on(headings.ravel(), estimate, drift, seconds))
        merit = np.minimum(room.least, WELL_CLEAR) + np.minimum(room.last, WELL_CLEAR)
        merit = (merit - AGROUND * room.lost).reshape(headings.shape)
        good = merit >= merit.max() - (1 - EVEN) * WELL_CLEAR
        nearest = {
            side: headings.item(row, good[row].argmax())
            for row, side in enumerate((-1, 1))
            if good[row].any()
        }
        if self._side not in nearest:
            # Each radian that she must turn now counts as much as one from the wanted heading.
            self._side = min(
                nearest,
                key=lambda side: (
                    abs(nearest[side] - wanted) + abs(wrap(nearest[side] - estimate.heading))
                ),
            )
        return nearest[self._side] % math.tau
