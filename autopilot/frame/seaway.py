"""The disturbances that yaw the boat, as the yaw filter models them."""

from typing import NamedTuple

from policies.units import DEGREE


class Seaway(NamedTuple):
    frequency: float = 1.3
    """Until it is known, it lies between the chop met upwind and the swell met on a reach."""
    damping: float = 0.3
    wave_sd: float = 2.0 * DEGREE
    rate_noise: float = 0.8 * DEGREE
    """This is whatever knocks the boat into a turn, per root second."""
    helm_noise: float = 0.2 * DEGREE
    """This is how gusts change the rudder that it takes to go straight, per root second."""
    compass_sd: float = 0.8 * DEGREE
    identified: bool = False
