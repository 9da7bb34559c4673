"""The paper's two certainty-equivalent controllers (V-B), which expect the wind to stay as it is.

Both stand on port until starboard tack fetches the mark, and go back to port if it no longer does.
"""

import math

import numpy as np

from policies.arrays import Reals
from policies.learning.race import Boats, Flags, Race
from policies.units import wrap


def mpc_discrete(race: Race, boats: Boats) -> Reals:
    """Is always close-hauled."""
    return race.turn_onto(boats, _fetches(race, boats))


def mpc_continuous(race: Race, boats: Boats) -> Reals:
    """Points at the mark while it can fetch it."""
    fetches, to_the_mark = _fetches(race, boats), wrap(np.angle(boats.to_mark) - boats.heading)
    return np.where(fetches, to_the_mark, race.turn_onto(boats, fetches))


def _fetches(race: Race, boats: Boats) -> Flags:
    """A boat that is west of the line has to get east of it first."""
    bearing = np.angle(boats.to_mark)
    return (bearing <= boats.wind - race.beat(boats.wind_speed)) & (bearing > -math.pi)
