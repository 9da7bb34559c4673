"""Reads the IMU on a thread of its own, since each of its files waits for the I2C bus."""

import threading
import time
from collections import deque
from collections.abc import Iterable, Mapping
from typing import Any

from autopilot.config.imu import Imu
from autopilot.imu.compass import ImuCompass
from autopilot.imu.iio import ImuError, Sensor
from autopilot.imu.stored import ImuCalibration
from autopilot.messages import Mishap, Order
from autopilot.threads import start_supervised

PERIOD_S = 0.04
RETRY_S = 1.0


class ImuReader:
    """Hands the tick the newest sentences. Only the thread touches the compass."""

    def __init__(self, settings: Imu, calibration: ImuCalibration | None, speed: float) -> None:
        self.trouble: str | None = None
        self._settings, self._speed = settings, speed
        self._compass = compass = ImuCompass(settings, calibration)
        self.calibration, self.described, self._news = (
            compass.calibration,
            compass.describe(),
            compass.news(),
        )
        self._newest: deque[bytes] = deque(maxlen=1)
        self._orders: deque[Order] = deque(maxlen=16)
        self._state: Mapping[str, Any] | None = None
        self._closing = threading.Event()
        start_supervised("compass", self._run)

    def read(self) -> bytes:
        return self._newest.popleft() if self._newest else b""

    def news(self) -> list[Mishap]:
        return [] if self.trouble else self._news

    def tell(self, state: Mapping[str, Any], obeyed: Iterable[Order]) -> None:
        self._state = state
        self._orders.extend(obeyed)

    def close(self) -> None:
        self._closing.set()

    def _run(self) -> None:
        read_at = time.monotonic()
        while not self._closing.is_set():
            try:
                sensor = Sensor.in_folder(self._settings)
                while not self._closing.wait(PERIOD_S / self._speed):
                    sample, before, read_at = sensor.sample(), read_at, time.monotonic()
                    self._take_orders()
                    self._newest.append(
                        self._compass.update((read_at - before) * self._speed, sample)
                    )
                    self._publish()
            except ImuError as error:
                self.trouble = f"Cannot read the compass in {self._settings.folder}: {error}"
                self._orders.clear()
                self._closing.wait(RETRY_S)

    def _take_orders(self) -> None:
        if self._state:
            self._compass.follow(self._state)
        while self._orders:
            self._compass.obey(self._orders.popleft())

    def _publish(self) -> None:
        compass, self.trouble = self._compass, None
        self.calibration, self.described, self._news = (
            compass.calibration,
            compass.describe(),
            compass.news(),
        )
