"""Which side the sails are set for. A brief luff or yaw does not change it."""

import math

from policies.face import Tack
from policies.units import DEGREE

BACKED, BY_THE_LEE = 20 * DEGREE, 15 * DEGREE
"""The sails are on the other side once the wind is this far past the bow or the stern..."""
CROSSED_FOR_S = 10.0
"""...or has been past either for this long."""


class Sails:
    def __init__(self) -> None:
        self.tack = Tack.STARBOARD
        self._drawing_at = -math.inf

    def follow(self, t: float, wind_angle: float) -> None:
        side, clear = Tack.of(wind_angle), BACKED < abs(wind_angle) < math.pi - BY_THE_LEE
        if clear or t - self._drawing_at > CROSSED_FOR_S:
            self.tack = side
        if self.tack is side:
            self._drawing_at = t
