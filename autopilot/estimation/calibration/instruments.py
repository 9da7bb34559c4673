"""Learns the instruments' errors from three things that a change of course does not change.

They are the current, the wind's direction, and how well the boat sails close-hauled. Each is
worked out from corrected readings, and is a state that wanders slowly and is at first unknown. A
straight course therefore teaches nothing. A step in one of them across a tack, a gybe or a mark
rounding is put down to the corrections, as far as it is more than the thing itself would wander.

- Current that seems to change with the course shows the compass, the log and leeway.
- A false shift in each tack or gybe shows upwash.
- A boat that seems better on one tack, or wind that differs from beat to run, shows the vane.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np
from filterpy.kalman import KalmanFilter

from autopilot.estimation.calibration.corrections import MOST_SDS, PRIOR_SD, Corrections
from autopilot.estimation.calibration.stretches import Stretch
from autopilot.frame.hull import Hull
from policies.arrays import Reals
from policies.polar import Polar
from policies.units import DEGREE, KNOT, clamp, vector, wrap

_COUNT = len(Corrections._fields)
CURRENT_NORTH, CURRENT_EAST, WIND, FORM = range(4)
"""The witnesses: quantities that a turn does not change. They follow the corrections in the state.

Form is the logarithm of the boat's speed over her polar speed.
"""

UNKNOWN = np.array([2.0, 2.0, math.pi, 1.0])
"""The standard deviation of each witness before it has been measured."""
WANDER = np.array([0.003, 0.003, 0.5 * DEGREE, 0.001])
"""The process noise of each witness, per root second."""
SCATTER = np.array([0.05, 0.05, 1.5 * DEGREE, 0.06])
"""The measurement noise of one stretch. The day's learnt liveliness scales this and `WANDER`."""
MISFIT = np.array([0.015, 0.015, 0.5 * DEGREE, 0.01])
"""The least step in a turn that the corrections' few terms cannot account for."""
MISFIT_TURNS = 4
"""The misfit is learnt over this many turns."""
WORST_MISFIT = 25.0
"""The learnt misfit is at most this many times `MISFIT`."""
LIVELINESS_STRETCHES = 40
"""The liveliness, a factor on a witness's noise variances, is learnt over this many stretches."""
CALMEST = 0.15
"""The liveliness is never less than this."""
LIVELIEST = 25.0
"""The liveliness is never more than this."""
OUTLIER_SDS = 4.0
SHIFT_SDS = 1.5
"""Sailors tack on shifts, so a step in the wind beyond this is more and more put down to one."""
DRIFT_HOURS = Corrections(200, 200, 200, 200, 20, 200, 40, 40, 40)
"""Each error changes by its whole prior in this long: with the rig, the weed and the wind."""
DOUBT_AFTER_OUTLIER = 0.1
"""An outlier in a turn adds this share of the prior variance to the corrections involved.

If outliers keep coming, the instrument has been moved, and is learnt afresh.
"""

LIGHTEST_WIND = 6 * KNOT
"""In less true wind than this, neither the wind's direction nor form is measured."""
FLAPPING = 10 * DEGREE
"""Nearer the true wind than this the sails flap, so neither its direction nor form is measured."""
UP_TO_SPEED_S = 15.0
"""Form is measured only this long after a turn, when the boat has regained her speed."""
CLOSE_HAULED_WITHIN = 20 * DEGREE
SLOWEST_FORM = 0.4
"""Below this share of the polar speed the boat is drifting."""
FASTEST_FORM = 1.6
"""Above this share of the polar speed the boat is motoring."""
LEAST_TURN = 35 * DEGREE
SAME_ANGLE = 10 * DEGREE
"""The filter is linearised again once the heading or the wind angle has changed by this much."""
SAME_SPEED = 0.15
"""The filter is also linearised again once the speed has changed by this share."""

_PRIOR = np.array(PRIOR_SD)
_DRIFT = _PRIOR**2 / np.array(DRIFT_HOURS) / 3600
_TEACHES = np.ones((len(UNKNOWN), _COUNT), bool)
_TEACHES[FORM] = [name == "vane" for name in Corrections._fields]
"""Only a difference between the tacks counts for form. The rest would teach the polar's errors."""
_NUDGES = np.concatenate([_PRIOR, UNKNOWN]) * 1e-4


class Doubt(NamedTuple):
    """What the corrections' uncertainty adds to that of the estimate, on the present course."""

    wind_direction: float
    current: float


class InstrumentFilter:
    """An extended Kalman filter that learns the instruments' errors from stretches of sailing.

    Its state is the corrections, followed by the witnesses: the current, the wind's direction and
    the boat's form.
    """

    def __init__(self, hull: Hull, polar: Polar) -> None:
        self._hull, self.polar = hull, polar
        self._kalman = KalmanFilter(dim_x=_COUNT + len(UNKNOWN), dim_z=1)
        self._kalman.x = np.zeros(self._kalman.dim_x)
        self._liveliness, self._misfit = np.ones(len(UNKNOWN)), (2 * MISFIT) ** 2
        self.restore(Corrections(), np.diag(_PRIOR**2))

    @property
    def covariance(self) -> Reals:
        return np.array(self._kalman.P[:_COUNT, :_COUNT])

    @property
    def current_liveliness(self) -> float:
        """How fast the current has been changing, as a multiple of the usual rate."""
        return math.sqrt(
            (self._liveliness.item(CURRENT_NORTH) + self._liveliness.item(CURRENT_EAST)) / 2
        )

    def restore(self, corrections: Corrections, covariance: Reals) -> None:
        self._kalman.x[:_COUNT], self._kalman.P[:_COUNT, :_COUNT] = corrections, covariance
        self.interrupt()
        self._conclude()

    def interrupt(self) -> None:
        """Marks a break, so that the next stretch is not compared with earlier ones."""
        self._t = math.inf
        self._heard: dict[int, Stretch] = {}
        """The last stretch in which each witness was measured."""
        self._basis: Stretch | None = None
        self._slopes = np.zeros((len(UNKNOWN), self._kalman.dim_x))

    def learn(self, stretch: Stretch) -> None:
        kalman, elapsed, self._t = self._kalman, max(stretch.t - self._t, 0.0), stretch.t
        drift = _DRIFT * (np.diag(kalman.P)[:_COUNT] < _PRIOR**2)
        kalman.predict(Q=np.diag(np.concatenate([drift, WANDER**2 * self._liveliness])) * elapsed)

        before, misses = kalman.x.copy(), self._misses(kalman.x, stretch)
        turned = {
            witness
            for witness in misses
            if witness not in self._heard or _turn(self._heard[witness], stretch) > LEAST_TURN
        }
        if turned or (misses and self._basis and not _alike(stretch, self._basis)):
            self._linearise(stretch, misses, turned)
        for witness, miss in misses.items():
            miss += self._slopes[witness] @ (kalman.x - before)
            self._weigh(witness, miss, stretch, witness in turned)
            self._heard[witness] = stretch
        kalman.x[:_COUNT] = np.clip(kalman.x[:_COUNT], -MOST_SDS * _PRIOR, MOST_SDS * _PRIOR)
        self._conclude()

    def _linearise(self, stretch: Stretch, misses: dict[int, float], turned: set[int]) -> None:
        """Works out the Jacobian of the measurements again, by finite differences.

        Slopes that change with the boat's yawing share the noise of the readings, and the filter
        would learn from that. So unless the boat has really turned, each witness absorbs the change
        in its own slopes, which then says nothing about the corrections.
        """
        kalman, self._basis, old = self._kalman, stretch, self._slopes.copy()
        for column, nudged in enumerate(kalman.x + np.diag(_NUDGES)):
            after = self._misses(nudged, stretch)
            for witness, miss in misses.items():
                change = wrap(after.get(witness, miss) - miss)
                self._slopes[witness, column] = change / _NUDGES[column]
        taken_up = np.eye(kalman.dim_x)
        for witness in misses:
            silent = ~_TEACHES[witness] if witness in turned else True
            taken_up[_COUNT + witness, :_COUNT] = (self._slopes - old)[witness, :_COUNT] * silent
        kalman.P = taken_up @ kalman.P @ taken_up.T

    def _weigh(self, witness: int, miss: float, stretch: Stretch, turned: bool) -> None:
        kalman, row, state = self._kalman, self._slopes[witness], _COUNT + witness
        noise, last = SCATTER[witness] ** 2 * self._liveliness[witness], self._heard.get(witness)
        kalman.P[state, state] += self._misfit[witness] * turned
        expected = row @ kalman.P @ row + noise
        surprise = miss**2 / expected
        excess = min(surprise, OUTLIER_SDS**2) - 1
        if last and turned:
            wander = WANDER[witness] ** 2 * self._liveliness[witness] * (stretch.t - last.t)
            self._doubt_turn(witness, excess * (self._misfit[witness] + wander + noise))
            if witness == WIND:
                kalman.P[state, state] += max(miss**2 / SHIFT_SDS**2 - expected, 0.0)
            if surprise > OUTLIER_SDS**2:
                involved = np.flatnonzero(row[:_COUNT] * _TEACHES[witness])
                kalman.P[involved, involved] += DOUBT_AFTER_OUTLIER * _PRIOR[involved] ** 2
        elif last:
            livelier = self._liveliness[witness] * (1 + excess / LIVELINESS_STRETCHES)
            self._liveliness[witness] = clamp(livelier, CALMEST, LIVELIEST)
        if last is None or surprise > OUTLIER_SDS**2:
            kalman.P[state, :] = kalman.P[:, state] = 0.0
            kalman.P[state, state] = UNKNOWN[witness] ** 2
        kalman.update(np.array([row @ kalman.x - miss]), R=np.array([[noise]]), H=row[None])

    def _doubt_turn(self, witness: int, excess_variance: float) -> None:
        """Adapts a witness's misfit, so that this and later large steps in turns count for less."""
        least = MISFIT[witness] ** 2
        change = max(excess_variance, -self._misfit[witness]) / MISFIT_TURNS
        self._misfit[witness] = clamp(
            self._misfit[witness] + change, least, least * WORST_MISFIT**2
        )
        self._kalman.P[_COUNT + witness, _COUNT + witness] += max(change, 0.0)

    def _misses(self, state: Reals, stretch: Stretch) -> dict[int, float]:
        """Gives the innovation of each witness that this stretch can measure."""
        *errors, north, east, wind, form = state.tolist()
        corrections, current = Corrections(*errors), complex(north, east)
        heading, speed, ground = stretch.heading, stretch.speed, stretch.ground
        if heading is not None:
            heading -= corrections.compass_error(heading)
        if speed is not None:
            speed = corrections.speed(speed)
        elif ground is not None and heading is not None:
            speed = ((ground - current) / vector(heading, 1.0)).real
        if speed is None or speed < 2 * self._hull.steerage:
            return {}

        misses, true, slip = {}, None, 0.0
        if stretch.wind is not None:
            apparent = corrections.wind(stretch.wind)
            slip = corrections.slip(cmath.phase(apparent - speed))
            true = apparent - speed * complex(1, slip)
        if ground is not None and heading is not None:
            stray = ground - speed * vector(heading, 1.0) * complex(1, slip) - current
            misses = {CURRENT_NORTH: stray.real, CURRENT_EAST: stray.imag}
        if true is None or abs(true) < LIGHTEST_WIND:
            return misses

        angle, beat, target = abs(cmath.phase(true)), *self._close_hauled(abs(true))
        if angle > beat:
            target = self.polar.speed(angle, abs(true))
        else:
            # Above the best angle, speed is traded for height about evenly.
            target *= math.cos(beat) / math.cos(angle)
        if angle > FLAPPING and SLOWEST_FORM * target < speed < FASTEST_FORM * target:
            # A GPS course will not do for a heading: it would teach the current as a vane's error.
            if heading is not None:
                misses[WIND] = wrap(heading + cmath.phase(true) - wind)
            if stretch.after_turn > UP_TO_SPEED_S and angle < beat + CLOSE_HAULED_WITHIN:
                misses[FORM] = math.log(speed / target) - form
        return misses

    def _close_hauled(self, wind_speed: float) -> tuple[float, float]:
        beat = self.polar.rounded_curve(wind_speed).beat
        return beat, self.polar.speed(beat, wind_speed)

    def _conclude(self) -> None:
        self.corrections = Corrections(*self._kalman.x[:_COUNT].tolist())
        self.sds = Corrections(*np.sqrt(np.diag(self.covariance)).tolist())
        slopes = self._slopes[:, :_COUNT]
        north, east, wind, _ = np.sum(slopes @ self.covariance * slopes, axis=1).tolist()
        if not wind:
            wind = self.sds.compass**2 + self.sds.vane**2 + self.sds.upwash_beat**2
        self.doubt = Doubt(math.sqrt(wind), math.sqrt(north + east))


def _turn(first: Stretch, second: Stretch) -> float:
    turn = wrap((first.heading or 0.0) - (second.heading or 0.0))
    return max(abs(turn), abs(cmath.phase((first.wind or 1) / (second.wind or 1))))


def _alike(first: Stretch, second: Stretch) -> bool:
    one, other = (each.speed or abs(each.ground or 0) for each in (first, second))
    return _turn(first, second) < SAME_ANGLE and math.isclose(one, other, rel_tol=SAME_SPEED)
