"""The `imu` section of the boat file."""

from pathlib import Path
from typing import Literal

from policies.files.settings import FilePath, Settings

Axis = Literal["x", "-x", "y", "-y", "z", "-z"]


class Imu(Settings):
    folder: FilePath = Path("/sys/bus/iio/devices")
    """Its devices are searched for an accelerometer, a gyro and a magnetometer."""
    forward: Axis = "x"
    """This axis of the accelerometer points most nearly at the bow."""
    magnetometer_axes: tuple[Axis, Axis, Axis] = ("x", "y", "z")
    """These axes of the magnetometer lie along the accelerometer's x, y and z."""
    self_calibrating: bool = False
    """The chip takes out the iron itself, so it gives a heading with no levelling or swing."""
