"""How near each of some tracks comes to each of some moving hulls.

Places are metres north + i east of the boat, and times are seconds from now. A track is a few
straight legs, so its closest approach is exact and needs no sampling.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Counts, Reals

Vectors = NDArray[np.complex128]

FAR_AHEAD_S = 3600.0
"""No track is followed for longer than this."""
_TINY = 1e-9


class Hulls(NamedTuple):
    """Each array has one figure for each target. A hull is a line with a radius round it."""

    numbers: Counts
    places: Vectors
    velocities: Vectors
    bows: Vectors
    sterns: Vectors
    """Both ends are measured from her place."""
    radii: Reals
    """This is half of her beam, and the doubt about where she is."""
    doubts: Reals
    berths: Reals
    """The boat is to keep this far from her."""
    notices: Reals
    """A danger from her matters this many seconds ahead. It is 0 if she is never one."""
    turns: Reals
    """She is turning, and may go on by this much to starboard."""

    def some(self, chosen: Counts | NDArray[np.bool_]) -> "Hulls":
        return Hulls._make(each[chosen] for each in self)

    def later(self, seconds: float, moved: complex) -> "Hulls":
        """Gives them as they are seen after a time, in which the boat has moved."""
        return self._replace(places=self.places + self.velocities * seconds - moved)

    def gaps(self) -> Reals:
        """Gives the open water between the boat and each hull."""
        stern, along = self.places + self.sterns, self.bows - self.sterns
        return np.asarray(np.abs(stern + along * _share(stern, along)) - self.radii)


NO_HULLS = Hulls._make(np.zeros(0, kind) for kind in (np.intp, *[complex] * 4, *[float] * 5))


class Legs(NamedTuple):
    """Each row is one track. It has a velocity for each leg, and the times between them."""

    velocities: Vectors
    times: Reals
    """There is one more of these than of the legs, and the first is 0."""

    @classmethod
    def of(cls, legs: Sequence[tuple[float, complex]], ends: float = FAR_AHEAD_S) -> Self:
        """Makes one track from the time at which each leg starts, and its velocity."""
        starts, velocities = zip(*legs, strict=True)
        return cls(np.array([velocities], complex), np.minimum([(*starts, ends)], ends))

    def some(self, rows: slice) -> "Legs":
        return Legs(self.velocities[rows], self.times[rows])

    def continued(self) -> "Legs":
        """Gives the first track, with its last leg carried on."""
        return Legs(self.velocities[:1], np.append(self.times[:1, :-1], [[FAR_AHEAD_S]], axis=1))

    def corners(self) -> Vectors:
        """Gives the boat's place at each of the times."""
        places = np.zeros(self.times.shape, complex)
        np.cumsum(self.velocities * np.diff(self.times), axis=1, out=places[:, 1:])
        return places


class Approach(NamedTuple):
    """Each array has a row for each track, and a column for each hull."""

    distances: Reals
    times: Reals


def closest_to_antenna(legs: Legs, hulls: Hulls, within: Reals | float = FAR_AHEAD_S) -> Approach:
    """Measures to the position that each reports, as a plotter does.

    `within` limits the time, for all the hulls or for each.
    """
    starts, lasts, first, run = _seen_from(legs, hulls, within)
    share = _share(first, run)
    return _least(np.abs(first + run * share), starts, lasts, share)


def closest_to_hull(legs: Legs, hulls: Hulls, within: Reals | float = FAR_AHEAD_S) -> Approach:
    """Measures the open water, as the distance between two line segments less the radius."""
    starts, lasts, first, run = _seen_from(legs, hulls, within)
    stern, along = first + hulls.sterns, hulls.bows - hulls.sterns
    # Start where the two lines cross, and then keep each point in turn within its own segment.
    across = (run.conj() * along).imag
    crosses = np.abs(across) > _TINY
    crossing = (along.conj() * stern).imag / np.where(crosses, across, 1.0)
    share = np.where(crosses, np.clip(crossing, 0.0, 1.0), 0.0)
    nearest = stern + along * _share(stern + run * share, along)
    share = _share(nearest, run)
    return _least(np.abs(nearest + run * share) - hulls.radii, starts, lasts, share)


def _seen_from(
    legs: Legs, hulls: Hulls, within: Reals | float
) -> tuple[Reals, Reals, Vectors, Vectors]:
    """Gives each leg's start and duration, with each hull's offset then and how that changes."""
    starts = legs.times[:, :-1, None]
    lasts = np.minimum(legs.times[:, 1:, None], within) - starts
    first = hulls.places + hulls.velocities * starts - legs.corners()[:, :-1, None]
    return starts, lasts, first, (hulls.velocities - legs.velocities[..., None]) * lasts


def _share(start: Vectors, along: Vectors) -> Reals:
    """Gives how far along each segment is its point that is nearest to the boat."""
    share = -(start * along.conj()).real / (along.real**2 + along.imag**2 + _TINY)
    return np.asarray(np.minimum(np.maximum(share, 0.0), 1.0))


def _least(distances: Reals, starts: Reals, lasts: Reals, share: Reals) -> Approach:
    distances = np.where(lasts < 0, np.inf, distances)
    tracks, _, count = distances.shape
    worst = np.arange(tracks)[:, None], distances.argmin(axis=1), np.arange(count)
    return Approach(distances[worst], (starts + lasts * share)[worst])
