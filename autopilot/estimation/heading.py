"""Keeps one heading while its source changes between the compass, the GPS's course and the vane."""

import math
from typing import NamedTuple

from autopilot.estimation.breeze import BreezeWatch
from autopilot.estimation.calibration.learner import Learner
from autopilot.estimation.motion import MotionFilter
from autopilot.estimation.screening import Screen
from autopilot.estimation.variation import SAME
from autopilot.estimation.wake import Wake
from autopilot.estimation.watch import SILENT_AFTER_S
from autopilot.estimation.wind_intake import WindIntake
from autopilot.estimation.yaw import YawFilter
from autopilot.frame.estimate import HeadingSource
from policies.units import DEGREE, wrap

RESTART_BEYOND = 30 * DEGREE
"""A new source of heading that is further off than this replaces the estimate outright."""
COAST_S = 3.0
"""The heading is carried on the rudder alone for this long, between one source and the next."""


class Sighted(NamedTuple):
    """A measure of the heading."""

    source: HeadingSource
    heading: float
    sd: float
    age: float
    """It was true this many seconds ago."""


class HeadingKeeper:
    """Gives each heading to the yaw filter, and turns all that was measured from north with it."""

    def __init__(
        self,
        yaw: YawFilter,
        wake: Wake,
        motion: MotionFilter,
        intake: WindIntake,
        breeze: BreezeWatch,
        learner: Learner,
    ) -> None:
        self.source: HeadingSource | None = None
        self.north_offset = 0.0
        """This is the sum of every correction to north."""
        self._yaw, self._wake, self._motion = yaw, wake, motion
        self._intake, self._breeze, self._learner = intake, breeze, learner
        self._sighted_at = -math.inf

    @property
    def by_compass(self) -> bool:
        return self.source is HeadingSource.COMPASS

    @property
    def with_waves(self) -> float:
        """This is the heading of the moment, which the waves' yaw is part of."""
        return self._yaw.heading + self._yaw.wave_yaw

    def take(self, t: float, sighted: Sighted, wind_age: float) -> None:
        """`wind_age` is the time since the wind filter last had a reading."""
        source, heading, sd, age = sighted
        error = wrap(heading - self.with_waves)
        if self.source is None:
            self._restart_at(heading)
            # A wind that was measured off the lost heading shares its error. An older one does not.
            if source is not HeadingSource.WIND and wind_age < SILENT_AFTER_S:
                self._intake.filter.turn(error)
        elif source is self.source or abs(error) < RESTART_BEYOND:
            self._yaw.measure_heading(heading, sd, age)
        elif source is HeadingSource.WIND:
            self._restart_at(heading)
        else:
            self._reframe(error)
        self.source, self._sighted_at = source, t

    def drop_if_silent(self, t: float, screen: Screen) -> None:
        if (age := t - self._sighted_at) > COAST_S:
            watches = {HeadingSource.COMPASS: screen.compass, HeadingSource.WIND: screen.wind}
            if age > COAST_S + watches.get(self.source or HeadingSource.GPS, screen.gps).period:
                self.source = None

    def move_north(self, turn: float) -> None:
        """North is not where it seemed to be. The boat has not turned, nor the wind shifted."""
        (self._reframe if abs(turn) > SAME else self.nudge_north)(turn)

    def nudge_north(self, turn: float) -> None:
        """Moves north by a turn that is too small to be worth starting the filters again."""
        self._yaw.turn(turn)
        self._turn_the_wind(turn)

    def _reframe(self, turn: float) -> None:
        self._restart_at(self.with_waves + turn)
        if self._yaw.hull.is_light and self.by_compass:
            # She has no log, as a rule, and so would seem to have turned with no change of track.
            self._motion.forget_current()
        self._turn_the_wind(turn)

    def _turn_the_wind(self, turn: float) -> None:
        self._intake.correct_north(turn)
        self._breeze.reframe(turn)
        self.north_offset += turn

    def _restart_at(self, heading: float) -> None:
        self._yaw.restart_at(heading)
        self._wake.restart_at(self._yaw.heading)
        self._learner.instruments.interrupt()
