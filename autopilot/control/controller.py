"""The control stage, which turns a course into an order for the drive."""

import math

from autopilot.config.sheet import SheetSettings
from autopilot.control.course_keeping import CourseKeeper
from autopilot.control.drive_order import rudder_order, steering_order
from autopilot.control.limiter import RudderLimiter
from autopilot.control.trimming import Trimmer
from autopilot.frame.demand import Rudder
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import Status
from autopilot.frame.tick import Controls
from autopilot.frame.turning import Turning
from autopilot.messages import RefusedError
from policies.units import DEGREE

JOG_LASTS_S = 0.5
"""A jog lapses after this long unless it is repeated, so a lost link cannot leave it running."""
JOG_RATE = 10 * DEGREE
"""A jog moves the rudder no faster than this, per second."""
SERVO_STAYS_S = 10.0
"""A limp servo is taken to be where it was jogged to for this long."""
_STANDING_BY = Status()


class Controller:
    """Steers whatever course it is given. Every rudder order leaves it through the limiter."""

    def __init__(
        self,
        response: float,
        max_rudder: float,
        max_rate: float,
        sheet: SheetSettings | None = None,
    ) -> None:
        self._trimmer, self._max_rudder = Trimmer(sheet) if sheet else None, max_rudder
        self._keeper, self._limiter = CourseKeeper(response), RudderLimiter(max_rudder, max_rate)
        self._jog_way, self._jog_until = 0, -math.inf
        self._jog_barred_until, self._jog_has_angle = -math.inf, False

    @property
    def response(self) -> float:
        return self._keeper.law.response

    def set_response(self, response: float) -> None:
        self._keeper.law.response = response

    def jog(self, t: float, way: int) -> None:
        """Moves a free rudder toward the sign of `way`, or with 0 stops it. Raises RefusedError."""
        if way and t < self._jog_barred_until:
            self._jog_barred_until = t + JOG_LASTS_S
            raise RefusedError("Standby has stopped the jog. Let go, and press again.")
        self._jog_way, self._jog_until = way, t + JOG_LASTS_S if way else min(self._jog_until, t)

    def bar_jog(self, t: float) -> None:
        """Stops any jog, and refuses its repeats, since its button may have stuck."""
        if t < self._jog_until:
            self._jog_until, self._jog_barred_until = t, t + JOG_LASTS_S

    def update(
        self,
        turning: Turning,
        estimate: Estimate,
        drive: DriveReport,
        status: Status = _STANDING_BY,
    ) -> Controls:
        course, limiter, steering, order = turning.course, self._limiter, None, None
        if course is Rudder.FREE and estimate.t < self._jog_until:
            order = rudder_order(estimate, self._jogged(estimate, drive))
        elif course is Rudder.FREE:
            self._jog_has_angle = False
            if not (drive.ordered and estimate.t < self._jog_until + SERVO_STAYS_S):
                limiter.follow(estimate.helm if drive.run else estimate.rudder or 0.0)
        elif course is Rudder.MANUAL:
            wanted = self._max_rudder * (status.sticks.rudder if status.sticks else 0.0)
            order = rudder_order(estimate, limiter.limit(estimate.dt, wanted))
        elif course is Rudder.HELD:
            # It is held where it keeps the boat straightest, not where a turn happened to leave it.
            order = rudder_order(estimate, limiter.limit(estimate.dt, estimate.helm))
        else:
            waits = self._trimmer is not None and self._trimmer.holds_gybe(turning, estimate)
            steering = self._keeper.steer(course, turning, estimate, drive.rate, waits)
            rudder = limiter.limit(estimate.dt, steering.rudder)
            order = steering_order(estimate, rudder, steering.error)
        trim = (
            trimmer.update(turning, steering, estimate, status)
            if (trimmer := self._trimmer)
            else None
        )
        wander = self._keeper.expected_wander(drive.rate)
        return Controls(steering, order, wander, self.response, trim)

    def _jogged(self, estimate: Estimate, drive: DriveReport) -> float | None:
        """A rudder with no sensor has no angle to start from until the clutch has been in."""
        if drive.run and not self._jog_has_angle:
            if estimate.reckoning is None:
                return None
            self._jog_has_angle = True
            self._limiter.follow(estimate.reckoning.angle)
        step = self._jog_way * JOG_RATE * estimate.dt
        return self._limiter.limit(estimate.dt, self._limiter.order + step)
