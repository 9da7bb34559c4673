"""Rudders that the simulator hears of over NMEA 0183."""

from collections.abc import Collection
from contextlib import suppress

from hil.boat import Boat
from hil.drives.face import Emulator
from hil.hand import Hand
from hil.scenario import Scenario
from hil.sentences import Reader
from policies.units import DEGREE, wrap

COURSE_LAPSES_S = 3.0
FIRST_MOVEMENT = 1 * DEGREE


class HeadingPilot(Emulator):
    """Another maker's pilot in track mode. When the sentences stop, its own crew takes over."""

    def __init__(self, scenario: Scenario) -> None:
        self._rate = scenario.drive.rate_deg_s * DEGREE
        magnetic = scenario.drive.reference == "magnetic"
        self._reference = "M" if magnetic else "T"
        # It steers by the same compass that the instruments report.
        variation = scenario.start.variation_deg if magnetic else 0.0
        self._correction = variation - scenario.instruments.compass.error_deg
        self._reader, self._hand = Reader(), Hand(scenario.boat)
        self._course, self._age = 0.0, COURSE_LAPSES_S

    def step(self, dt: float, received: bytes, boat: Boat, faults: Collection[str]) -> bytes:
        self._age += dt
        for kind, *fields in self._reader.feed(b"" if "drive-silent" in faults else received):
            bearings = {"APB": fields[12:14], "HSC": fields[:4]}.get(kind, [])
            for degrees, reference in zip(bearings[::2], bearings[1::2], strict=False):
                if reference == self._reference:
                    with suppress(ValueError):
                        self._course, self._age = (float(degrees) + self._correction) * DEGREE, 0.0
        self.holding = self._age < COURSE_LAPSES_S
        if self.holding:
            wanted = self._hand.rudder(dt, wrap(self._course - boat.heading), boat, self._rate)
            self.move_toward(wanted, self._rate * dt)
        return b""


class MeasuredRudder(Emulator):
    """A real drive on the bench. The boat is steered by hand until that rudder first moves."""

    def __init__(self) -> None:
        self._reader = Reader()
        self._resting: float | None = None

    def step(self, dt: float, received: bytes, boat: Boat, faults: Collection[str]) -> bytes:
        for kind, *fields in self._reader.feed(received):
            if kind == "RSA" and fields[1:2] == ["A"]:
                with suppress(ValueError):
                    self._measure(float(fields[0]) * DEGREE)
        return b""

    def _measure(self, angle: float) -> None:
        self._resting = angle if self._resting is None else self._resting
        self.holding |= abs(angle - self._resting) > FIRST_MOVEMENT
        if self.holding:
            self.rudder = angle
