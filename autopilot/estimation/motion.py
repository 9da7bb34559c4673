"""Position, speed through the water and current.

The boat moves at its speed along its heading, slides to leeward, and is carried by the current.
The log measures the first and GPS the sum of all three.

The position states are the error in a dead-reckoned position, and are folded into it after each
fix, so the filter never sees a latitude.
"""

import math
from functools import lru_cache

import numpy as np
from filterpy.kalman import KalmanFilter
from numpy.typing import NDArray

from autopilot.estimation.kalman import correct, predict
from policies.geodesy import Position
from policies.units import vector

NORTH, EAST, CURRENT_NORTH, CURRENT_EAST, SPEED = range(5)
_NEED_COMPASS = [CURRENT_NORTH, CURRENT_EAST]
_ROWS = tuple(np.eye(5))
_BOTH_AXES = np.eye(2)

_PRIOR_SD = np.array([10.0, 10.0, 0.5, 0.5, 3.0])
_NOISE = np.diag([0.4, 0.4, 0.004, 0.004, 0.15]) ** 2
"""The process noise, per root second. A tide turns over hours; a boat changes speed in seconds."""

LIGHT_SURGE = 2.5
"""A light boat's speed changes this many times as fast."""
FIX_SD = 3.0
VELOCITY_SD = 0.2
"""The error in a GPS velocity, mostly from the swing of the antenna and of the hull in waves."""
LOG_SD = 0.12
PADDLE_STALLS = 0.4
"""Below this speed a paddle wheel sticks."""
UNKNOWN_DELAY_S = 1.0
"""How far apart in time a GPS velocity and a heading may be."""
CURRENT_KNOWN_SD = 0.3
FIT_READINGS = 120
"""The innovations of GPS velocity are averaged over this many readings."""
BEST_FIT = 0.1
"""However small the innovations, the current's variance is scaled by no less than this."""


class _SmallInverse:
    """Inverts a 2 by 2 matrix, for which NumPy takes as long as the rest of an update.

    It is a class and not a function, because a checkpoint can name only classes.
    """

    def __call__(self, matrix: NDArray[np.float64]) -> NDArray[np.float64]:
        (a, b), (c, d) = matrix.tolist()
        size = a * d - b * c
        return np.array([[d / size, -b / size], [-c / size, a / size]])


class MotionFilter:
    """A Kalman filter for the position, the current and the speed through the water.

    It dead-reckons in every tick, and is corrected by GPS and the log.
    """

    def __init__(self, light: bool = False) -> None:
        self._surge = LIGHT_SURGE**2 if light else 1.0
        self._kalman = kalman = KalmanFilter(dim_x=5, dim_z=2)
        kalman.x = np.zeros(5)
        kalman.P, kalman.inv = np.diag(_PRIOR_SD**2), _SmallInverse()
        self.liveliness = 1.0
        """How fast the current changes here, as a multiple of the usual rate."""
        self._origin: Position | None = None
        self._held: NDArray[np.float64] | None = None
        self._ahead = self._track = 1 + 0j
        """The heading, and the way through the water for each unit of speed ahead."""
        self._ahead_by_gps = self._ahead_over_ground = 0.0
        self._may_be_astern = True
        """The log has shown her stopped, or nothing at all, since her sails last drove her."""
        self._fit = 1.0
        """The variance of the GPS velocity's innovations, as a share of what the filter expects."""
        self._elapsed, self._run = 0.0, 0j
        """Since the last prediction: the time, and the track summed over it."""
        self._read_off()

    @property
    def current_sd(self) -> float:
        """The current's standard deviation, scaled by how noisy the readings have really been."""
        return math.sqrt(self._current_variance() * max(self._fit, BEST_FIT))

    @property
    def current_known(self) -> bool:
        return self._held is None and self._current_variance() < CURRENT_KNOWN_SD**2

    @property
    def crab_sd(self) -> float:
        """How far a heading taken from the GPS course may be out, for want of the current."""
        if self._held is None:
            return 0.0
        return math.atan2(math.sqrt(self._held.mean()), abs(self.speed))

    @property
    def ground_velocity(self) -> complex:
        return self.speed * self._track + self.current

    @property
    def position(self) -> Position | None:
        if self._origin is None:
            return None
        travel = self.speed * self._run + self.current * self._elapsed
        return self._origin.moved(self._error + travel)

    @property
    def position_sd(self) -> float:
        return math.sqrt(self._kalman.P[NORTH, NORTH] + self._kalman.P[EAST, EAST])

    def sail(self, dt: float, heading: float, slip: float) -> None:
        """Dead-reckons one tick. It is cheap: the filter runs only for a reading or every 2 s."""
        self._ahead = vector(heading, 1.0)
        self._track = self._ahead * complex(1, slip)
        self._elapsed += dt
        self._run += self._track * dt
        if self._elapsed > 2.0:
            self._predict()

    def recalibrate(self, faster: float, turn: float) -> None:
        """Applies a correction to the way through the water, keeping the way over the ground."""
        self._predict()
        state, before = self._kalman.x, self.speed * self._track
        state[SPEED] *= faster
        self._track *= vector(turn, 1.0)
        if self._held is None:
            change = before - state[SPEED] * self._track
            state[_NEED_COMPASS] += change.real, change.imag
        self._read_off()

    def set_compass(self, working: bool) -> None:
        """Holds the current fixed while there is no compass, as the heading is inferred from it."""
        p = self._kalman.P
        if not working and self._held is None:
            self._held = p[_NEED_COMPASS, _NEED_COMPASS]
            p[_NEED_COMPASS, :] = p[:, _NEED_COMPASS] = 0.0
        elif working and self._held is not None:
            p[_NEED_COMPASS, _NEED_COMPASS], self._held = self._held, None

    def forget_current(self) -> None:
        """Starts the current again, after it has been learnt from a heading that was wrong."""
        self._predict()
        kalman = self._kalman
        kalman.x[_NEED_COMPASS] = kalman.P[2:, :] = kalman.P[:, 2:] = 0.0
        kalman.P[2:, 2:] = np.diag(_PRIOR_SD[2:] ** 2)
        self._read_off()

    def restart_at(self, position: Position) -> None:
        self._predict()
        kalman, self._origin = self._kalman, position
        kalman.x[:2] = kalman.P[:2, :] = kalman.P[:, :2] = 0.0
        kalman.P[NORTH, NORTH] = kalman.P[EAST, EAST] = FIX_SD**2
        self._read_off()

    def measure_position(self, position: Position) -> None:
        if self._origin is None:
            self.restart_at(position)
            return
        self._predict()
        kalman, offset = self._kalman, self._origin.offset_to(position)
        for axis, metres in (NORTH, offset.real), (EAST, offset.imag):
            correct(kalman, _ROWS[axis], metres - kalman.x.item(axis), FIX_SD**2)
        self._read_off()

    def measure_ground_velocity(self, velocity: complex, turn_rate: float, stalled: bool) -> None:
        """Updates by a GPS velocity.

        A boat that is `stalled` may be going astern, which must not be taken for current.
        """
        self._predict()
        self._note_way(velocity)
        if stalled:
            self.measure_speed(self._ahead_by_gps, PADDLE_STALLS)
            return
        rows = np.array([[0, 0, 1, 0, self._track.real], [0, 0, 0, 1, self._track.imag]])
        miss = velocity - self.ground_velocity
        sd = VELOCITY_SD + 2 * abs(self.speed * turn_rate) * UNKNOWN_DELAY_S
        self._kalman.update(np.array([velocity.real, velocity.imag]), _BOTH_AXES * sd**2, rows)
        self._read_off()
        self._fit += (abs(miss) ** 2 / self._kalman.S.trace() - self._fit) / FIT_READINGS

    def measure_way(self, velocity: complex) -> None:
        """Updates by the part of a GPS velocity that lies along her heading.

        That part holds good in a turn and in a stall, when she goes sideways as no model says.
        """
        self._predict()
        row = np.array([0, 0, self._ahead.real, self._ahead.imag, 1])
        self._note_way(velocity)
        correct(self._kalman, row, self._ahead_by_gps - self.speed, VELOCITY_SD**2)
        self._read_off()

    def measure_log(self, speed: float, luffing: bool) -> None:
        """Updates by the log's speed.

        A paddle wheel reads the same astern as ahead, so while the sails luff GPS gives the sign.
        A wrong compass makes a false current, so the current alone cannot put her astern.
        """
        self._may_be_astern = speed < PADDLE_STALLS or (luffing and self._may_be_astern)
        borne_out = self._may_be_astern or self._ahead_over_ground < 0
        if speed > 0 and luffing and borne_out and self._ahead_by_gps < -speed / 3:
            speed = -speed
        self.measure_speed(speed, PADDLE_STALLS if abs(speed) < PADDLE_STALLS else LOG_SD)

    def measure_speed(self, speed: float, sd: float) -> None:
        self._predict()
        correct(self._kalman, _ROWS[SPEED], speed - self.speed, sd * sd)
        self._read_off()

    def _note_way(self, velocity: complex) -> None:
        self._ahead_over_ground = (velocity / self._ahead).real
        self._ahead_by_gps = ((velocity - self.current) / self._ahead).real

    def _current_variance(self) -> float:
        p = self._kalman.P
        return float(p.item(CURRENT_NORTH, CURRENT_NORTH) + p.item(CURRENT_EAST, CURRENT_EAST))

    def _predict(self) -> None:
        if not self._elapsed:
            return
        kalman, elapsed, self._origin = self._kalman, self._elapsed, self.position
        f = kalman.F
        f[NORTH, CURRENT_NORTH] = f[EAST, CURRENT_EAST] = elapsed
        f[NORTH, SPEED], f[EAST, SPEED] = self._run.real, self._run.imag
        position, current = (1.0, self.liveliness**2) if self._held is None else (10.0, 0.0)
        kalman.Q = _noise(position, current, self._surge) * elapsed
        predict(kalman, None)
        kalman.x[:2], self._error, self._elapsed, self._run = 0.0, 0j, 0.0, 0j

    def _read_off(self) -> None:
        """Copies the state into plain numbers, which are asked for in every tick."""
        states: list[float] = self._kalman.x.tolist()
        north, east, current_north, current_east, self.speed = states
        self._error, self.current = complex(north, east), complex(current_north, current_east)


@lru_cache(maxsize=4)
def _noise(position: float, current: float, speed: float) -> NDArray[np.float64]:
    """Gives the process noise, with these factors on its variances."""
    return np.asarray(_NOISE * (position, position, current, current, speed))
