"""The control stage, which turns a course into an order for the drive."""

import math

from autopilot.control.course_keeping import CourseKeeper
from autopilot.control.drive_order import rudder_order, steering_order
from autopilot.control.limiter import RudderLimiter
from autopilot.frame.demand import Rudder
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import Estimate
from autopilot.frame.tick import Controls
from autopilot.frame.turning import Turning
from policies.units import DEGREE

JOG_LASTS_S = 0.5
"""A jog lapses after this long unless it is repeated, so a lost link cannot leave it running."""
JOG_RATE = 10 * DEGREE
"""A jog moves the rudder no faster than this, per second."""


class Controller:
    """Steers whatever course it is given. Every rudder order leaves it through the limiter."""

    def __init__(self, response: float, max_rudder: float, max_rate: float) -> None:
        self._keeper, self._limiter = CourseKeeper(response), RudderLimiter(max_rudder, max_rate)
        self._jog_way, self._jog_until = 0, -math.inf

    @property
    def response(self) -> float:
        return self._keeper.law.response

    def set_response(self, response: float) -> None:
        self._keeper.law.response = response

    def jog(self, t: float, way: int) -> None:
        """Moves a free rudder toward the sign of `way`, or with 0 stops it."""
        self._jog_way, self._jog_until = way, t + JOG_LASTS_S if way else -math.inf

    def update(self, turning: Turning, estimate: Estimate, drive: DriveReport) -> Controls:
        course, limiter, steering, order = turning.course, self._limiter, None, None
        if course is Rudder.FREE and estimate.t < self._jog_until:
            step = self._jog_way * JOG_RATE * estimate.dt
            order = rudder_order(estimate, limiter.limit(estimate.dt, limiter.order + step))
        elif course is Rudder.FREE:
            limiter.follow(estimate.helm if drive.run else estimate.rudder or 0.0)
        elif course is Rudder.HELD:
            # It is held where it keeps the boat straightest, not where a turn happened to leave it.
            order = rudder_order(estimate, limiter.limit(estimate.dt, estimate.helm))
        else:
            steering = self._keeper.steer(course, turning, estimate, drive.rate)
            rudder = limiter.limit(estimate.dt, steering.rudder)
            order = steering_order(estimate, rudder, steering.error)
        return Controls(steering, order, self._keeper.expected_wander(drive.rate), self.response)
