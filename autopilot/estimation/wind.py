"""The true wind, as a vector that wanders.

Filtering the vector rather than its angle needs no wrapping, stays well behaved in a calm, and
averages the swing of the masthead without bias. Sizes here are shares of the wind speed.
"""

import cmath
import math

import numpy as np
from filterpy.kalman import KalmanFilter

from autopilot.estimation.kalman import predict
from autopilot.frame.estimate import Wind
from policies.units import DEGREE, blend, clamp, vector

WANDER = 0.015
"""The process noise: how much the wind changes in a root second."""
FIRST_SCATTER = 0.08
"""The measurement noise that is assumed at first. It is then learnt from the innovations."""
LEAST_SCATTER = 0.03
"""The learnt measurement noise is never less than this."""
SCATTER_S = 40.0
"""The measurement noise is learnt over this long."""
GATE_SDS = 4.0
"""The gate: a reading whose innovation is beyond this many standard deviations is an outlier."""
SHIFT = 0.6
"""Innovations that average this share of the gate are a shift, and not outliers."""
SHIFT_S = 1.5
"""The innovations are averaged over this long to detect a shift."""
LIGHTEST = 2.0
"""Errors do not shrink with the wind below this speed."""
UNKNOWN_DELAY_S = 1.0
"""How far the damping of a wind instrument may put it behind the compass."""
QUICK_S = 0.6
"""The latest readings are averaged over this long, to see a swing that the filter is behind."""
SWING_SDS = 2.0
"""The latest readings begin to count as a swing at this many times the scatter from the estimate.

They count fully at half as much again.
"""
VEERING_S = 3.0
SWING_S = 10.0
"""A swing that has been seen is followed for this long, as the boat's answer hides the rest."""
ANTICIPATION = 2.0
"""A wind that is swinging has gone further than the vane says, and will go further still."""
FOLLOWING_S = 4.0
"""A boat follows a steady swing of the wind about this far behind."""
ORDINARY_SHIFT = 3 * DEGREE
"""Gusts and a rolling masthead seem to promise this much without the wind going anywhere."""
MOST_ANTICIPATED = 25 * DEGREE
"""No larger shift is anticipated, so that a flurry does not throw the boat far off her course."""


class WindFilter:
    """A Kalman filter for the true wind vector, which learns its own measurement noise.

    It gates outliers, and raises its variance to follow a real shift.
    """

    def __init__(self) -> None:
        self._kalman = KalmanFilter(dim_x=1, dim_z=1)
        """Both axes are alike, so one complex state serves for the two."""
        self._kalman.H, self._kalman.inv = np.eye(1), np.reciprocal
        self.vector = 0j
        """The estimate, which points to where the wind comes from."""
        self.wind = Wind(0.0, 0.0)
        self.coming_shift = 0.0
        """How far the wind may veer in the next few seconds. It does not wait to be sure."""
        self.started = False
        self.gated = False
        """Whether the gate rejected the last reading."""
        self.lead = 0.0
        """How far the latest readings have veered from the estimate, if noise cannot explain it."""
        self.veering = 0.0
        """How fast the estimate has been turning clockwise, in radians a second."""
        self.swinging = False
        """Whether the wind has lately swung by plainly more than its readings scatter."""
        self._quick, self._swung_at = 0j, -math.inf
        self._behind, self._scatter = 0j, FIRST_SCATTER**2
        self._measured_at = 0.0

    @property
    def direction_sd(self) -> float:
        return min(math.sqrt(self._kalman.P.item()) / max(abs(self.vector), 1e-3), math.pi)

    @property
    def latest_veer(self) -> float:
        """How far the latest readings have veered from the estimate, noise and all."""
        return cmath.phase(self._quick * self.vector.conjugate())

    def turn(self, angle: float) -> None:
        """Keeps the wind angle as it is when the heading is corrected."""
        self.vector *= vector(angle, 1.0)
        self._quick *= vector(angle, 1.0)
        self._read_off()

    def restart_at(self, wind: complex) -> None:
        """Takes a wind as it is, where easing toward it would invent the winds between."""
        self.vector = self._quick = wind
        self._kalman.P = np.eye(1) * self._scatter * max(abs(wind), LIGHTEST) ** 2
        self.started, self._behind, self.lead, self.veering = True, 0j, 0.0, 0.0
        self._read_off()

    def measure(self, t: float, wind: complex, turn_rate: float) -> bool:
        """Updates by a reading, and says whether it was neither an outlier nor a sudden shift."""
        kalman, before, self._measured_at = self._kalman, self._measured_at, t
        scale = max(abs(self.vector if self.started else wind), LIGHTEST)
        if not self.started:
            self.restart_at(wind)
            return False
        elapsed, miss = max(t - before, 0.05), (wind - self.vector) / scale
        kalman.x = np.array([self.vector])
        kalman.Q[0, 0] = WANDER**2 * scale**2 * elapsed
        predict(kalman, None)
        own, turning = kalman.P.item() / scale**2, (2 * turn_rate * UNKNOWN_DELAY_S) ** 2
        gate = GATE_SDS * math.sqrt(own + self._scatter + turning)
        outlying = abs(miss) > gate
        bounded = miss * gate / abs(miss) if outlying else miss
        self._behind += (bounded - self._behind) * min(blend(elapsed, SHIFT_S), SHIFT * 0.9)
        if turning < self._scatter:
            seen = abs(bounded) ** 2 / 2 - own
            self._scatter += (seen - self._scatter) * blend(min(elapsed, 1.0), SCATTER_S)
            self._scatter = max(self._scatter, LEAST_SCATTER**2)

        shifted = abs(self._behind) > SHIFT * gate
        if shifted:
            kalman.P += abs(self._behind) ** 2 * scale**2
        # A boat that turns to follow a swing makes the readings doubtful, and yet needs them most.
        kalman.P += (self.lead * scale) ** 2 * min(elapsed, 1.0) / SHIFT_S
        self.gated = outlying and not shifted
        if not self.gated:
            # Readings within one second share their errors, so more of them are not better.
            kalman.R[0, 0] = (self._scatter + turning) * scale**2 / min(elapsed, 1.0)
            kalman.update(wind, H=kalman.H)
            self.vector, last = kalman.x.item(), self.vector
            veer = cmath.phase(self.vector * last.conjugate()) * min(abs(last) / LIGHTEST, 1.0)
            self.veering += (veer / elapsed - self.veering) * blend(elapsed, VEERING_S)
        self._quick += (wind - self._quick) * blend(elapsed, QUICK_S)
        lead = self.latest_veer
        noise = SWING_SDS * math.sqrt(self._scatter + turning / 16) * scale
        sure = clamp(2 * (abs(lead * self.vector) / noise - 1), 0.0, 1.0)
        if sure > 0.5 or shifted:
            self._swung_at = t
        self.swinging = t - self._swung_at < SWING_S
        self.lead = lead if self.swinging else lead * sure
        self._read_off()
        return not (shifted or outlying)

    def _read_off(self) -> None:
        """Works out what is asked for in every tick, and changes only with a reading."""
        speed, direction = cmath.polar(self.vector)
        self.wind = Wind(direction % math.tau, speed)
        shift = ANTICIPATION * self.latest_veer + FOLLOWING_S * self.veering
        shift -= clamp(shift, -ORDINARY_SHIFT, ORDINARY_SHIFT)
        self.coming_shift = clamp(shift, -MOST_ANTICIPATED, MOST_ANTICIPATED)
