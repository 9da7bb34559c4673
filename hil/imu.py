"""Emulates an MPU-9250 as Linux's driver shows it: a folder of files, each holding one number.

The chip lies face up with its x axis ahead. Its magnetometer has axes of its own, with x and y
swapped and z reversed, which the driver leaves to a mount matrix.
"""

import math
from collections.abc import Collection
from random import Random

import numpy as np

from hil.boat import Boat
from hil.earth import field_at
from hil.scenario import Imu, Start
from hil.waves import GRAVITY
from policies.arrays import Reals
from policies.units import DEGREE

DEVICE = "iio:device0"
ABOVE_ROLL_AXIS_M = 0.8
MAGNET_UT = (9.0, -14.0, 6.0)
"""The `compass-disturbed` fault adds this field, as of a radio that is put down beside the chip."""
FORCE_BIAS_SD = 0.1
"""The accelerometer is out by about this many m/s² on each axis."""

_SCALES = {"accel": 0.000598, "anglvel": 0.000133090, "magn": 0.001757}
_NOISES = {"accel": 0.03, "anglvel": 0.1 * DEGREE, "magn": 0.005}
"""These are in the files' units after scaling: m/s², radians a second, and gauss."""
_FACE_UP = np.diag([1.0, -1.0, -1.0])
_MAGNETOMETER = np.array([[0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [0.0, 0.0, -1.0]])


class ImuChip:
    def __init__(self, settings: Imu, start: Start, random: Random) -> None:
        self.answers = True
        """While it does not, every read of a raw value fails."""
        self.files = {
            f"{DEVICE}/{name}": f"{text}\n"
            for name, text in {
                "name": "mpu9250",
                "in_accel_scale": _SCALES["accel"],
                "in_anglvel_scale": _SCALES["anglvel"],
                **{f"in_magn_{axis}_scale": _SCALES["magn"] for axis in "xyz"},
                "in_accel_mount_matrix": "1, 0, 0; 0, 1, 0; 0, 0, 1",
                "in_anglvel_mount_matrix": "1, 0, 0; 0, 1, 0; 0, 0, 1",
                "in_magn_mount_matrix": "0, 1, 0; 1, 0, 0; 0, 0, -1",
                **{f"in_{kind}_{axis}_raw": 0 for kind in _SCALES for axis in "xyz"},
            }.items()
        }
        self._random = np.random.default_rng(random.getrandbits(32))
        field = field_at(start.position)
        east = start.variation_deg * DEGREE
        self._earth = np.array([field.h * math.cos(east), field.h * math.sin(east), field.z]) / 1000
        roll, pitch = np.radians(settings.tilt_deg)
        self._mount = _FACE_UP.dot(_turn(0, roll).dot(_turn(1, pitch)).T)
        stretch = self._random.normal(0, settings.soft_iron, (3, 3))
        self._soft, self._hard = (
            np.eye(3) + (stretch + stretch.T) / 2,
            np.array(settings.hard_iron_ut),
        )
        self._gyro_bias = self._random.normal(0, settings.gyro_bias_deg_s * DEGREE, 3)
        self._force_bias = self._random.normal(0, FORCE_BIAS_SD, 3)
        self._last: tuple[complex, float] | None = None

    def read(self, name: str) -> str:
        if name.endswith("_raw") and not self.answers:
            raise OSError(121, "Remote I/O error")
        return self.files[name]

    def step(self, dt: float, boat: Boat, faults: Collection[str]) -> None:
        """The boat's frame here is x ahead, y to starboard and z down."""
        self.answers = "compass-silent" not in faults
        velocity, roll_rate = self._last or (boat.ground_velocity, boat.roll_rate)
        self._last = boat.ground_velocity, boat.roll_rate
        surge = (boat.ground_velocity - velocity) / dt
        to_boat = _turn(2, boat.heading).dot(_turn(0, boat.heel)).T
        force = to_boat.dot([surge.real, surge.imag, -GRAVITY])
        force[1] += ABOVE_ROLL_AXIS_M * (boat.roll_rate - roll_rate) / dt
        turning = to_boat.dot([0, 0, boat.gyro]) + np.array([boat.roll_rate, 0, 0])
        field = self._soft.dot(self._mount.dot(to_boat.dot(self._earth))) + self._hard
        if "compass-disturbed" in faults:
            field += MAGNET_UT
        self._write("accel", self._mount.dot(force) + self._force_bias)
        self._write("anglvel", self._mount.dot(turning) + self._gyro_bias)
        self._write("magn", _MAGNETOMETER.T.dot(field) / 100)

    def _write(self, kind: str, values: Reals) -> None:
        counts = np.rint((values + self._random.normal(0, _NOISES[kind], 3)) / _SCALES[kind])
        for axis, count in zip("xyz", counts.clip(-32768, 32767).tolist(), strict=True):
            self.files[f"{DEVICE}/in_{kind}_{axis}_raw"] = f"{count:.0f}\n"


def _turn(axis: int, angle: float) -> Reals:
    """Gives the matrix of a right-handed turn about an axis."""
    first, second, turn = (axis + 1) % 3, (axis + 2) % 3, np.eye(3)
    turn[first, first] = turn[second, second] = math.cos(angle)
    turn[second, first], turn[first, second] = math.sin(angle), -math.sin(angle)
    return turn
