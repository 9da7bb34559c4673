"""A few swings either side of the course, from which the boat's steering is identified."""

from autopilot.estimation.breeze import Breeze
from autopilot.frame.estimate import Estimate
from policies.units import DEGREE

SWINGS, SWING = 5, 18 * DEGREE
REACHED, LONGEST_SWING_S = 4 * DEGREE, 25.0
OVERSHOOT = 10 * DEGREE


class Zigzag:
    def __init__(self, t: float) -> None:
        self.swing, self._began_at = 1, t

    @property
    def done(self) -> bool:
        return self.swing > SWINGS

    @property
    def offset(self) -> float:
        """To starboard of the course."""
        return SWING if self.swing % 2 else -SWING

    def advance(self, t: float, error: float) -> None:
        """`error` is the turn to starboard that is left of this swing."""
        if error * self.offset < REACHED * SWING or t - self._began_at > LONGEST_SWING_S:
            self.swing, self._began_at = self.swing + 1, t


def has_room(estimate: Estimate, breeze: Breeze | None, turn_to_course: float) -> bool:
    """No swing would luff the sails or risk a gybe. With no wind data, that is for the crew."""
    if breeze is None or estimate.wind_angle is None:
        return True
    angle, room = abs(estimate.wind_angle - turn_to_course), SWING + OVERSHOOT
    return breeze.curve.no_go + room < angle < breeze.deepest - room
