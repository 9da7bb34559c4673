"""Fuses the three sensors into heading, heel and pitch, with x-io's Fusion filter.

Vectors are in the boat's frame here: x ahead, y to port and z up.
"""

import math
from typing import NamedTuple

import imufusion
import numpy as np

from policies.arrays import Reals
from policies.units import DEGREE, blend

GRAVITY = 9.81
GAIN = 0.15
"""The gyro is corrected by this share of its error a second, which lets a wave's push pass."""
STARTING_RATE = 10
"""The filter takes three times this many samples to start, however fast they really come."""
BIAS_S = 60.0
"""The gyro's bias is learnt from those corrections over this long."""
MOST_BIAS = 3 * DEGREE
USUAL_S = 300.0
"""The field's usual strength and dip are the means over this long."""
FIELD_S = 0.7
STRONGER = 0.1
"""The field is disturbed if its strength has changed by this share."""
STEEPER = 6 * DEGREE
"""So it is if its dip has changed by this much."""
TURNED = 12 * DEGREE
"""So it is if it has turned this far and the gyro has not."""
DOUBTS_TURN_S = 45.0
"""A field that has only turned is believed again after this long, since the gyro drifts."""
SETTLES_S = 10.0
"""The field is not judged until the filter has had this long to find the vertical."""
QUIET_S = 3.0


class Attitude(NamedTuple):
    heading: float
    """It is magnetic."""
    rate: float
    heel: float
    """It is positive to starboard."""
    pitch: float


class AttitudeFilter:
    """Leaves the magnetometer out while its field is disturbed, and carries on by the gyro."""

    def __init__(self, gyro_bias: Reals) -> None:
        self.up = np.array([0.0, 0.0, 1.0])
        self.disturbed_for = 0.0
        self._ahrs = imufusion.Ahrs()
        self._ahrs.set_settings(
            imufusion.AhrsSettings(
                sample_rate=STARTING_RATE, convention=imufusion.CONVENTION_NWU, gain=GAIN
            )
        )
        self._bias, self._to_earth = gyro_bias, np.eye(3)
        self._age = self._field_for = self._quiet_for = 0.0
        self._field: Reals | None = None
        self._usual = np.zeros(3)

    @property
    def started(self) -> bool:
        return not self._ahrs.get_flags().startup

    @property
    def knows_north(self) -> bool:
        return self._field is not None

    def update(
        self, dt: float, force: Reals, turning: Reals, field: Reals | None, speed: float
    ) -> Attitude:
        turning, before, ahrs = turning - self._bias, self._to_earth, self._ahrs
        self._age += dt
        # In a turn she is also pushed toward its middle, which would tilt the vertical.
        in_g = (force - speed * np.array([0.0, turning[2], 0.0])) / GRAVITY
        ahrs.set_sample_period(dt)
        if field is not None and self._field is None and self.started:
            before = self._take_north(before.dot(field), field)
        if field is None or not self.started or self._is_disturbed(dt, before.dot(field)):
            ahrs.update_no_magnetometer(turning / DEGREE, in_g)
        else:
            ahrs.update(turning / DEGREE, in_g, field)
        now = self._to_earth = imufusion.quaternion_to_matrix(ahrs.get_quaternion()).astype(float)
        if self._age > SETTLES_S:
            step = before.T.dot(now)
            step = (step - step.T)[[2, 0, 1], [1, 2, 0]] / 2
            self._bias = np.clip(self._bias - (step - turning * dt) / BIAS_S, -MOST_BIAS, MOST_BIAS)
        self.up = now[2]
        return Attitude(
            heading=-math.atan2(now[1, 0], now[0, 0]) % math.tau,
            rate=-float(self.up.dot(turning)),
            heel=math.atan2(now[2, 1], now[2, 2]),
            pitch=math.atan2(now[2, 0], math.hypot(now[2, 1], now[2, 2])),
        )

    def expect_new_field(self) -> None:
        """The next field is taken as it is, and so is the heading that it gives."""
        self._field, self.disturbed_for = None, 0.0

    def _take_north(self, earth: Reals, field: Reals) -> Reals:
        heading = math.atan2(self._to_earth[1, 0], self._to_earth[0, 0]) - _describe(earth).item(2)
        self._ahrs.set_heading(heading / DEGREE)
        to_earth: Reals = imufusion.quaternion_to_matrix(self._ahrs.get_quaternion())
        self._field, self._field_for = _describe(to_earth.dot(field)), 0.0
        return to_earth

    def _is_disturbed(self, dt: float, earth: Reals) -> bool:
        assert self._field is not None
        self._field = field = self._field + (_describe(earth) - self._field) * blend(dt, FIELD_S)
        self._field_for += dt
        stronger, steeper, _ = np.abs(field - self._usual).tolist()
        turned = abs(field.item(2)) > TURNED and self.disturbed_for < DOUBTS_TURN_S
        odd = self._field_for > SETTLES_S and (stronger > STRONGER or steeper > STEEPER or turned)
        # The field that the filter started in may have been the disturbed one.
        as_swung = abs(field.item(0)) < STRONGER / 2 and abs(self._usual.item(0)) > STRONGER / 2
        if as_swung and self.disturbed_for >= DOUBTS_TURN_S:
            self.expect_new_field()
            return True
        self._quiet_for = 0.0 if odd else self._quiet_for + dt
        if odd or (self.disturbed_for and self._quiet_for < QUIET_S):
            self.disturbed_for += dt
            return True
        if self.disturbed_for >= DOUBTS_TURN_S:
            self.expect_new_field()
        self.disturbed_for = 0.0
        self._usual += (field - self._usual) * blend(dt, min(self._field_for / 2, USUAL_S))
        return False


def _describe(earth: Reals) -> Reals:
    """Gives the logarithm of a field's strength, its dip, and its turn from the filter's north."""
    north, west, up = earth.tolist()
    strength = math.log(max(math.hypot(north, west, up), 1e-9))
    return np.array([strength, math.atan2(-up, math.hypot(north, west)), math.atan2(west, north)])
