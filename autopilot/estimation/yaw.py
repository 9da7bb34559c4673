"""Splits the heading into the part that the rudder governs and the part that waves add.

The slow part is Nomoto's first-order ship, driven by the measured rudder. The waves' part is a
damped oscillator, after chapter 10 of Lindberg (2004). Its states are an angle and a rate, so that
a gyro's reading can be split in the same way. It is driven by white noise less that noise's own
recent mean, because waves have no slow part: without that state, it would take real errors of
course for waves.

Two more states give the rudder angle that holds a straight course: a fixed offset, and weather
helm, which changes sides with the wind. They are the steering's integral action. They cannot wind
up, since the filter is driven by the rudder that there is and not by the one that was asked for.
Where the rudder is only reckoned, the offset is the error of that reckoning.
"""

import math
from functools import lru_cache
from typing import Protocol

import numpy as np
from filterpy.kalman import KalmanFilter
from numpy.typing import NDArray

from autopilot.estimation.kalman import correct, predict
from autopilot.estimation.seaway import USUAL_SEA, wave_forcing
from autopilot.frame.hull import Hull
from autopilot.frame.seaway import Seaway
from policies.arrays import Reals
from policies.units import DEGREE, KNOT, blend, clamp, wrap

STATES = 7
HEADING, RATE, OFFSET, WEATHER_HELM, WAVE_YAW, WAVE_RATE, WAVE_MEAN = range(STATES)

MODEL_ERROR = 0.6
"""The hull's model may get this share wrong, of the rudder's effect and of a swing's decay."""
SMALL_RUDDER = 2 * DEGREE
"""Below this rudder angle, the model's error is already part of the noise that was identified."""
SMALL_SWING = 0.5 * DEGREE
"""The error in a swing no faster than this rudder angle would cause is also part of that noise."""
UNSEEN_RUDDER = 12 * DEGREE
"""How far a rudder that is not measured may be over, once the boat is seen to be turning."""
LOPSIDED_S = 3.0
"""Wave yaw is averaged over this long, to see whether it is all to one side."""
LOPSIDED = 3 * DEGREE
"""Waves yaw a boat both ways, so wave yaw that averages this much is really a turn."""
USUAL_WIND_S = 20.0
"""The weather helm is taken to have been learnt in the mean wind of this long."""
GUST = 0.15
"""A wind within this share of that mean is a gust or a lull, and leaves the helm as it was."""
HELM_PER_WIND = 12 * DEGREE
"""Beyond it the weather helm is doubted by this much, for each share that the wind has changed."""
LIGHT_WIND = 12 * KNOT
"""A lighter wind hardly heels the boat, so a change in it counts as a share of this."""
OFFSET_NOISE = 0.02 * DEGREE
TURN_RATE_SD = 2.5 * DEGREE
STEP_GRAIN_S = 0.01
"""The waves' step is rounded to this, so that it need not be worked out in every tick."""
USUAL_WEATHER_HELM = -4 * DEGREE
"""It is for starboard tack. With no sensor, only this ties the rudder to the centreline."""
WEATHER_HELM_SD = 3 * DEGREE
WEATHER_HELM_S = 30.0
"""The weather helm strays from the usual for about this long at a time."""
UNKNOWN_RUDDER_SD = 5 * DEGREE
"""A rudder that the boat's turning alone tells of may be this far out."""
MOST_UNKNOWN_RUDDER = 20 * DEGREE

_BOTH_RATES = np.array([0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0])
_WEATHER_HELM_ALONE = np.eye(STATES)[WEATHER_HELM]


class Follower(Protocol):
    """Is told of each of the filter's steps while the rudder is reckoned."""

    def predict(self, transition: Reals, noise: Reals, yaw_rate: float) -> None:
        """`noise` is the process noise that there would be if the hull's model were right."""

    def correct(self, row: Reals, gain: Reals, miss: float, variance: float) -> None:
        """`variance` is that of the reading."""


class YawFilter:
    """A Kalman filter for the heading, the rate of turn, the standing helm and the waves' yaw.

    It predicts from the rudder, and is corrected by the compass and the gyro.
    """

    def __init__(self, hull: Hull) -> None:
        self.hull, self.seaway = hull, USUAL_SEA
        self.follower: Follower | None = None
        self._offset = self._weather = 0.0
        self._side_force = self._lopsided = self._age = self._untied_for = 0.0
        self._usual_wind = self._helm_doubt = 0.0
        self._kalman = kalman = KalmanFilter(dim_x=7, dim_z=1, dim_u=1)
        kalman.x = np.zeros(7)
        kalman.P = np.diag(
            np.square([math.pi, 3 * DEGREE, 2 * DEGREE, 3 * DEGREE, 0.02, 0.02, 0.02])
        )
        kalman.Q, kalman.B = np.zeros((7, 7)), np.zeros(7)
        self._waves: tuple[Seaway, int] | None = None
        """The sea and the step that the model's wave terms are for."""
        self._read_off()

    @property
    def helm(self) -> float:
        return self._offset + self._weather * self._side_force

    def feel_wind(self, dt: float, speed: float) -> None:
        """Takes the true wind's speed, since the helm from before a squall is no guide in it."""
        usual = self._usual_wind or speed
        self._usual_wind = usual + (speed - usual) * blend(dt, USUAL_WIND_S)
        change = abs(speed - usual) / max(speed, usual, LIGHT_WIND)
        self._helm_doubt = HELM_PER_WIND * max(change - GUST, 0.0)

    def predict(self, dt: float, rudder: float | None, speed: float, side_force: float) -> None:
        self._side_force, sea = side_force, self.seaway
        gain, lag = self.hull.turning_gain(speed), self.hull.turning_lag(speed)
        f, q, b = self._kalman.F, self._kalman.Q, self._kalman.B

        kept = math.exp(-dt / lag)
        f[HEADING, RATE], f[RATE, RATE] = lag * (1 - kept), kept
        push = 0.0 if rudder is None else gain
        effects = (HEADING, push * (dt - lag * (1 - kept))), (RATE, push * (1 - kept))
        for row, effect in effects if push or b.item(RATE) else ():
            b[row], f[row, OFFSET], f[row, WEATHER_HELM] = effect, -effect, -effect * side_force
        self._lopsided += (self.wave_yaw - self._lopsided) * blend(dt, LOPSIDED_S)
        if rudder is None:
            turning = abs(self._lopsided / LOPSIDED) + abs(self.rate * LOPSIDED_S / LOPSIDED) / 4
            doubt = UNSEEN_RUDDER * min(turning**3, 1.0)
        else:
            doubt = MODEL_ERROR * max(abs(rudder - self.helm) - SMALL_RUDDER, 0.0)
        swing = MODEL_ERROR * max(abs(self.rate) - gain * SMALL_SWING, 0.0)
        q[RATE, RATE] = (sea.rate_noise**2 + ((gain * doubt) ** 2 + swing**2) * 2 / lag) * dt
        # This noise is taken to have entered before the moment that the next reading tells of.
        # Otherwise a heading that is ahead of the estimate would be put down to a turn back.
        earlier = self._age + dt / 2
        q[HEADING, RATE] = q[RATE, HEADING] = q[RATE, RATE] * earlier
        q[HEADING, HEADING] = q[RATE, RATE] * earlier**2
        learning = 0.0 if rudder is None else dt
        by_sails = min(side_force**2, 1.0)
        q[OFFSET, OFFSET] = (OFFSET_NOISE**2 + sea.helm_noise**2 * (1 - by_sails)) * learning
        changing = self._helm_doubt**2 * 2 / USUAL_WIND_S
        q[WEATHER_HELM, WEATHER_HELM] = (sea.helm_noise**2 + changing) * learning

        if (waves := (sea, round(dt / STEP_GRAIN_S))) != self._waves:
            self._waves, step = waves, waves[1] * STEP_GRAIN_S
            f[WAVE_YAW:, WAVE_YAW:] = _oscillator(sea.frequency, sea.damping, step)
            forcing = wave_forcing(sea.frequency, sea.damping)
            q[WAVE_RATE:, WAVE_RATE:] = forcing * sea.wave_sd**2 * step

        if self.follower:
            by_sea = q.copy()
            by_sea[:OFFSET, :OFFSET] *= sea.rate_noise**2 * dt / (q.item(RATE, RATE) or 1.0)
            self.follower.predict(f, by_sea, self.rate)
        predict(self._kalman, rudder)
        self._read_off()

    def begin_reckoning(self, follower: Follower, speed: float) -> float:
        """Gives the rudder angle that would account for the way that the boat is turning."""
        self.follower, state = follower, self._kalman.x
        state[WEATHER_HELM] = clamp(self._weather, 2 * USUAL_WEATHER_HELM, 0.0)
        self._forget_offset()
        turning = self.rate / self.hull.turning_gain(max(speed, self.hull.cruising / 2))
        return self.helm + clamp(turning, -MOST_UNKNOWN_RUDDER, MOST_UNKNOWN_RUDDER)

    def end_reckoning(self) -> None:
        self.follower = None
        self._forget_offset()

    def doubt_rudder(self, dt: float, variance: float) -> None:
        """Adds to the error of a reckoned rudder, and keeps that from passing for weather helm."""
        self._kalman.P[OFFSET, OFFSET] += variance
        self._untied_for += dt
        if self._untied_for >= 1.0:
            spread, self._untied_for = WEATHER_HELM_SD**2 * WEATHER_HELM_S / self._untied_for, 0.0
            self._correct(_WEATHER_HELM_ALONE, USUAL_WEATHER_HELM - self._weather, spread)

    def take_rudder_error(self, share: float) -> tuple[float, float]:
        """Hands over a share of the error in a reckoned rudder, with its standard deviation."""
        error = share * self._offset
        self._kalman.x[OFFSET] = self._offset = self._offset - error
        return error, math.sqrt(self._kalman.P.item(OFFSET, OFFSET))

    def restart_at(self, heading: float) -> None:
        """Takes a heading as it is, where easing toward it would look like a violent turn."""
        kalman = self._kalman
        kalman.x[HEADING] = heading - self.wave_yaw
        kalman.P[HEADING, :] = kalman.P[:, HEADING] = 0.0
        kalman.P[HEADING, HEADING] = (3 * DEGREE) ** 2
        self._read_off()

    def turn(self, angle: float) -> None:
        """Turns the heading by a small correction to north."""
        self._kalman.x[HEADING] += angle
        self._read_off()

    def measure_heading(self, heading: float, sd: float, age: float) -> None:
        """Updates by a heading that was true `age` seconds ago."""
        self._age = age
        expected = self.heading + self.wave_yaw - age * (self.rate + self.wave_rate)
        self._correct(_both_headings(age), wrap(heading - expected), sd * sd)

    def measure_rate(self, rate: float) -> None:
        self._correct(_BOTH_RATES, rate - self.rate - self.wave_rate, TURN_RATE_SD**2)

    def _correct(self, row: Reals, miss: float, variance: float) -> None:
        gain = correct(self._kalman, row, miss, variance)
        if self.follower:
            self.follower.correct(row, gain, miss, variance)
        self._read_off()

    def _forget_offset(self) -> None:
        kalman = self._kalman
        kalman.x[OFFSET] = kalman.P[OFFSET, :] = kalman.P[:, OFFSET] = 0.0
        kalman.P[OFFSET, OFFSET] = UNKNOWN_RUDDER_SD**2
        self._read_off()

    def _read_off(self) -> None:
        """Copies the state into plain numbers, which are asked for many times in a tick."""
        states: list[float] = self._kalman.x.tolist()
        heading, self.rate, self._offset, self._weather, self.wave_yaw, self.wave_rate, _ = states
        self.heading = heading % math.tau


@lru_cache(maxsize=64)
def _both_headings(age: float) -> NDArray[np.float64]:
    """Gives the measurement row that sums the slow heading and the wave yaw, `age` seconds ago."""
    return np.array([1.0, -age, 0.0, 0.0, 1.0, -age, 0.0])


@lru_cache(maxsize=64)
def _oscillator(frequency: float, damping: float, dt: float) -> NDArray[np.float64]:
    """Gives the transition matrix of the waves' three states."""
    rows = [[0, 1, 0], [-(frequency**2), -2 * damping * frequency, -frequency], [0, 0, -frequency]]
    # With a damping below 1 the three poles are distinct.
    poles, modes = np.linalg.eig(np.array(rows) * dt)
    return np.array((modes * np.exp(poles) @ np.linalg.inv(modes)).real)
