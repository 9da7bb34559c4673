"""Warns when the sticks let go of the boat in the middle of a tack or a gybe."""

import math

from autopilot.frame.codes import Code
from autopilot.frame.demand import Rudder
from autopilot.frame.estimate import Estimate
from autopilot.frame.tick import Frame
from policies.units import DEGREE

UNDECIDED = 35 * DEGREE
"""With the wind this near her bow or her stern, a boat may not have filled on either tack."""
JUST_GYBED_S = 4.0
"""A vane that is a little out can show a gybe this long before the boom goes over."""


class HandBackCheck:
    """Whoever had the sticks cannot know what the sails will do once they have let go."""

    def __init__(self) -> None:
        self._by_sticks = self._in_doubt = False
        self._went_over_at = -math.inf

    def update(self, estimate: Estimate, last: Frame, went_over: bool) -> Code | None:
        had_her, self._by_sticks = self._by_sticks, last.turning.course is Rudder.MANUAL
        # While she hangs near a dead run, the boom may only now be doing what the vane has shown.
        self._in_doubt = went_over or (self._in_doubt and not estimate.tack_certain)
        if self._in_doubt and self._by_sticks:
            self._went_over_at = estimate.t
        handed_back = had_her and not self._by_sticks and last.status.in_force.engaged
        if not handed_back or (angle := estimate.wind_angle) is None:
            return None
        if abs(angle) < UNDECIDED:
            return Code.LEFT_HEAD_TO_WIND
        gybing = abs(angle) > math.pi - UNDECIDED and estimate.t - self._went_over_at < JUST_GYBED_S
        return Code.SAILS_OVER if gybing else None
