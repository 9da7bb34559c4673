"""Open water in steady wind, where the best way can be written down: Lindberg (2004).

Directions here are off the wind, as bearings are off north: 0 is dead to windward.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.polar import SpeedCurve
from policies.units import DEGREE, vector

FINENESS = 0.25 * DEGREE


class OneTack(NamedTuple):
    seconds: float
    """The time taken, with nothing lost in the turn."""
    first: float
    second: float
    """`first` is the course further to the left. The two are the same if no turn pays."""
    corner: complex
    """Where the boat turns, as upwind + i to the right."""


def tangent(curve: SpeedCurve, direction: float) -> float:
    """Gives the course that makes most ground in a direction.

    It is where a line square to that direction touches the polar (his chapter 4).
    """
    courses, velocities = _velocities(curve)
    return float(courses[(velocities * vector(-direction, 1)).real.argmax()])


def one_tack(curve: SpeedCurve, to_mark: complex) -> OneTack:
    """Finds the quickest way on at most two straight courses (his chapter 6), trying every pair."""
    courses, velocities = _velocities(curve)
    direct = math.atan2(to_mark.imag, to_mark.real)
    speed = curve.speed(direct)
    straight = OneTack(abs(to_mark) / speed if speed else math.inf, direct, direct, to_mark)

    toward = velocities * vector(-direct, 1)
    left, right = np.flatnonzero(toward.imag < -1e-9), np.flatnonzero(toward.imag > 1e-9)
    # The share of the time on the left course, for the two to come back to the rhumb line.
    share = toward[right].imag / (toward[right].imag - toward[left, None].imag)
    made_good = share * toward[left, None].real + (1 - share) * toward[right].real
    if not made_good.size or made_good.max() <= speed * (1 + 1e-6):
        return straight
    best = np.unravel_index(made_good.argmax(), made_good.shape)
    seconds, first = abs(to_mark) / made_good[best], left[best[0]]
    corner = complex(velocities[first] * share[best] * seconds)
    return OneTack(float(seconds), courses.item(first), courses.item(right[best[1]]), corner)


def _velocities(curve: SpeedCurve) -> tuple[NDArray[np.float64], NDArray[np.complex128]]:
    angles = np.linspace(0, math.pi, round(math.pi / FINENESS) + 1)
    courses = np.concatenate([angles, -angles])
    return courses, np.interp(np.abs(courses), curve.angles, curve.speeds) * np.exp(1j * courses)
