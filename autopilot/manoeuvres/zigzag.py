"""A few swings either side of the course, from which the boat's steering is identified."""

from autopilot.frame.estimate import Estimate, HeadingSource
from policies.units import DEGREE

SWINGS = 5
SWING = 18 * DEGREE
REACHED = 4 * DEGREE
"""A swing ends when the boat is this near its heading."""
LONGEST_SWING_S = 25.0
OVERSHOOT = 10 * DEGREE


class Zigzag:
    def __init__(self, t: float) -> None:
        self._swing, self._began_at = 1, t

    @property
    def done(self) -> bool:
        return self._swing > SWINGS

    @property
    def offset(self) -> float:
        """How far to starboard of her course the boat is to be."""
        return SWING if self._swing % 2 else -SWING

    def advance(self, t: float, turn_to_course: float) -> None:
        left = turn_to_course + self.offset
        if left * self.offset < REACHED * SWING or t - self._began_at > LONGEST_SWING_S:
            self._swing, self._began_at = self._swing + 1, t


def objection(estimate: Estimate, turn_to_course: float = 0.0) -> str | None:
    """Says why the boat cannot zigzag. With no wind data, the room to swing is for the crew."""
    if estimate.rudder is None or estimate.heading_source is not HeadingSource.COMPASS:
        return "A zigzag needs a compass and the rudder's angle."
    if (breeze := estimate.breeze) and estimate.wind_angle is not None and not estimate.motoring:
        angle, room = abs(estimate.wind_angle - turn_to_course), SWING + OVERSHOOT
        if not breeze.curve.no_go + room < angle < breeze.deepest - room:
            return "A zigzag needs room to swing. Come to a beam reach."
    return None
