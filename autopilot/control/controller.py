"""The control stage, which turns a course into an order for the drive."""

from autopilot.control.course_keeping import CourseKeeper
from autopilot.control.drive_order import steering_order
from autopilot.control.limiter import RudderLimiter
from autopilot.frame.demand import Rudder
from autopilot.frame.drive import DriveOrder, DriveReport
from autopilot.frame.estimate import Estimate
from autopilot.frame.tick import Controls
from autopilot.frame.turning import Turning


class Controller:
    """Steers whatever course it is given. Every rudder order leaves it through the limiter."""

    def __init__(self, response: float, max_rudder: float, max_rate: float) -> None:
        self._keeper, self._limiter = CourseKeeper(response), RudderLimiter(max_rudder, max_rate)

    @property
    def response(self) -> float:
        return self._keeper.law.response

    def set_response(self, response: float) -> None:
        self._keeper.law.response = response

    def update(self, turning: Turning, estimate: Estimate, drive: DriveReport) -> Controls:
        course, limiter, steering, order = turning.course, self._limiter, None, None
        if course is Rudder.FREE:
            limiter.follow(estimate.rudder or 0.0)
        elif course is Rudder.HELD:
            # It is held where it keeps the boat straightest, not where a turn happened to leave it.
            order = DriveOrder(limiter.limit(estimate.dt, estimate.helm), None, estimate.variation)
        else:
            steering = self._keeper.steer(course, turning, estimate, drive.rate)
            rudder = limiter.limit(estimate.dt, steering.rudder)
            order = steering_order(estimate, rudder, steering.error)
        return Controls(steering, order, self._keeper.expected_wander(drive.rate), self.response)
