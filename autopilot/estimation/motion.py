"""Position, speed through the water, leeway and current.

The boat moves at its speed along its heading, slides to leeward in proportion to the sails' side
force, and is carried by the current. The log measures the first and GPS the sum of all three.
Leeway changes sides in a tack and the current does not, which is what tells them apart.

The position states are the error in a dead-reckoned position, and are folded into it after each
fix, so the filter never sees a latitude.
"""

import math

import numpy as np
from filterpy.kalman import KalmanFilter
from numpy.typing import NDArray

from policies.geodesy import Position
from policies.units import DEGREE, clamp, vector

NORTH, EAST, CURRENT_NORTH, CURRENT_EAST, SPEED, LEEWAY = range(6)
_NEED_COMPASS = [CURRENT_NORTH, CURRENT_EAST, LEEWAY]

USUAL_LEEWAY = 3.5 * DEGREE
MOST_LEEWAY = 15 * DEGREE
_PRIOR_SD = np.array([10.0, 10.0, 0.5, 0.5, 3.0, 2.5 * DEGREE])
_NOISE = np.array([0.4, 0.4, 0.004, 0.004, 0.15, 0.04 * DEGREE])
"""Per root second. A tide turns over hours; a boat changes speed in seconds."""

FIX_SD = 3.0
VELOCITY_SD = 0.2
"""Mostly the swing of the antenna, and of the hull in waves."""
LOG_SD = 0.12
PADDLE_STALLS = 0.4
"""Below this speed a paddle wheel sticks."""
UNKNOWN_DELAY_S = 1.0
"""How far apart in time a GPS velocity and a heading may be."""
CURRENT_KNOWN_SD = 0.3


class MotionFilter:
    def __init__(self) -> None:
        self._kalman = kalman = KalmanFilter(dim_x=6, dim_z=2)
        kalman.x = np.array([0, 0, 0, 0, 0, USUAL_LEEWAY])
        kalman.P = np.diag(_PRIOR_SD**2)
        self._origin: Position | None = None
        self._held: NDArray[np.float64] | None = None
        self._ahead = 1 + 0j
        self._side_force = 0.0
        self._ahead_by_gps = 0.0
        # Sailed since the last prediction: time, and heading and side force summed over it.
        self._elapsed, self._run, self._slid = 0.0, 0j, 0j

    @property
    def speed(self) -> float:
        return float(self._kalman.x.item(SPEED))

    @property
    def leeway(self) -> float:
        return float(self._kalman.x.item(LEEWAY))

    @property
    def current(self) -> complex:
        return complex(self._kalman.x.item(CURRENT_NORTH), self._kalman.x.item(CURRENT_EAST))

    @property
    def current_known(self) -> bool:
        p = self._kalman.P
        spread = p[CURRENT_NORTH, CURRENT_NORTH] + p[CURRENT_EAST, CURRENT_EAST]
        return self._held is None and bool(spread < CURRENT_KNOWN_SD**2)

    @property
    def slip(self) -> float:
        """From the heading to the track through the water, clockwise."""
        return -self.leeway * self._side_force

    @property
    def ground_velocity(self) -> complex:
        return self.speed * self._ahead * complex(1, self.slip) + self.current

    @property
    def position(self) -> Position | None:
        if self._origin is None:
            return None
        return self._origin.moved(complex(*self._kalman.x[:2].tolist()) + self._travel())

    @property
    def position_sd(self) -> float:
        return math.sqrt(self._kalman.P[NORTH, NORTH] + self._kalman.P[EAST, EAST])

    def sail(self, dt: float, heading: float, side_force: float) -> None:
        """Called every tick, and cheap: the filter itself runs only when there is news."""
        self._ahead, self._side_force = vector(heading, 1.0), side_force
        self._elapsed += dt
        self._run += self._ahead * dt
        self._slid += self._ahead * -1j * side_force * dt
        if self._elapsed > 2.0:
            self._predict()

    def set_compass(self, working: bool) -> None:
        """Without a compass the heading is inferred from current and leeway, so those are held."""
        p = self._kalman.P
        if not working and self._held is None:
            self._held = p[_NEED_COMPASS, _NEED_COMPASS]
            p[_NEED_COMPASS, :] = p[:, _NEED_COMPASS] = 0.0
        elif working and self._held is not None:
            p[_NEED_COMPASS, _NEED_COMPASS], self._held = self._held, None

    def restart_at(self, position: Position) -> None:
        self._predict()
        kalman, self._origin = self._kalman, position
        kalman.x[:2] = kalman.P[:2, :] = kalman.P[:, :2] = 0.0
        kalman.P[NORTH, NORTH] = kalman.P[EAST, EAST] = FIX_SD**2

    def measure_position(self, position: Position) -> None:
        if self._origin is None:
            self.restart_at(position)
            return
        self._predict()
        miss = self._origin.offset_to(position) - complex(*self._kalman.x[:2])
        self._update([miss.real, miss.imag], FIX_SD, np.eye(2, 6))

    def measure_ground_velocity(self, velocity: complex, turn_rate: float, stalled: bool) -> None:
        """A boat that is `stalled` may be going astern, which must not be taken for current."""
        self._predict()
        self._ahead_by_gps = ((velocity - self.current) / self._ahead).real
        if stalled:
            self.measure_speed(self._ahead_by_gps, PADDLE_STALLS)
            return
        by_speed = self._ahead * complex(1, self.slip)
        by_leeway = self.speed * self._ahead * -1j * self._side_force
        rows = np.array(
            [
                [0, 0, 1, 0, by_speed.real, by_leeway.real],
                [0, 0, 0, 1, by_speed.imag, by_leeway.imag],
            ]
        )
        miss = velocity - self.ground_velocity
        sd = VELOCITY_SD + 2 * abs(self.speed * turn_rate) * UNKNOWN_DELAY_S
        self._update([miss.real, miss.imag], sd, rows)

    def measure_log(self, speed: float, luffing: bool) -> None:
        """A paddle wheel reads the same astern as ahead. With the sails luffing, GPS says which."""
        if speed > 0 and luffing and self._ahead_by_gps < -speed / 3:
            speed = -speed
        self.measure_speed(speed, PADDLE_STALLS if abs(speed) < PADDLE_STALLS else LOG_SD)

    def measure_speed(self, speed: float, sd: float) -> None:
        self._predict()
        self._update([speed - self.speed], sd, np.eye(1, 6, SPEED))

    def _travel(self) -> complex:
        return self.speed * (self._run + self.leeway * self._slid) + self.current * self._elapsed

    def _predict(self) -> None:
        if not self._elapsed:
            return
        kalman, travel = self._kalman, self._travel()
        by_speed, by_leeway = self._run + self.leeway * self._slid, self.speed * self._slid
        kalman.F[NORTH, 2:] = self._elapsed, 0, by_speed.real, by_leeway.real
        kalman.F[EAST, 2:] = 0, self._elapsed, by_speed.imag, by_leeway.imag
        noise = _NOISE**2 * self._elapsed
        if self._held is not None:
            noise[_NEED_COMPASS], noise[:2] = 0.0, noise[:2] * 10
        # F is the Jacobian, for the covariance. The state itself moves by the full model.
        state = kalman.x.copy()
        kalman.predict(Q=np.diag(noise))
        if self._origin is not None:
            self._origin = self._origin.moved(complex(*state[:2]) + travel)
        state[:2] = 0.0
        kalman.x = state
        self._elapsed, self._run, self._slid = 0.0, 0j, 0j

    def _update(self, miss: list[float], sd: float, rows: NDArray[np.float64]) -> None:
        kalman = self._kalman
        kalman.update(rows @ kalman.x + miss, R=np.eye(len(miss)) * sd * sd, H=rows)
        kalman.x[LEEWAY] = clamp(kalman.x[LEEWAY], 0.0, MOST_LEEWAY)
