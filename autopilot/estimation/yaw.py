"""Splits the heading into the part that the rudder governs and the part that waves add.

The slow part is Nomoto's first-order ship, driven by the measured rudder. The waves' part is
white noise through a second-order band-pass, as in chapter 10 of Lindberg (2004). Two more states
give the rudder angle that holds a straight course: a fixed offset, and weather helm, which changes
sides with the wind.
"""

import math

import numpy as np
from filterpy.kalman import KalmanFilter
from numpy.typing import NDArray

from autopilot.estimation.hull import Hull
from policies.units import DEGREE, blend, wrap

HEADING, RATE, OFFSET, WEATHER_HELM, WAVE_SUM, WAVE_YAW = range(6)

WAVE_FREQUENCY = 1.2
"""In rad/s: between the chop met upwind and the swell met on a reach."""
WAVE_DAMPING = 0.4
WAVE_YAW_SD = 2.5 * DEGREE

RATE_NOISE = 0.8 * DEGREE
"""Per root second: gusts, and whatever else turns the boat."""
MODEL_ERROR = 0.6
"""The share of the rudder's effect that the assumed hull may get wrong."""
UNSEEN_RUDDER = 12 * DEGREE
"""How far a rudder that is not measured may be over, once the boat is seen to be turning."""
LOPSIDED_S, LOPSIDED = 3.0, 3 * DEGREE
"""Waves yaw a boat both ways. Wave yaw that averages this much over this long is really a turn."""
OFFSET_NOISE = 0.07 * DEGREE
WEATHER_HELM_NOISE = 0.35 * DEGREE
TURN_RATE_SD = 1.5 * DEGREE


class YawFilter:
    def __init__(self, hull: Hull) -> None:
        self._hull = hull
        self._side_force = self._lopsided = 0.0
        self._kalman = kalman = KalmanFilter(dim_x=6, dim_z=1, dim_u=1)
        kalman.x = np.zeros(6)
        kalman.P = np.diag(np.square([math.pi, 3 * DEGREE, 2 * DEGREE, 3 * DEGREE, 0.02, 0.02]))
        kalman.Q, kalman.B = np.zeros((6, 6)), np.zeros(6)
        kalman.inv = np.reciprocal
        self._turn_rate = np.zeros((1, 6))
        self._turn_rate[0, [RATE, WAVE_SUM, WAVE_YAW]] = (
            1,
            -(WAVE_FREQUENCY**2),
            -2 * WAVE_DAMPING * WAVE_FREQUENCY,
        )

    @property
    def heading(self) -> float:
        return self._state(HEADING) % math.tau

    @property
    def rate(self) -> float:
        return self._state(RATE)

    @property
    def wave_yaw(self) -> float:
        return self._state(WAVE_YAW)

    @property
    def helm(self) -> float:
        return self._state(OFFSET) + self._state(WEATHER_HELM) * self._side_force

    def predict(self, dt: float, rudder: float | None, speed: float, side_force: float) -> None:
        self._side_force = side_force
        kalman, gain, lag = (
            self._kalman,
            self._hull.turning_gain(speed),
            self._hull.turning_lag(speed),
        )
        f, q, b = kalman.F, kalman.Q, kalman.B

        kept = math.exp(-dt / lag)
        f[HEADING, RATE], f[RATE, RATE] = lag * (1 - kept), kept
        push = 0.0 if rudder is None else gain
        for row, effect in ((HEADING, push * (dt - lag * (1 - kept))), (RATE, push * (1 - kept))):
            b[row], f[row, OFFSET], f[row, WEATHER_HELM] = effect, -effect, -effect * side_force
        self._lopsided += (self.wave_yaw - self._lopsided) * blend(dt, LOPSIDED_S)
        if rudder is None:
            turning = abs(self._lopsided / LOPSIDED) + abs(self.rate * LOPSIDED_S / LOPSIDED) / 4
            doubt = UNSEEN_RUDDER * min(turning**3, 1.0)
        else:
            doubt = MODEL_ERROR * (rudder - self.helm)
        q[RATE, RATE] = (RATE_NOISE**2 + (gain * doubt) ** 2 * 2 / lag) * dt
        learning = 0.0 if rudder is None else dt
        q[OFFSET, OFFSET] = OFFSET_NOISE**2 * learning
        q[WEATHER_HELM, WEATHER_HELM] = (WEATHER_HELM_NOISE * side_force) ** 2 * learning

        decay, swing = (
            WAVE_DAMPING * WAVE_FREQUENCY,
            WAVE_FREQUENCY * math.sqrt(1 - WAVE_DAMPING**2),
        )
        fade = math.exp(-decay * dt)
        cosine, sine = fade * math.cos(swing * dt), fade * math.sin(swing * dt) / swing
        f[WAVE_SUM, WAVE_SUM], f[WAVE_SUM, WAVE_YAW] = cosine + decay * sine, sine
        f[WAVE_YAW, WAVE_SUM], f[WAVE_YAW, WAVE_YAW] = (
            -(WAVE_FREQUENCY**2) * sine,
            cosine - decay * sine,
        )
        q[WAVE_YAW, WAVE_YAW] = 4 * decay * WAVE_YAW_SD**2 * dt

        kalman.predict(u=rudder or 0.0)

    def restart_at(self, heading: float) -> None:
        """Takes a heading as it is, where easing toward it would look like a violent turn."""
        kalman = self._kalman
        kalman.x[HEADING] = heading - self.wave_yaw
        kalman.P[HEADING, :] = kalman.P[:, HEADING] = 0.0
        kalman.P[HEADING, HEADING] = (3 * DEGREE) ** 2

    def measure_heading(self, heading: float, sd: float, age: float) -> None:
        """`age` is how long ago the instrument's value was true."""
        row = np.array([[1.0, -age, 0.0, 0.0, 0.0, 1.0]])
        expected = self._state(HEADING) - age * self.rate + self.wave_yaw
        self._update(expected + wrap(heading - expected), sd, row)

    def measure_rate(self, rate: float) -> None:
        self._update(rate, TURN_RATE_SD, self._turn_rate)

    def _update(self, value: float, sd: float, row: NDArray[np.float64]) -> None:
        self._kalman.update(np.array([value]), R=np.array([[sd * sd]]), H=row)

    def _state(self, index: int) -> float:
        return float(self._kalman.x[index])
