"""Measures the time that each tack and gybe costs.

The loss is the ground not made to windward, or to leeward, compared with a boat that had sailed on
as well as this one did just before and just after. The polar allows for gusts in between.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from autopilot.frame.estimate import Estimate
from autopilot.frame.hull import Hull
from policies.interface import Tack
from policies.polar import Polar
from policies.units import DEGREE, KNOT

TURN_BEGINS = 16
"""A turn begins this many samples before the sails go over. A 10 m boat's are a second apart."""
RECOVERED = 34
"""The boat has regained her speed this many samples after the sails go over."""
STEADY = 14
"""This many samples of steady sailing are taken before the turn, and again after the recovery."""
SAME_ANGLE = 15 * DEGREE
"""If the wind angle differs by more than this across a turn, it was a change of course."""
NEAR_BEST = 25 * DEGREE
"""A turn is measured only if the wind angle is within this of the best beat or run."""
LIGHTEST_WIND = 4 * KNOT
SCATTER = 4.0
"""The standard deviation of one measured loss, in sample periods."""
TACK_RANGE_S = (4.0, 35.0)
"""A 10 m boat's tack loss, from a racer with a good crew to a heavy boat that all but stops."""
GYBE_RANGE_S = (1.0, 30.0)
"""A 10 m boat's gybe loss ranges from a mainsail flung across to a short-handed spinnaker's."""
LEAST_STEERAGES = 2.0
"""A boat that is slower than this many times her steerage way is drifting."""
FORM_RANGE = (0.45, 1.5)
"""A boat sails between these shares of her polar speed. Slower is drifting, and faster motoring."""
SAME_SPEED = 0.25
"""A change of speed beyond this share comes of a sail change, or of a log that favours one tack."""
SAME_WIND = 0.5
"""The polar cannot be trusted to allow for a change in the wind's speed beyond this share."""
LEAST_TURN = 0.5
"""The heading must turn by this share of the change in wind angle, or else the wind turned."""
TACK_SLOWS = 0.12
"""The least share of her speed that a boat under sail loses in a tack. An engine holds it."""
GYBE_SLOWS = 0.05
"""The least share of her speed that a boat loses in a gybe, when the sails briefly stop drawing."""
SLOWEST_OVER = 4
"""The slowest speed is a mean of this many samples, so that one wave does not make it."""


class Loss(NamedTuple):
    upwind: bool
    seconds: float
    sd: float


class _Sample(NamedTuple):
    angle: float
    speed: float
    wind_speed: float
    tack: Tack
    heading: float


def possible_losses(hull: Hull, upwind: bool) -> tuple[float, float]:
    """The fewest and the most seconds that a boat of this length loses in a tack, or a gybe."""
    least, most = TACK_RANGE_S if upwind else GYBE_RANGE_S
    return least * hull.time_scale, most * hull.time_scale


class LossMeter:
    """Watches the estimate for tacks and gybes, and measures the loss in each."""

    def __init__(self, hull: Hull, polar: Polar) -> None:
        self._hull, self.polar = hull, polar
        self._samples: deque[_Sample] = deque(maxlen=TURN_BEGINS + RECOVERED + 2 * STEADY)
        self._due = -math.inf

    def interrupt(self) -> None:
        """Marks a break, so that later samples are not compared with earlier ones."""
        self._samples.clear()

    def watch(self, estimate: Estimate) -> Loss | None:
        """Gives a loss once the boat has settled on the new tack, if she was really sailing."""
        t, wind, samples = estimate.t, estimate.wind, self._samples
        # With neither log nor GPS, the speed is only what the polar says.
        measured = estimate.speed_measured or estimate.ground_track
        if not measured or estimate.speed is None or wind is None or wind.speed < LIGHTEST_WIND:
            self.interrupt()
            return None
        if t < self._due:
            return None
        period = self._hull.time_scale
        if t - self._due > period:
            self.interrupt()
            self._due = t
        self._due += period
        angle = abs(estimate.wind_angle or 0.0)
        samples.append(_Sample(angle, estimate.speed, wind.speed, estimate.tack, estimate.heading))
        over = STEADY + TURN_BEGINS
        if len(samples) != samples.maxlen or samples[over - 1].tack is samples[over].tack:
            return None
        table = np.array(samples)
        loss = measure(table[:, :-1], self.polar, period)
        if loss is None or not self._under_sail(table, loss.upwind):
            return None
        # One measurement may fall short of the least by its scatter, but no turn gains ground.
        return loss if 0 < loss.seconds <= possible_losses(self._hull, loss.upwind)[1] else None

    def _under_sail(self, table: NDArray[np.float64], upwind: bool) -> bool:
        """Whether she sailed alike before and after, turned through the wind, and was slowed."""
        angles, speeds, winds, _, headings = table.T
        ends = np.array([np.arange(STEADY), np.arange(-STEADY, 0)])
        angle, speed, wind = (column[ends].mean(axis=1) for column in (angles, speeds, winds))
        # A vane that is not yet calibrated may show a boat that sails well as far too close.
        beat = self.polar.rounded_curve(winds.mean()).beat
        target = self.polar.speeds_at(np.maximum(angle, beat), wind)
        before, after = np.exp(1j * headings[ends]).sum(axis=1)
        across = angle.sum() if upwind else math.tau - angle.sum()
        slowest = sliding_window_view(speeds[STEADY:-STEADY], SLOWEST_OVER).mean(axis=1).min()
        return bool(
            speed.min() > LEAST_STEERAGES * self._hull.steerage
            and np.all((FORM_RANGE[0] * target < speed) & (speed < FORM_RANGE[1] * target))
            and np.ptp(speed) < SAME_SPEED * speed.mean()
            and np.ptp(wind) < SAME_WIND * wind.mean()
            and abs(np.angle(after * before.conjugate())) > LEAST_TURN * across
            and slowest < (1 - (TACK_SLOWS if upwind else GYBE_SLOWS)) * speed.min()
        )


def measure(samples: NDArray[np.float64], polar: Polar, period: float) -> Loss | None:
    """Measures the loss in a turn, or gives None if the samples show no clean tack or gybe.

    Each sample is a wind angle off the bow, a speed, a wind speed and a tack.
    """
    angles, speeds, winds, tacks = samples.T
    before, after = angles[:STEADY].mean(), angles[-STEADY:].mean()
    angle, curve = (before + after) / 2, polar.rounded_curve(winds.mean())
    upwind = bool(angle < math.pi / 2)
    off_best = abs(angle - (curve.beat if upwind else curve.run))
    went_once = np.count_nonzero(np.diff(tacks)) == 1
    same_side = np.all((angles < math.pi / 2) == upwind)
    if abs(before - after) > SAME_ANGLE or off_best > NEAR_BEST or not (went_once and same_side):
        return None
    targets = np.array([polar.speed(angle, wind) for wind in winds]) * math.cos(angle)
    made_good = speeds * np.cos(angles)
    steady = np.r_[:STEADY, -STEADY:0]
    if not made_good[steady].sum() * targets[steady].sum() > 0:
        return None
    expected = targets * made_good[steady].sum() / targets[steady].sum()
    lost = (expected - made_good).sum() / expected.mean()
    return Loss(upwind, float(lost) * period, SCATTER * period)
