"""The two certainty-equivalent controllers of Suda and Nikovski (2022, section V-B).

They plan as if the wind will stay as it is.

Both stand on port until starboard tack fetches the mark, and go back to port if it no longer does.
"""

import math

import numpy as np

from policies.arrays import Reals
from policies.learning.race import Boats, Flags, Race
from policies.units import wrap


def mpc_discrete(race: Race, boats: Boats) -> Reals:
    """Returns each boat's turn toward close-hauled, on starboard if that fetches the mark."""
    return race.turn_onto(boats, _fetches(race, boats))


def mpc_continuous(race: Race, boats: Boats) -> Reals:
    """Returns each boat's turn toward the mark if it can fetch it, or to close-hauled on port."""
    fetches, to_the_mark = _fetches(race, boats), wrap(np.angle(boats.to_mark) - boats.heading)
    return np.where(fetches, to_the_mark, race.turn_onto(boats, fetches))


def _fetches(race: Race, boats: Boats) -> Flags:
    """Whether starboard tack fetches the mark.

    A boat west of the line must get east of it first.
    """
    bearing = np.angle(boats.to_mark)
    return (bearing <= boats.wind - race.beat(boats.wind_speed)) & (bearing > -math.pi)
