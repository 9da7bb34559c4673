"""The interface that every kind of hazard has. Places are metres north + i east of the boat."""

from abc import ABC, abstractmethod
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from autopilot.config.boat import Boat
from autopilot.frame.advice import Navigation
from autopilot.frame.codes import Code
from autopilot.frame.estimate import Estimate
from policies.arrays import Reals
from policies.geodesy import Position

Tracks = NDArray[np.complex128]
"""Each row is one track, with the boat's place at each of some times."""


class View(NamedTuple):
    """Where the boat is, for a hazard to measure from."""

    position: Position
    estimate: Estimate
    nav: Navigation


class Clearance(NamedTuple):
    """Each array has one figure for each track."""

    least: Reals
    last: Reals
    """This is the distance at the end of the track."""
    fouled_at: Reals
    """The track first comes too near at this time, which is infinite if it never does."""


class Hazard(ABC):
    """Says how near each of some tracks would come to it. The guard does the rest."""

    warning = Code.LAND_AHEAD
    """This alarm is raised for a boat that is heading for it."""
    keep: float
    """The guard defends this distance from it."""

    @classmethod
    @abstractmethod
    def fit(cls, boat: Boat) -> Self | None:
        """Makes one for a boat, unless her boat file gives it nothing to watch."""

    @abstractmethod
    def clearance(
        self, view: View, tracks: Tracks, times: Reals, too_near: float, enough: float
    ) -> Clearance:
        """`times` are in seconds from now. A distance beyond `enough` may be given as `enough`."""

    def distance(self, view: View) -> float:
        """Gives how far off it is now: 0 if the boat is inside it, and infinity out of sight."""
        at_rest = np.zeros((1, 2), complex)
        return self.clearance(view, at_rest, np.zeros(2), 0.0, np.inf).least.item()
