"""The linear-quadratic regulator for Nomoto's ship in waves, in closed form.

The plant is heading' = rate, rate' = (gain * rudder - rate) / lag, rudder' = u. The cost is

    (heading + wave yaw)^2 + (calm * rate)^2 + (u / stiffness)^2,

so it is moving the rudder that costs, as it does the battery. The closed loop's polynomial
D(s) = s^3 + d2 s^2 + d1 s + d0 is the stable factor of the return difference, whose coefficients
follow by a short iteration. Wave yaw cannot be controlled, so it enters as feed-forward: a mode
exp(pt) counts as d0 / D(-p) times as much heading. That is next to nothing for a chop which the
boat could not follow, and a lead for a swell that it can.
"""

import math
from typing import NamedTuple

_ITERATIONS = 12


class Regulator(NamedTuple):
    """The regulator's gains, and the polynomial of its closed loop.

    The rudder's rate is u = (proportion * (error - look_ahead * rate) - rudder) * quickness.
    """

    proportion: float
    look_ahead: float
    quickness: float
    polynomial: tuple[float, float, float]

    def preview(self, pole: complex) -> complex:
        """Gives the heading error that one unit of wave yaw with this pole is equivalent to."""
        d2, d1, d0 = self.polynomial
        return d0 / (((d2 - pole) * pole - d1) * pole + d0)


def design(gain: float, lag: float, stiffness: float, calm: float) -> Regulator:
    d0 = stiffness * gain / lag
    d1, d2 = 0.0, 1 / lag + 2 * d0 ** (1 / 3)
    for _ in range(_ITERATIONS):
        d1 = math.sqrt(2 * d0 * d2 + (d0 * calm) ** 2)
        d2 = math.sqrt(lag**-2 + 2 * d1)
    quickness = d2 - 1 / lag
    return Regulator(stiffness / quickness, (d1 - quickness / lag) / d0, quickness, (d2, d1, d0))
