"""Fits a polar to stretches of steady sailing.

What is fitted is the logarithm of the boat's speed over that of a prior polar, as a Gaussian
process: one factor for the whole polar, broad differences, and local ones. So the first minutes
correct every cell, and what has never been sailed keeps the prior's shape.

Bad trim is slow, and surfing or an engine is fast. Each cell of wind and angle therefore counts
only its main cluster of speeds, and a cell that its neighbours contradict counts for less.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from policies.arrays import Reals
from policies.polar import Polar
from policies.polar_estimate import ANGLES_DEG, WINDS_KN
from policies.units import DEGREE, KNOT

CELL_ANGLE = 10 * DEGREE
CELL_WIND = 0.2
"""A cell is this wide in the logarithm of the wind's speed."""
WELL_SAILED = 0.65
"""A cell's cluster is sought from this quantile, since more time is lost than is gained."""
CLUSTER = 0.07
"""It takes in speeds within this share of its middle."""
STRETCH_SD = 0.04
CELL_SD = 0.01
"""A cell is never known better than this, since the sea and the crew differ from day to day."""
OUTLYING = 1.8
"""A cell that misses its neighbours by more standard deviations than this counts for less."""
REWEIGHINGS = 3
MEASURED_SD = 0.03
"""A speed counts as measured once it is known to within this share."""


class _Scale(NamedTuple):
    sd: float
    angle: float
    wind: float


_SCALES = (
    _Scale(0.2, math.inf, math.inf),
    _Scale(0.1, 45 * DEGREE, 0.7),
    _Scale(0.04, 13 * DEGREE, 0.3),
)


class Stretch(NamedTuple):
    """These are the means over some seconds of steady sailing."""

    angle: float
    wind: float
    speed: float

    @property
    def cell(self) -> tuple[int, int]:
        return round(self.angle / CELL_ANGLE), round(math.log(self.wind) / CELL_WIND)


class PolarFit(NamedTuple):
    polar: Polar
    measured: tuple[tuple[bool, ...], ...]
    """It says of each speed in the table whether it was measured, and not guessed."""


def fit_polar(prior: Polar, cells: Iterable[Sequence[Stretch]]) -> PolarFit:
    """Each of `cells` has the stretches that share one. The prior must have a speed for each."""
    angles, winds, ratios, counts = np.array([_summary(prior, cell) for cell in cells]).T
    covariance = _covariance(angles, winds, angles, winds)
    noise = plain = STRETCH_SD**2 / counts + CELL_SD**2
    inverse = np.linalg.inv(covariance + np.diag(noise))
    for _ in range(REWEIGHINGS):
        # Each cell's miss and its variance, were it left out of the fit.
        miss, variance = inverse.dot(ratios) / inverse.diagonal(), 1 / inverse.diagonal()
        usual = variance - noise + plain
        noise = plain + miss**2 * np.maximum(miss**2 / usual / OUTLYING**2 - 1, 0)
        inverse = np.linalg.inv(covariance + np.diag(noise))

    rows, columns = (
        _axis(prior.angles, ANGLES_DEG, DEGREE),
        _axis(prior.wind_speeds, WINDS_KN, KNOT),
    )
    at_angle, at_wind = (each.ravel() for each in np.meshgrid(rows, columns, indexing="ij"))
    shared = _covariance(at_angle, np.log(np.maximum(at_wind, KNOT)), angles, winds)
    weights = shared.dot(inverse)
    speeds = prior.speeds_at(at_angle, at_wind) * np.exp(weights.dot(ratios))
    doubt = sum(scale.sd**2 for scale in _SCALES) - (weights * shared).sum(axis=1)
    table, measured = (
        tuple(map(tuple, each.reshape(len(rows), -1).tolist()))
        for each in (speeds, (doubt < MEASURED_SD**2) & (speeds > 0))
    )
    polar = replace(prior, angles=rows, wind_speeds=columns, speeds=table, notes=(), suspects=())
    return PolarFit(polar, measured)


def _summary(prior: Polar, cell: Sequence[Stretch]) -> tuple[float, float, float, int]:
    """Gives the angle, log wind, log ratio and size of a cell's main cluster."""
    rows = sorted(
        (math.log(speed / prior.speed(angle, wind)), angle, math.log(wind))
        for angle, wind, speed in cell
    )
    middle = rows[int(WELL_SAILED * len(rows))][0]
    for _ in range(2):
        kept = [row for row in rows if abs(row[0] - middle) <= CLUSTER]
        middle, angle, wind = (sum(column) / len(kept) for column in zip(*kept, strict=True))
    return angle, wind, middle, len(kept)


def _covariance(angles: Reals, winds: Reals, other_angles: Reals, other_winds: Reals) -> Reals:
    apart, stronger = angles[:, None] - other_angles, winds[:, None] - other_winds
    return np.asarray(
        sum(
            sd**2 * np.exp(-((apart / angle) ** 2 + (stronger / wind) ** 2) / 2)
            for sd, angle, wind in _SCALES
        )
    )


def _axis(own: Sequence[float], usual: Sequence[float], unit: float) -> tuple[float, ...]:
    """Adds to a coarse polar's axis, so that it has room for what is learnt."""
    lacking = (each * unit for each in usual)
    return tuple(
        sorted([*own, *(at for at in lacking if min(abs(at - each) for each in own) > unit)])
    )
