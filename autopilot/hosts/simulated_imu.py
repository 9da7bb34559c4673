"""Runs the pilot's compass on the simulator's chip, for lockstep runs."""

from autopilot.config.imu import Imu
from autopilot.imu.compass import ImuCompass
from autopilot.imu.iio import ImuError, Sensor
from hil.imu import ImuChip


class SimulatedImu:
    """Does in the tick what the daemon does on a thread."""

    def __init__(self, settings: Imu, chip: ImuChip) -> None:
        self.compass = ImuCompass(settings, None)
        self._sensor, self._read_at = Sensor(settings, chip.files, chip.read), 0.0

    def read(self, t: float) -> bytes:
        try:
            sample, before, self._read_at = self._sensor.sample(), self._read_at, t
            return self.compass.update(t - before, sample)
        except ImuError:
            return b""
