"""The last minutes of heading and rudder, cut into turns and straight runs."""

import math
from collections import deque
from typing import NamedTuple

from autopilot.frame.hull import Hull
from policies.units import DEGREE, blend, wrap

SAMPLE_S = 0.38
"""Samples are at least this far apart, for a 10 m boat."""
SAMPLES = 360
"""This many of the latest samples are kept."""
LONGEST_SILENCE_S = 3.0
TURNING = 8 * DEGREE
"""The boat is turning while its heading is this far from its mean over `TURNING_S`."""
TURNING_S = 3.0
NEW_COURSE = 25 * DEGREE
"""The boat is on a new course when its heading is this far from its mean over `COURSE_S`.

The seas come from another side after a turn like that.
"""
COURSE_S = 30.0
RUN_IN_S = 8.0
"""A turn's samples include this much of the straight run before it."""
RUN_OUT_S = 6.0
"""A turn's samples include this much of the straight run after it."""


class Sample(NamedTuple):
    t: float
    heading: float
    """The heading as it was measured, unwrapped so that it does not jump at north."""
    rudder: float
    """The mean rudder angle since the last sample, or NaN if it is not known."""
    speed: float
    side_force: float


class Wake:
    """Keeps recent samples of heading and rudder, and detects when turns begin and end."""

    def __init__(self, hull: Hull) -> None:
        self.turning = False
        self.turned_at = self.on_course_since = -math.inf
        self._time_scale = hull.time_scale
        self._samples: deque[Sample] = deque(maxlen=SAMPLES)
        self._behind = self._off_course = self._heading = 0.0
        self._turn_began_at: float | None = None
        self._rudder = self._elapsed = self._speed = self._side_force = 0.0

    def sail(
        self, t: float, dt: float, heading: float, rudder: float | None, speed: float, push: float
    ) -> None:
        """Advances by one tick. `heading` is without the waves' part."""
        turn, self._heading = wrap(heading - self._heading), heading
        self._behind = (self._behind + turn) * (1 - blend(dt, TURNING_S))
        self._off_course = (self._off_course + turn) * (1 - blend(dt, COURSE_S))
        self.turning = abs(self._behind) > TURNING
        if self.turning:
            self.turned_at = t
            self._turn_began_at = t if self._turn_began_at is None else self._turn_began_at
        if abs(self._off_course) > NEW_COURSE or (self.turning and t - self.on_course_since < 1):
            self.on_course_since, self._off_course = t, 0.0
        self._rudder += (math.nan if rudder is None else rudder) * dt
        self._elapsed += dt
        self._speed, self._side_force = speed, push

    def restart_at(self, heading: float) -> None:
        """Starts again from a corrected heading, so that the step is not taken for a turn."""
        self._heading, self._turn_began_at = heading, None
        self._samples.clear()

    def note_compass(self, t: float, heading: float) -> None:
        samples = self._samples
        if samples and t - samples[-1].t > LONGEST_SILENCE_S:
            samples.clear()
        if not self._elapsed or (samples and t - samples[-1].t < SAMPLE_S * self._time_scale):
            return
        if samples:
            heading = samples[-1].heading + wrap(heading - samples[-1].heading)
        rudder = self._rudder / self._elapsed
        samples.append(Sample(t, heading, rudder, self._speed, self._side_force))
        self._rudder = self._elapsed = 0.0

    def since(self, t: float) -> list[Sample]:
        return [sample for sample in self._samples if sample.t > t]

    def finished_turn(self, t: float) -> list[Sample]:
        """Gives the samples of each turn once, when it is over."""
        began = self._turn_began_at
        if began is None or t - self.turned_at < RUN_OUT_S * self._time_scale:
            return []
        self._turn_began_at = None
        return self.since(began - RUN_IN_S * self._time_scale)
