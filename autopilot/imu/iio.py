"""Reads an accelerometer, a gyro and a magnetometer through Linux's Industrial I/O files.

A value is its raw count plus any offset, times its scale, and is then turned by any mount matrix.
"""

import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from autopilot.config.imu import Axis, Imu
from policies.arrays import Reals

MICROTESLA_PER_GAUSS = 100.0
_NAMES = {"accel": "accelerometer", "anglvel": "gyro", "magn": "magnetometer"}

Read = Callable[[str], str]
"""It gives the text of a file, by its path within the folder of devices, or raises OSError."""


class ImuError(Exception):
    """The sensor cannot be read. The message tells the crew why."""


class Sample(NamedTuple):
    """All three are along the accelerometer's axes."""

    force: Reals
    """It is in m/s², and points up when the sensor is at rest."""
    turning: Reals
    field: Reals
    """It is in microtesla."""


class _Triad:
    def __init__(self, kind: str, files: Iterable[str], read: Read) -> None:
        names = set(files)
        first = min((name for name in names if name.endswith(f"/in_{kind}_x_raw")), default=None)
        if first is None:
            raise ImuError(f"there is no {_NAMES[kind]}. Is its driver loaded?")
        device = first.rpartition("/")[0]

        def text(*choices: str, otherwise: str) -> str:
            return next(
                (read(f"{device}/{n}") for n in choices if f"{device}/{n}" in names), otherwise
            )

        def each_axis(what: str, otherwise: str) -> Reals:
            texts = (
                text(f"in_{kind}_{a}_{what}", f"in_{kind}_{what}", otherwise=otherwise)
                for a in "xyz"
            )
            return np.array([float(each) for each in texts])

        matrices = f"in_{kind}_mount_matrix", "in_mount_matrix", "mount_matrix"
        mount = re.split("[,;]", text(*matrices, otherwise="1,0,0;0,1,0;0,0,1"))
        self._raw, self._read = [f"{device}/in_{kind}_{axis}_raw" for axis in "xyz"], read
        self._offset = each_axis("offset", "0")
        self._matrix = np.array([float(each) for each in mount]).reshape(3, 3) * each_axis(
            "scale", "1"
        )

    def value(self) -> Reals:
        return np.asarray(
            self._matrix.dot([float(self._read(name)) for name in self._raw] + self._offset)
        )


class Sensor:
    """Finds the three among all the devices, which may be one chip or several. Raises ImuError."""

    def __init__(self, settings: Imu, files: Iterable[str], read: Read) -> None:
        names = list(files)
        self._axes = np.array([unit(axis) for axis in settings.magnetometer_axes])
        try:
            self._triads = [_Triad(kind, names, read) for kind in _NAMES]
        except (OSError, ValueError) as error:
            raise ImuError(_explain(error)) from None

    @classmethod
    def in_folder(cls, settings: Imu) -> "Sensor":
        folder: Path = settings.folder
        files = (file.relative_to(folder).as_posix() for file in folder.glob("iio:device*/*"))
        return cls(settings, files, lambda name: (folder / name).read_text())

    def sample(self) -> Sample:
        try:
            force, turning, field = (triad.value() for triad in self._triads)
        except (OSError, ValueError) as error:
            raise ImuError(_explain(error)) from None
        if not np.isfinite([force, turning, field]).all():
            raise ImuError("it gives a value that is not a number.")
        return Sample(force, turning, self._axes.dot(field) * MICROTESLA_PER_GAUSS)


def unit(axis: Axis) -> Reals:
    return np.asarray(np.eye(3)["xyz".index(axis[-1])] * (-1 if axis[0] == "-" else 1))


def _explain(error: OSError | ValueError) -> str:
    if isinstance(error, ValueError):
        return "it gives a value that is not a number."
    return f"it does not answer ({error.strerror or error}). Check its wiring."
