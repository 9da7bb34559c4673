"""The true wind, as a vector that wanders.

Filtering the vector rather than its angle needs no wrapping, stays well behaved in a calm, and
averages the swing of the masthead without bias.
"""

import cmath
import math

import numpy as np
from filterpy.kalman import KalmanFilter

from autopilot.estimation.estimate import Wind
from policies.units import blend, vector

WANDER = 0.025
"""The wind's change in a root second, as a share of its speed."""
SCATTER = 0.08
"""The error of one second's readings, as a share of the wind speed."""
SHIFT, SHIFT_S = 0.2, 1.5
"""Readings that stay this far to one side for this long are a shift, and are followed quickly."""
LIGHTEST = 2.0
"""Errors do not shrink with the wind below this speed."""
UNKNOWN_DELAY_S = 1.0
"""How far the damping of a wind instrument may put it behind the compass."""


class WindFilter:
    def __init__(self) -> None:
        self._kalman = kalman = KalmanFilter(dim_x=2, dim_z=2)
        kalman.x, kalman.H = np.zeros(2), np.eye(2)
        self.vector = 0j
        """Points to where the wind comes from."""
        self._behind = 0j
        self._measured_at: float | None = None

    @property
    def started(self) -> bool:
        return self._measured_at is not None

    @property
    def wind(self) -> Wind:
        speed, direction = cmath.polar(self.vector)
        return Wind(direction % math.tau, speed)

    def turn(self, angle: float) -> None:
        """Keeps the wind angle as it is when the heading is corrected."""
        self.vector *= vector(angle, 1.0)
        self._kalman.x = np.array([self.vector.real, self.vector.imag])

    def measure(self, t: float, wind: complex, turn_rate: float) -> None:
        kalman, measured = self._kalman, np.array([wind.real, wind.imag])
        if self._measured_at is None:
            kalman.x, kalman.P = measured, np.eye(2) * (SCATTER * max(abs(wind), LIGHTEST)) ** 2
        else:
            scale = max(abs(self.vector), LIGHTEST)
            elapsed = max(t - self._measured_at, 0.05)
            self._behind += ((wind - self.vector) / scale - self._behind) * blend(elapsed, SHIFT_S)
            shift = max(abs(self._behind) - SHIFT - abs(turn_rate) * UNKNOWN_DELAY_S, 0.0)
            kalman.predict(Q=np.eye(2) * (WANDER**2 + shift**2) * scale**2 * elapsed)
            # Readings within one second share their errors, so more of them are not better.
            scatter = SCATTER**2 + (2 * turn_rate * UNKNOWN_DELAY_S) ** 2
            kalman.update(measured, R=np.eye(2) * scatter * scale**2 / min(elapsed, 1.0))
        self.vector, self._measured_at = complex(*kalman.x.tolist()), t
