"""The situation that a policy is read for."""

import cmath
from typing import NamedTuple

from autopilot.config.marks import Mark
from autopilot.frame.estimate import Breeze
from policies.interface import Tack
from policies.reshaping import Reshaping
from policies.units import vector, wrap


class Buoy(NamedTuple):
    """A mark that is being rounded, as seen from the boat."""

    to_mark: complex
    mark: Mark

    def is_fouled_by(self, velocity: complex, seconds: float) -> bool:
        """Says whether a track soon comes within the set distance, or passes on the wrong side."""
        seen = self.to_mark * vector(-cmath.phase(velocity), 1.0)
        soon = 0 < seen.real < self.mark.distance + abs(velocity) * seconds
        to_its_side = seen.imag if self.mark.leave_to == "starboard" else -seen.imag
        return soon and to_its_side < self.mark.distance


class Conditions(NamedTuple):
    t: float
    to_mark: complex
    """It is over the ground, as metres north + i east."""
    heading: float
    tack: Tack
    breeze: Breeze
    current: complex = 0j
    leeway: float = 0.0
    """This is how far the boat slides to leeward when close-hauled."""
    performance: float = 1.0
    """The boat makes this share of her polar's speed."""
    next_leg: complex | None = None
    reached_within: float = 0.0
    buoy: Buoy | None = None
    """It is given where `to_mark` leads to a point on the way round a mark."""
    reshaping: Reshaping = ()
    """It says how the polar in use differs from the boat file's, in about this wind."""
    light: bool = False
    """The boat is so small that a tack stops her, and that a second's delay is a boat length."""

    @property
    def wind_angle(self) -> float:
        """The wind angle that can be sailed which is nearest to the present one."""
        return self.breeze.sailable(abs(wrap(self.breeze.direction - self.heading)))
