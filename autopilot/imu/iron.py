"""Fits the boat's hard and soft iron from a turn or two.

The gyro and the accelerometer say how the sensor lay at each moment, and so what it would have read
with no iron. The iron, and the gyro's drift, are whatever best turns that into what it did read.

A level turn cannot tell the field's vertical part from iron above or below the sensor, and that is
what goes wrong when she heels. The World Magnetic Model's dip settles it.
"""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from autopilot.imu.iio import ImuError
from autopilot.imu.stored import Iron
from policies.arrays import Reals
from policies.units import DEGREE

READING_SD = 0.03
"""A reading misses by this share of the horizontal field, mostly through the waves' tilt."""
INDEPENDENT_READINGS = 150
STRETCH_SD = 0.1
"""Soft iron stretches the field by about this share."""
MODEL_DIP_SD = 0.3 * DEGREE
READ_DIP_SD = 20 * DEGREE
"""With no position, the dip is only guessed from the readings, which have the iron in them."""
STEEPEST_DIP = 85 * DEGREE
WORST_MISFIT = 6 * DEGREE
WEAKEST_UT = 2.0
"""A horizontal field of fewer microtesla than this cannot be steered by."""
MOST_STRETCH = 0.45
DRIFT_TERMS = 2
"""The gyro's drift through the swing is a polynomial in time of this degree."""
DRIFT_SD = 20 * DEGREE
_NO_SENSE = (
    "the field did not turn with the boat. Move the sensor away from iron and cables,"
    " and check `imu.magnetometer_axes`."
)


class Bearing(NamedTuple):
    """One reading in a swing. The vectors are along the sensor's axes."""

    field: Reals
    up: Reals
    turned: float
    """The gyro says that she has turned this far to port since the swing began."""


def fit_iron(swing: Sequence[Bearing], dip: float | None) -> Iron:
    """`dip` is the model's, positive downward. Raises ImuError if the swing makes no sense."""
    from scipy.optimize import least_squares

    fields, ups, turned = (np.array(column) for column in zip(*swing, strict=True))
    up, middle = ups.mean(axis=0), fields.mean(axis=0)
    port = np.cross(ups, np.eye(3)[np.abs(up).argmin()])
    port /= np.linalg.norm(port, axis=1, keepdims=True)
    ahead, drifts = np.cross(port, ups), np.vander(np.linspace(-1, 1, len(swing)), DRIFT_TERMS + 1)
    ring = ((fields - middle) * (ahead - 1j * port)).sum(axis=1) * np.exp(-1j * turned)
    horizontal, north = cmath.polar(ring.mean())
    if horizontal < WEAKEST_UT:
        raise ImuError(_NO_SENSE)
    dip_sd = READ_DIP_SD if dip is None else MODEL_DIP_SD
    dip = math.atan2(-middle.dot(up), horizontal) if dip is None else dip
    weight = math.sqrt(min(INDEPENDENT_READINGS / len(swing), 1.0)) / READING_SD / horizontal

    def misses(guess: Reals) -> Reals:
        hard, stretch, strength, its_dip, drift = _unpack(guess)
        heading = (turned + drifts.dot(drift))[:, None]
        level = np.cos(heading) * ahead - np.sin(heading) * port
        earth = strength * (math.cos(its_dip) * level - math.sin(its_dip) * ups)
        priors = [*stretch.ravel() / STRETCH_SD, *drift[:-1] / DRIFT_SD, (its_dip - dip) / dip_sd]
        by_reading = earth + earth.dot(stretch) + hard - fields
        return np.concatenate([weight * by_reading.ravel(), priors])

    strength = horizontal / math.cos(min(abs(dip), STEEPEST_DIP))
    hard = middle + up * strength * math.sin(dip)
    start = [*hard, 0, 0, 0, 0, 0, strength, dip, *[0] * DRIFT_TERMS, north]
    fit = least_squares(misses, start, x_scale="jac", max_nfev=40)
    hard, stretch, strength, _, _ = _unpack(fit.x)
    misfit = math.sqrt(np.square(fit.fun[: fields.size]).mean()) / weight / horizontal
    if not (misfit < WORST_MISFIT and strength > 0 and np.abs(stretch).max() < MOST_STRETCH):
        raise ImuError(_NO_SENSE)
    soft = np.linalg.inv(np.eye(3) + stretch) / strength
    return Iron(hard=hard.tolist(), soft=soft.tolist(), misfit_deg=round(misfit / DEGREE, 1))


def _unpack(guess: Reals) -> tuple[Reals, Reals, float, float, Reals]:
    """The stretch is symmetric and keeps the field's mean strength, which has its own term."""
    xx, yy, xy, xz, yz, strength, dip = guess[3:10].tolist()
    stretch = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, -xx - yy]])
    return guess[:3], stretch, strength, dip, guess[10:]
