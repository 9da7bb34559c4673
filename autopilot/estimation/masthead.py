"""Takes the boat's own motion out of the wind at the masthead.

A rolling, pitching mast sweeps the vane through the air, and a yawing hull turns under it. How
much of that reaches the readings, and how late, depends on the mast's height, the instruments'
damping and the makers' sign conventions. So it is learnt: the readings' misses are regressed on
the last seconds of heel, pitch and wave yaw.
"""

import math
from collections import deque
from itertools import pairwise
from operator import mul

import numpy as np

from policies.units import DEGREE, clamp

TAPS = (0, 3, 6, 10, 15, 22)
"""The ages, in ticks, at which motion is sampled. Each difference is a term of the regression."""
MEMORY_S = 300.0
"""The regression forgets old readings with this time constant."""
SOLVE_EVERY_S = 10.0
RIDGE = np.tile([1 / 30, 1 / 30, 1 / 5], len(TAPS) - 1) ** 2
"""The ridge penalties for heel, pitch and yaw. Each is one over a term's largest size, squared."""
STALE_S = 5.0
MOST_HEEL = 45 * DEGREE


class Masthead:
    """A ridge regression that predicts the part of each wind reading that is the boat's motion."""

    def __init__(self) -> None:
        self._heel = self._pitch = 0.0
        self._heeled_at = self._solved_at = -math.inf
        self._motion = deque([(0.0, 0.0, 0.0)] * (TAPS[-1] + 1), maxlen=TAPS[-1] + 1)
        self._weights, self._terms = [0.0] * len(RIDGE), [0j] * len(RIDGE)
        self._unsolved: list[list[complex]] = []
        """The terms and the innovation of each reading since the weights were last found."""
        self._normal = np.zeros((len(RIDGE), len(RIDGE) + 1))
        """The normal equations, with their right-hand side as the last column."""

    def note_heel(self, t: float, angle: float) -> None:
        self._heel, self._heeled_at = clamp(angle, -MOST_HEEL, MOST_HEEL), t

    def note_pitch(self, angle: float) -> None:
        self._pitch = clamp(angle, -MOST_HEEL, MOST_HEEL)

    def advance(self, wave_yaw: float) -> None:
        """Records the boat's motion. Call it every tick."""
        self._motion.appendleft((self._heel, self._pitch, wave_yaw))

    def heel(self, t: float) -> float | None:
        return self._heel if t - self._heeled_at < STALE_S else None

    def upright(self, t: float, read: complex) -> complex:
        """Corrects a reading for heel, since a heeled vane feels only part of the crosswind."""
        return complex(read.real, read.imag / math.cos(self.heel(t) or 0.0))

    def swing(self, apparent: complex) -> complex:
        """The part of a reading that is the boat's motion, in about this apparent wind."""
        self._terms, across = [], 1j * apparent
        for after, before in pairwise([self._motion[tap] for tap in TAPS]):
            roll, pitch, yaw = after[0] - before[0], after[1] - before[1], after[2] - before[2]
            self._terms += roll * 1j, pitch, yaw * across
        return complex(sum(map(mul, self._weights, self._terms)))

    def learn(self, t: float, miss: complex) -> None:
        """Learns from `miss`: the reading last given to `swing`, less the wind expected."""
        self._unsolved.append([*self._terms, miss])
        if t - self._solved_at > SOLVE_EVERY_S:
            rows, self._unsolved, self._solved_at = np.array(self._unsolved), [], t
            self._normal += (rows[:, :-1].conj().T @ rows).real
            ridged, moments = self._normal[:, :-1] + np.diag(RIDGE), self._normal[:, -1]
            self._weights = np.linalg.solve(ridged, moments).tolist()
            self._normal *= math.exp(-SOLVE_EVERY_S / MEMORY_S)
