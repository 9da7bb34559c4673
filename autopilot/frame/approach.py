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

    def some(self, chosen: Counts | NDArray[np.bool_]) -> "Hulls":
        return Hulls._make(each[chosen] for each in self)

    def later(self, seconds: float, moved: complex) -> "Hulls":
        """Gives them as they are seen after a time, in which the boat has moved."""
        return self._replace(places=self.places + self.velocities * seconds - moved)

    def gaps(self, offsets: Vectors) -> Reals:
        """Gives the open water to each hull, when her place is at an offset from the boat."""
        distances = np.abs(offsets)
        toward = offsets.conj() / np.maximum(distances, _TINY)
        nearest_end = np.minimum((self.bows * toward).real, (self.sterns * toward).real)
        return np.asarray(distances + nearest_end - self.radii)


NO_HULLS = Hulls._make(np.zeros(0, kind) for kind in (np.intp, *[complex] * 4, *[float] * 4))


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

    gaps: Reals
    distances: Reals
    """This is to the position that she reports, as a plotter gives it."""
    times: Reals


def closest_approach(legs: Legs, hulls: Hulls, within: Reals | float = FAR_AHEAD_S) -> Approach:
    """`within` limits the time, for all the hulls or for each."""
    starts, ends = legs.times[:, :-1, None], legs.times[:, 1:, None]
    own = legs.velocities[..., None]
    closing = hulls.velocities - own
    apart = hulls.places - (legs.corners()[:, :-1, None] - own * starts)
    nearest = -(apart * closing.conj()).real / (closing.real**2 + closing.imag**2 + _TINY)
    times = np.minimum(np.maximum(nearest, starts), np.minimum(ends, within))
    offsets = apart + closing * times
    gaps = np.where(starts > within, np.inf, hulls.gaps(offsets))
    worst = np.arange(len(gaps))[:, None], gaps.argmin(axis=1), np.arange(gaps.shape[2])
    return Approach(gaps[worst], np.abs(offsets[worst]), times[worst])
