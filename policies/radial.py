"""The open-water problem of Miles and Vladimirsky (2021), and the policy that solves it.

The state is the range to the mark, the angle theta and the tack. The paper measures theta
counter-clockwise from the mark to the wind, which is the bearing of the mark clockwise from the
wind, so it needs no converting.
"""

import cmath
import hashlib
import json
import math
from bisect import bisect_right
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from policies.interface import Decision, Situation, Tack
from policies.units import clamp

TACK_INDEX = {Tack.STARBOARD: 0, Tack.PORT: 1}


@dataclass(frozen=True)
class RadialProblem:
    """The problem of reaching a circle soonest, in a wind whose direction drifts and diffuses.

    The wind's speed is constant.
    """

    wind_speed: float
    angles: tuple[float, ...]
    """The wind angles to choose from, in rising order."""
    speeds: tuple[float, ...]
    """The boat's speed at each of those angles."""
    sigma: float
    """The diffusion of the wind direction, in radians per root second."""
    veer: float
    """The clockwise drift of the wind direction, in radians per second."""
    tack_loss: float
    gybe_loss: float
    target_radius: float
    outer_radius: float
    ring_growth: float
    """Each ring's radius is this many times that of the one inside it, near the mark."""
    widest_ring: float
    """The growth is reduced wherever rings would be further apart than this."""
    bearings: int
    """The number of cells round each ring."""

    @property
    def symmetric(self) -> bool:
        return self.veer == 0

    @cached_property
    def digest(self) -> str:
        return digest(asdict(self))

    def rings(self) -> NDArray[np.float64]:
        return rings(self.target_radius, self.outer_radius, self.ring_growth, self.widest_ring)

    def locate(self, distance: float, angle: float) -> tuple[int, float, int, int, float]:
        """Finds a point on the grid.

        It returns the ring inside the point, the share of the way out to the next ring, the
        bearings on either side, and the share of the way across between them.
        """
        rings, bearings = self._radii, self.bearings
        ring = min(max(bisect_right(rings, distance) - 1, 0), len(rings) - 2)
        outward = (distance - rings[ring]) / (rings[ring + 1] - rings[ring])
        whole, across = divmod(angle / math.tau * bearings, 1.0)
        left = int(whole) % bearings
        return ring, clamp(outward, 0.0, 1.0), left, (left + 1) % bearings, across

    def beyond(self, distance: float) -> float:
        """Returns the factor that scales time to go with range, outside the last ring."""
        return max(1.0, distance / self._radii[-1])

    @cached_property
    def _radii(self) -> list[float]:
        return [float(radius) for radius in self.rings()]

    def switch_loss(self, theta: float) -> float:
        """A switch is a tack when the mark lies to windward, and otherwise a gybe."""
        return self.tack_loss if math.cos(theta) > -1e-9 else self.gybe_loss


def digest(problem: object) -> str:
    """Returns a short hash of a problem. Rounding keeps it the same on every processor."""
    rounded = json.loads(json.dumps(problem), parse_float=lambda text: f"{float(text):.7g}")
    return hashlib.sha256(json.dumps(rounded, sort_keys=True).encode()).hexdigest()[:12]


def rings(inner: float, outer: float, growth: float, widest: float) -> NDArray[np.float64]:
    """Returns the radii of the rings from the mark outward, in a few bands of constant growth."""
    radii = [inner]
    while radii[-1] < outer * (1 - 1e-9):
        while radii[-1] * (growth - 1) > widest:
            growth = math.sqrt(growth)
        radii.append(radii[-1] * growth)
    return np.array(radii)


Problem = TypeVar("Problem", bound=RadialProblem)


@dataclass(frozen=True, eq=False)
class Grids(Generic[Problem]):
    """The solution of an open-water problem."""

    problem: Problem
    value: NDArray[np.float32]
    """The expected seconds to the target."""
    switchgrid: NDArray[np.bool_]
    direction: NDArray[np.uint8]
    """The best wind angle on the present tack, as an index into the problem's angles."""
    residual: float
    """The largest share of the time to go that one step with any control would save."""

    @property
    def wind_speed(self) -> float:
        return self.problem.wind_speed


class RadialPolicy(Grids[RadialProblem]):
    """A policy for open water in a wandering wind (Miles and Vladimirsky, 2021).

    It looks up the switchgrid and the direction grid that `policies.solvers.radial` fills, which
    minimise the expected time to the mark. Each grid is indexed by tack, ring and theta.
    """

    planner = "radial"

    def time_to_go(self, situation: Situation) -> float:
        return self.value_at(*_reduce(situation.to_mark, situation.wind), situation.tack)

    def time_to_go_after(self, situation: Situation, seconds: float) -> float:
        wind = situation.wind + self.problem.veer * seconds
        return self.value_at(*_reduce(situation.to_mark, wind), situation.tack)

    def decide(self, situation: Situation) -> Decision:
        """Switches when three of the four surrounding points say so, as in the paper's IV-C."""
        distance, theta = _reduce(situation.to_mark, situation.wind)
        tack = TACK_INDEX[situation.tack]
        ring, outward, left, right, across = self.problem.locate(distance, theta)
        corners = self.switchgrid[tack, ring : ring + 2]
        votes = sum(corners.item(row, column) for row in (0, 1) for column in (left, right))
        control = self.direction.item(tack, ring + round(outward), right if across > 0.5 else left)
        course = (situation.wind - situation.tack * self.problem.angles[control]) % math.tau
        loss = self.problem.switch_loss(theta)
        return Decision(votes >= 3, course, self.problem.speeds[control], loss, self, situation)

    def value_at(self, distance: float, theta: float, tack: Tack) -> float:
        """Interpolates the time to go bilinearly, and scales it with range beyond the grid."""
        ring, outward, left, right, across = self.problem.locate(distance, theta)
        read, q = self.value.item, TACK_INDEX[tack]
        inner = read(q, ring, left) * (1 - across) + read(q, ring, right) * across
        outer = read(q, ring + 1, left) * (1 - across) + read(q, ring + 1, right) * across
        return (inner + outward * (outer - inner)) * self.problem.beyond(distance)


def _reduce(to_mark: complex, wind: float) -> tuple[float, float]:
    return abs(to_mark), cmath.phase(to_mark) - wind
