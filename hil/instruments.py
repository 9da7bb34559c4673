"""Instruments with noise, damping, delay and faults, sharing one serial line."""

import cmath
import heapq
import math
from abc import ABC, abstractmethod
from collections.abc import Collection
from datetime import UTC, datetime, timedelta
from random import Random
from types import ModuleType
from typing import Any, Generic, TypeVar

from hil import nmea2000, sentences, signalk
from hil.boat import Boat
from hil.scenario import Battery, Compass, Gps, Heel, Log, Masthead, Scenario, Sensor, Sounder
from hil.shore import depth_at
from hil.weather import Wander
from policies.units import DEGREE, HOUR, KNOT, blend, clamp, vector

BITS_PER_BYTE = 10
MULTIPLEXER_BYTES = 1024
"""The multiplexer's buffer holds this much. Sentences that would overfill it are dropped whole."""
GARBLED_SHARE = 0.15
NETWORKS = {"raw": nmea2000, "signalk": signalk}

Reading = tuple[complex, complex]
Fitted = TypeVar("Fitted", bound=Sensor)


class Instrument(ABC, Generic[Fitted]):
    name: str

    def __init__(self, scenario: Scenario, random: Random) -> None:
        self.settings: Fitted = getattr(scenario.instruments, self.name)
        self._start, self._random = scenario.start, random
        self._began = datetime.fromtimestamp(scenario.start.utc, UTC).replace(tzinfo=None)
        self._due = random.random() / max(self.settings.hz, 1.0)
        self._faults = [f"{self.name}-{way}" for way in ("silent", "frozen", "jumped")]
        self._reading: Reading | None = None
        self._network = NETWORKS.get(scenario.instruments.format)

    def report(self, t: float, boat: Boat, faults: Collection[str]) -> bytes:
        if t < self._due:
            return b""
        self._due += 1 / self.settings.hz
        silent, frozen, jumped = (fault in faults for fault in self._faults)
        if not frozen or self._reading is None:
            self._reading = self._measure(boat, jumped)
        if silent:
            return b""
        if self._network:
            now = self._began + timedelta(seconds=t)
            return b"".join(self._publish(self._network, now, *self._reading))
        return b"".join(map(sentences.seal, self._write(t, *self._reading)))

    def _noise(self, sd: float) -> float:
        return self._random.gauss(0.0, sd * self.settings.noise)

    @abstractmethod
    def _measure(self, boat: Boat, jumped: bool) -> Reading: ...

    @abstractmethod
    def _write(self, t: float, first: complex, second: complex, /) -> list[str]: ...

    @abstractmethod
    def _publish(
        self, network: ModuleType, now: datetime, first: complex, second: complex, /
    ) -> list[bytes]: ...


class GpsReceiver(Instrument[Gps]):
    name = "gps"
    ERROR_M = 1.5
    """The error of position has this standard deviation, both north and east."""
    ERROR_TIME_S = 60.0
    """The error of position wanders with this time constant."""
    VELOCITY_SD = 0.06
    """The noise in velocity has this standard deviation, in m/s, both north and east."""
    JUMP_M = 400 + 300j
    """The `gps-jumped` fault moves the fix by this much, as north + i east."""

    def __init__(self, scenario: Scenario, random: Random) -> None:
        super().__init__(scenario, random)
        sd = self.ERROR_M * self.settings.noise
        self._errors = [Wander(random, sd, self.ERROR_TIME_S) for _ in "NE"]

    def _measure(self, boat: Boat, jumped: bool) -> Reading:
        error = complex(*(axis.step(1 / self.settings.hz) for axis in self._errors))
        jitter = complex(self._noise(self.VELOCITY_SD), self._noise(self.VELOCITY_SD))
        return boat.position + error + jumped * self.JUMP_M, boat.ground_velocity + jitter

    def _write(self, t: float, offset: complex, velocity: complex, /) -> list[str]:
        now, fix = self._began + timedelta(seconds=t), self._start.position.moved(offset)
        track = cmath.phase(velocity) / DEGREE, abs(velocity) / KNOT
        variation = self._start.variation_deg
        return [
            sentences.gps(kind, now, fix, *track, variation) for kind in self.settings.sentences
        ]

    def _publish(
        self, network: ModuleType, now: datetime, offset: complex, velocity: complex, /
    ) -> list[bytes]:
        fix = self._start.position.moved(offset)
        return [network.gps(now, fix, cmath.phase(velocity), abs(velocity))]


class HeadingSensor(Instrument[Compass]):
    name = "compass"
    HEADING_SD = 0.4 * DEGREE
    RATE_SD = 0.3 * DEGREE
    JUMP = 70 * DEGREE
    """The `compass-jumped` fault adds this to the heading."""
    DRIFT_A_STEP = 0.03 * DEGREE
    """A drifting compass gains this much error in each step, and later loses it as fast."""
    MOST_DRIFT = 80 * DEGREE
    GYRO_SCALE = 3.0
    """The `gyro-scaled` fault multiplies the rate of turn by this."""
    drift = 0.0
    _gyro_gain = 1.0

    def report(self, t: float, boat: Boat, faults: Collection[str]) -> bytes:
        drifting = "compass-drifting" in faults
        step = self.DRIFT_A_STEP if drifting else -self.DRIFT_A_STEP
        self.drift = clamp(self.drift + step, 0.0, self.MOST_DRIFT)
        self._gyro_gain = -1.0 if "gyro-reversed" in faults else 1.0
        self._gyro_gain *= self.GYRO_SCALE if "gyro-scaled" in faults else 1.0
        return super().report(t, boat, faults)

    def _measure(self, boat: Boat, jumped: bool) -> Reading:
        error = self.settings.error_deg + self.settings.deviation_deg * math.sin(boat.heading)
        heading = boat.heading + error * DEGREE + self._noise(self.HEADING_SD) + jumped * self.JUMP
        return heading + self.drift, self._gyro_gain * boat.gyro + self._noise(self.RATE_SD)

    def _write(self, t: float, heading: complex, rate: complex, /) -> list[str]:
        values = heading.real / DEGREE, rate.real / DEGREE, self._start.variation_deg
        return [sentences.compass(kind, *values) for kind in self.settings.sentences]

    def _publish(
        self, network: ModuleType, now: datetime, heading: complex, rate: complex, /
    ) -> list[bytes]:
        variation = self._start.variation_deg * DEGREE
        return [
            network.turn(now, rate.real)
            if kind == "ROT"
            else network.heading(now, heading.real, variation, magnetic=kind in ("HDG", "HDM"))
            for kind in self.settings.sentences
        ]


class MastheadUnit(Instrument[Masthead]):
    name = "wind"
    DAMPING_S = 0.6
    """The unit smooths the wind with this time constant."""
    ANGLE_SD = 1.5 * DEGREE
    SPEED_SD = 0.03
    """The noise in wind speed has this standard deviation, as a share of the speed."""
    JUMP = 100 * DEGREE
    """The `wind-jumped` fault adds this to the wind angle."""
    _damped: complex | None = None

    def report(self, t: float, boat: Boat, faults: Collection[str]) -> bytes:
        bent = self.settings.offset_deg + self.settings.upwash_deg * boat.circulation
        wind = boat.masthead_wind * vector(bent * DEGREE, 1.0)
        before = wind if self._damped is None else self._damped
        self._damped = before + (wind - before) * blend(0.1, self.DAMPING_S)
        return super().report(t, boat, faults)

    def _measure(self, boat: Boat, jumped: bool) -> Reading:
        error = vector(
            self._noise(self.ANGLE_SD) + jumped * self.JUMP, 1 + self._noise(self.SPEED_SD)
        )
        return (self._damped or 0j) * error, 0

    def _write(self, t: float, wind: complex, _: complex, /) -> list[str]:
        speed = self._speed(wind)
        values = cmath.phase(wind) / DEGREE, None if speed is None else speed / KNOT
        return [sentences.wind(kind, *values) for kind in self.settings.sentences]

    def _publish(
        self, network: ModuleType, now: datetime, wind: complex, _: complex, /
    ) -> list[bytes]:
        return [network.wind(now, cmath.phase(wind), self._speed(wind))]

    def _speed(self, wind: complex) -> float | None:
        sent = {"measured": abs(wind), "empty": None, "constant": self.settings.constant_kn * KNOT}
        return sent[self.settings.speed]


class PaddleWheel(Instrument[Log]):
    """A log that cannot tell astern from ahead, and sticks when the boat hardly moves."""

    name = "log"
    SPEED_SD = 0.03
    """The noise in speed has this standard deviation, in m/s."""
    STICKS_BELOW = 0.15
    """Below this speed, in m/s, the log reads zero."""
    JUMP = 3.0
    """The `log-jumped` fault adds this to the speed, in m/s."""

    def _measure(self, boat: Boat, jumped: bool) -> Reading:
        speed = abs(boat.speed * self.settings.scale + self._noise(self.SPEED_SD))
        return (speed if speed > self.STICKS_BELOW else 0.0) + jumped * self.JUMP, 0

    def _write(self, t: float, speed: complex, _: complex, /) -> list[str]:
        return [sentences.log(speed.real / KNOT) for _ in self.settings.sentences]

    def _publish(
        self, network: ModuleType, now: datetime, speed: complex, _: complex, /
    ) -> list[bytes]:
        return [network.log(now, speed.real)]


class Inclinometer(Instrument[Heel]):
    name = "heel"
    HEEL_SD = 0.2 * DEGREE

    def _measure(self, boat: Boat, jumped: bool) -> Reading:
        sense = 1 if self.settings.positive == "starboard" else -1
        return sense * boat.heel + self._noise(self.HEEL_SD), 0

    def _write(self, t: float, heel: complex, _: complex, /) -> list[str]:
        return [sentences.heel(heel.real / DEGREE) for _ in self.settings.sentences]

    def _publish(
        self, network: ModuleType, now: datetime, heel: complex, _: complex, /
    ) -> list[bytes]:
        return [network.heel(now, heel.real)]


class EchoSounder(Instrument[Sounder]):
    name = "depth"
    DEPTH_SD = 0.05
    FISH = 0.01
    """This share of the echoes come from half way down."""

    def __init__(self, scenario: Scenario, random: Random) -> None:
        super().__init__(scenario, random)
        self._sea = scenario.sea

    def _measure(self, boat: Boat, jumped: bool) -> Reading:
        depth = depth_at(self._sea, boat.position) + self._noise(self.DEPTH_SD)
        return depth / (2 if self._random.random() < self.FISH else 1), 0

    def _write(self, t: float, depth: complex, _: complex, /) -> list[str]:
        return [sentences.depth(kind, depth.real) for kind in self.settings.sentences]

    def _publish(
        self, network: ModuleType, now: datetime, depth: complex, _: complex, /
    ) -> list[bytes]:
        return [network.depth(now, depth.real)]


class Voltmeter(Instrument[Battery]):
    name = "battery"

    VOLTS_SD = 0.03
    _reports = 0

    def _measure(self, boat: Boat, jumped: bool) -> Reading:
        self._reports += 1
        fallen = self.settings.falls_v_h * self._reports / self.settings.hz / HOUR
        return max(self.settings.volts - fallen + self._noise(self.VOLTS_SD), 0.0), 0

    def _write(self, t: float, volts: complex, _: complex, /) -> list[str]:
        return [f"IIXDR,U,{volts.real:.2f},V,BATTERY"]

    def _publish(
        self, network: ModuleType, now: datetime, volts: complex, _: complex, /
    ) -> list[bytes]:
        return [sentences.seal(each) for each in self._write(0.0, volts, 0)]


class Multiplexer:
    """Merges the instruments' sentences, and sends them no faster than the baud rate allows."""

    def __init__(self, scenario: Scenario, random: Random) -> None:
        kinds = (GpsReceiver, HeadingSensor, MastheadUnit, PaddleWheel, Inclinometer)
        fitted: list[Instrument[Any]] = [kind(scenario, Random(random.random())) for kind in kinds]
        fitted.append(EchoSounder(scenario, Random(f"{scenario.seed} depth")))
        fitted.append(Voltmeter(scenario, Random(f"{scenario.seed} battery")))
        self.compass = next(each for each in fitted if isinstance(each, HeadingSensor))
        self._instruments = [each for each in fitted if each.settings.hz]
        self._bytes_per_second = scenario.instruments.baud / BITS_PER_BYTE
        self._random, self._paced = random, scenario.instruments.format not in NETWORKS
        self._delayed: list[tuple[float, bytes]] = []
        self._buffer = b""

    def merge(self, t: float, burst: bytes) -> None:
        """Takes sentences from a device that is no instrument of the boat's, such as her AIS."""
        heapq.heappush(self._delayed, (t, burst))

    def step(self, t: float, dt: float, boat: Boat, faults: Collection[str]) -> bytes:
        for instrument in self._instruments:
            if burst := instrument.report(t, boat, faults):
                heapq.heappush(self._delayed, (t + instrument.settings.delay_s, burst))
        while self._delayed and self._delayed[0][0] <= t + dt / 2:
            burst = heapq.heappop(self._delayed)[1]
            if not self._paced or len(self._buffer) + len(burst) <= MULTIPLEXER_BYTES:
                self._buffer += self._garble(burst) if "line-noise" in faults else burst
        count = round(self._bytes_per_second * dt) if self._paced else len(self._buffer)
        sent, self._buffer = self._buffer[:count], self._buffer[count:]
        return sent

    def _garble(self, burst: bytes) -> bytes:
        if self._random.random() > GARBLED_SHARE:
            return burst
        at = self._random.randrange(len(burst))
        return burst[:at] + self._random.randbytes(self._random.randrange(3)) + burst[at + 1 :]
