"""What the tactician is told."""

from typing import NamedTuple

from autopilot.estimation.breeze import Breeze
from autopilot.navigation.rounding import Buoy
from policies.interface import Tack
from policies.units import wrap


class Conditions(NamedTuple):
    t: float
    to_mark: complex
    """Over the ground, as metres north + i east."""
    heading: float
    tack: Tack
    breeze: Breeze
    current: complex = 0j
    leeway: float = 0.0
    """When close-hauled."""
    performance: float = 1.0
    """The boat's speed as a share of its polar."""
    next_leg: complex | None = None
    reached_within: float = 0.0
    buoy: Buoy | None = None
    """Where `to_mark` leads to a point on the way round one."""

    @property
    def wind_angle(self) -> float:
        """The nearest to the present one that can be sailed."""
        return self.breeze.sailable(abs(wrap(self.breeze.direction - self.heading)))
