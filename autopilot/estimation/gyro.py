"""Checks the gyro's rate of turn against the compass."""

import math

from policies.units import DEGREE, blend, wrap

SWING_S = 2.0
"""A swing is the turn of about this many seconds, which is longer than a compass's delay."""
MEMORY_S = 10.0
LONGEST_GAP_S = 5.0
"""Swings are not compared across a longer silence of either instrument."""
NOISE = 1.5 * DEGREE
"""Working instruments may differ on a swing by this much, as a root mean square."""
CONTRADICTS = 0.45
"""A gyro is dropped when its error is beyond the noise by this share of the compass's swings."""
AGREES = 0.3
"""A gyro is used again when its error is under this share of swings larger than `REAL_SWING`."""
REAL_SWING = 4 * DEGREE


class GyroCheck:
    """Compares the turns that the gyro and the compass report, and sets `contradicted`.

    A gyro with the wrong sign or scale, or one that has stuck, is contradicted by any turn.
    """

    def __init__(self) -> None:
        self.contradicted = False
        self._rate = self._heading = self._gyro_turn = 0.0
        self._rate_at = self._heading_at = -math.inf
        self._by_gyro = self._by_compass = 0.0
        self._miss = self._size = 0.0
        """These are mean squares, of the difference in the swings and of the compass's own."""

    def hear_rate(self, t: float, rate: float) -> None:
        self._rate, self._rate_at = rate, t

    def advance(self, dt: float) -> None:
        self._gyro_turn += self._rate * dt

    def hear_heading(self, t: float, heading: float) -> None:
        gap, turn, gyro_turn = t - self._heading_at, wrap(heading - self._heading), self._gyro_turn
        self._heading, self._heading_at, self._gyro_turn = heading, t, 0.0
        if max(gap, t - self._rate_at) > LONGEST_GAP_S:
            self._by_gyro = self._by_compass = 0.0
            return
        kept, share = 1 - blend(gap, SWING_S), blend(gap, MEMORY_S)
        self._by_gyro = (self._by_gyro + gyro_turn) * kept
        self._by_compass = (self._by_compass + turn) * kept
        self._miss += ((self._by_gyro - self._by_compass) ** 2 - self._miss) * share
        self._size += (self._by_compass**2 - self._size) * share
        if self._miss > NOISE**2 + CONTRADICTS**2 * self._size:
            self.contradicted = True
        elif self._size > REAL_SWING**2 and self._miss < AGREES**2 * self._size:
            self.contradicted = False
