"""How much room the boat would have on each course that it could turn to, by plain geometry."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from autopilot.estimation.breeze import Breeze
from autopilot.frame.estimate import Estimate
from autopilot.manoeuvres.progress import ENTRY_SPEED, angle_on
from policies.arrays import Reals
from policies.coastal.sheet import points
from policies.polar import side_force

STEP_S = 1.5
ANSWERS_IN_S, RUN_UP_S = 3.0, 8.0
"""From an order to the start of the turn, for a 10 m boat. A slow boat first runs up for a tack."""
TURNING_RADIUS, CARRY = 1.8, 3.0
"""In boat lengths. In the second, the boat's speed comes most of the way to its polar's."""


@dataclass(frozen=True)
class SeaRoom:
    place: complex
    edges: shapely.Geometry
    """Of all that is barred."""

    @cached_property
    def now(self) -> float:
        return float(self.edges.distance(shapely.Point(self.place.imag, self.place.real)))

    def seconds_until(self, velocity: complex, within: float, longest: float) -> float:
        """Before a straight track comes within a distance of an edge. Infinite if it is longer."""
        times = np.linspace(0, longest, 19)
        near = shapely.dwithin(self.edges, self._steps(np.asarray(velocity * times)), within)
        return float(times[near.argmax()]) if near.any() else math.inf

    def share_lost(self, runs: NDArray[np.complex128]) -> Reals:
        """Of each track, from where it first touches."""
        touches = shapely.intersects(self.edges, self._steps(runs))
        return np.asarray(np.logical_or.accumulate(touches, axis=1).mean(axis=1))

    def along(self, runs: NDArray[np.complex128], enough: float) -> tuple[Reals, Reals]:
        """The least room on each of some tracks, and that at its end. Neither exceeds `enough`."""
        corners, reach = points(self.place + runs), np.abs(runs).max() + enough
        x, y = self.place.imag, self.place.real
        near = shapely.clip_by_rect(self.edges, x - reach, y - reach, x + reach, y + reach)
        shapes = shapely.linestrings(corners), shapely.points(corners[:, -1])
        least, last = (np.fmin(shapely.distance(near, each), enough) for each in shapes)
        return least, last

    def _steps(self, runs: NDArray[np.complex128]) -> NDArray[np.object_]:
        corners = points(self.place + runs)
        ends = np.stack([corners[..., :-1, :], corners[..., 1:, :]], axis=-2)
        return np.asarray(shapely.linestrings(ends))


def modelled_velocity(estimate: Estimate) -> complex:
    slide = estimate.leeway * side_force(estimate.wind_angle or 0.0)
    return complex(_speed(estimate) * np.exp(1j * (estimate.heading - slide)) + estimate.current)


def turning_time(estimate: Estimate) -> float:
    """The least notice at which the boat can be turned right away from something."""
    hull = estimate.hull
    return ANSWERS_IN_S * hull.time_scale + 3 * hull.length / max(
        _speed(estimate), hull.cruising / 2
    )


def runs_to(
    angles: Reals, estimate: Estimate, breeze: Breeze, drift: complex, seconds: float
) -> NDArray[np.complex128]:
    """The track in turning to each wind angle. Below 0 is by a tack, and above pi by a gybe."""
    hull, speed, curve = estimate.hull, max(_speed(estimate), estimate.hull.steerage), breeze.curve
    times = np.linspace(0, seconds, max(round(seconds / STEP_S), 4) + 1)
    slow = speed < ENTRY_SPEED * curve.speed(curve.beat)
    waits = (ANSWERS_IN_S + RUN_UP_S * (slow & (angles < 0))) * hull.time_scale
    swing = np.maximum(times - waits[:, None], 0) * speed / (TURNING_RADIUS * hull.length)
    first = angle_on(estimate.tack, breeze.direction - estimate.heading)
    angle = first + np.clip(angles[:, None] - first, -swing, swing)
    off_wind = np.abs((angle + math.pi) % math.tau - math.pi)
    settled = 1 - np.exp(-np.maximum(times - waits[:, None], 0) * speed / (CARRY * hull.length))
    speeds = speed + (np.interp(off_wind, curve.angles, curve.speeds) - speed) * settled
    slide = estimate.leeway * np.sign(np.sin(angle)) * (1 + np.cos(angle)) / 2
    bearings = breeze.direction - estimate.tack * (angle + slide)
    steps = (speeds * np.exp(1j * bearings) + estimate.current + drift) * times[1]
    return np.asarray(np.cumsum(steps, axis=1) - steps)


def _speed(estimate: Estimate) -> float:
    return estimate.hull.cruising if estimate.speed is None else estimate.speed
