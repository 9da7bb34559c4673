"""Rudders that the simulator hears of over NMEA 0183."""

import cmath
import math
from collections.abc import Collection
from contextlib import suppress

from hil.boat import Boat
from hil.drives.interface import Emulator
from hil.hand import Hand
from hil.scenario import Scenario
from hil.sentences import Reader
from policies.units import DEGREE, KNOT, blend, clamp, wrap

COURSE_LAPSES_S = 3.0
FIRST_MOVEMENT = 1 * DEGREE

FIX_EVERY_S = 1.0
"""An ordinary GPS gives a fix this often.

The figures below are those of pypilot 0.70, with its loop at 20 Hz.
"""
OFFSET_S = 10.0
"""The offset's time constant is this, over the logarithm of one more than the mean knots."""
MEAN_SPEED_S = 25.0
"""The mean speed is taken with this time constant."""
LEAST_KNOTS = 1.0
"""While the boat is slower than this over the ground, the offset does not change."""
LEAST_GAP_S = 0.5
"""A sentence that comes sooner than this after the last is dropped."""
CROSS_TRACK_GAIN = 300.0
"""The course changes by this many degrees for each nautical mile off the track."""
MOST_CROSS_TRACK_NM = 0.15
"""A larger distance off the track counts as this."""
MOST_ERROR = 30 * DEGREE
"""A larger error of course counts as this."""


class HeadingPilot(Emulator):
    """Another maker's pilot in track mode. When the sentences stop, its own crew takes over."""

    def __init__(self, scenario: Scenario) -> None:
        self._rate = scenario.drive.rate_deg_s * DEGREE
        magnetic = scenario.drive.reference == "magnetic"
        self._reference = "M" if magnetic else "T"
        self._variation = scenario.start.variation_deg * DEGREE if magnetic else 0.0
        # It steers by the same compass that the instruments report.
        self._offset = scenario.instruments.compass.error_deg * DEGREE
        """What this pilot takes the boat's course to be, less the true heading."""
        self._reader, self._hand = Reader(), Hand(scenario.boat)
        self._course, self._age = 0.0, COURSE_LAPSES_S

    def step(self, dt: float, received: bytes, boat: Boat, faults: Collection[str]) -> bytes:
        self._age += dt
        for kind, *fields in self._reader.feed(b"" if "drive-silent" in faults else received):
            with suppress(ValueError):
                if (degrees := self._bearing(kind, fields)) is not None:
                    self._course, self._age = degrees * DEGREE + self._variation, 0.0
        self.holding = self._age < COURSE_LAPSES_S
        if self.holding:
            wanted = self._hand.rudder(dt, self._turn(boat), boat, self._rate)
            self.move_toward(wanted, self._rate * dt)
        return b""

    def _bearing(self, kind: str, fields: list[str]) -> float | None:
        bearings = {"APB": fields[12:14], "HSC": fields[:4]}.get(kind, [])
        degrees = dict(zip(bearings[1::2], bearings[::2], strict=False)).get(self._reference)
        return None if degrees is None else float(degrees)

    def _turn(self, boat: Boat) -> float:
        return wrap(self._course - self._offset - boat.heading)


class TrackPilot(HeadingPilot):
    """Steers APB as a course over the ground, as pypilot does in its nav mode.

    Its course is its compass plus an offset, which follows the GPS course whether or not it is
    engaged, and the more quickly the faster the boat goes. At 6 knots that takes 5 s.
    """

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self._track = self._knots = 0.0
        self._mean_knots: float | None = None
        self._since_fix = FIX_EVERY_S

    def step(self, dt: float, received: bytes, boat: Boat, faults: Collection[str]) -> bytes:
        self._since_fix += dt
        if self._since_fix >= FIX_EVERY_S and boat.ground_velocity:
            speed, self._track = cmath.polar(boat.ground_velocity)
            self._knots, self._since_fix = speed / KNOT, 0.0
            if self._mean_knots is None:
                # It was running before the voyage began.
                self._mean_knots, self._offset = self._knots, wrap(self._track - boat.heading)
        if self._mean_knots is not None:
            self._mean_knots += (self._knots - self._mean_knots) * blend(dt, MEAN_SPEED_S)
            if self._knots > LEAST_KNOTS:
                share = blend(dt * math.log1p(self._mean_knots), OFFSET_S)
                self._offset += wrap(self._track - boat.heading - self._offset) * share
        return super().step(dt, received, boat, faults)

    def _bearing(self, kind: str, fields: list[str]) -> float | None:
        if kind != "APB" or self._age < LEAST_GAP_S:
            return None
        if (bearing := super()._bearing(kind, fields)) is None:
            return None
        pull = CROSS_TRACK_GAIN * min(float(fields[2]), MOST_CROSS_TRACK_NM)
        return bearing + (-pull if fields[3] == "L" else pull)

    def _turn(self, boat: Boat) -> float:
        return clamp(super()._turn(boat), -MOST_ERROR, MOST_ERROR)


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
