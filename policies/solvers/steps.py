"""The geometry of a step on rings round the mark, which both open-water solvers share.

A step starts on a ring of radius 1, and `off_mark` is the angle from its course to the mark. Most
steps end on the next ring in. Near a layline the boat sails across the range and not along it, so
there a step goes sideways to the next bearing, and reads the ring that it is on.
"""

import math
from typing import NamedTuple

import numpy as np

from policies.arrays import Reals
from policies.radial import RadialProblem
from policies.units import DEGREE

UNREACHED = np.float32(1e12)
"""This stands for infinity, which interpolation would turn into NaN."""
WIDEST_SIDESTEP = 115 * DEGREE
"""A sidestep heads at most this far off the mark, which is the layline for a beat of 57 degrees."""


class Inward(NamedTuple):
    length: Reals
    """The length of each step, or 0 where the course misses the next ring."""
    swing: Reals
    """The change in the mark's bearing."""


class Sideways(NamedTuple):
    length: Reals
    """The length of each step, or 0 where the step is not offered."""
    here: Reals
    inner: Reals
    """`here` and `inner` weight this ring and the next one in, where the step ends."""


def inward(off_mark: Reals, shrink: Reals | float) -> Inward:
    """Returns the steps that end on the ring of radius `shrink`."""
    sine, cosine = np.sin(off_mark), np.cos(off_mark)
    arrives = (cosine > 0) & (np.abs(sine) < shrink)
    length = np.where(arrives, cosine - np.sqrt(np.maximum(shrink**2 - sine**2, 0)), 0)
    return Inward(length, np.arctan2(length * sine, 1 - length * cosine))


def sideways(off_mark: Reals, shrink: Reals | float, cell: float) -> Sideways:
    """Returns the steps that end when the mark's bearing has grown by `cell`.

    Where a step ends outside the ring, the time to go grows in proportion to range.
    """
    off_mark = off_mark % math.tau
    possible = (off_mark > cell) & (off_mark < WIDEST_SIDESTEP)
    ending = np.sin(np.where(possible, off_mark + cell, 1))
    radius = np.sin(off_mark) / ending
    inner = np.maximum(1 - radius, 0) / (1 - shrink)
    length = np.where(possible & (inner <= 1), math.sin(cell) / ending, 0)
    return Sideways(length, np.maximum(radius, 1) - inner, inner)


def best_controls(problem: RadialProblem) -> tuple[int, int]:
    """Returns the controls that make most ground to windward and to leeward.

    These are the two that sail to a layline.
    """
    made_good = np.multiply(problem.speeds, np.cos(problem.angles))
    return int(made_good.argmax()), int(made_good.argmin())
