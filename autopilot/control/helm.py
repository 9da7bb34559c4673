"""Steers a course, keeps the sails drawing while it does, and carries out manoeuvres."""

import math
from dataclasses import dataclass

from autopilot.control.law import Law
from autopilot.frame.advice import Turn
from autopilot.frame.estimate import Estimate
from autopilot.guidance.setpoint import CompassCourse, WindCourse
from autopilot.manoeuvres.progress import Manoeuvre, Phase, angle_on
from autopilot.manoeuvres.zigzag import Zigzag
from autopilot.messages import TICK_S
from policies.interface import Tack
from policies.units import DEGREE, blend, clamp, wrap

MOST_RUDDER = 20 * DEGREE
MOST_RUDDER_IN = {Turn.TACK: 25 * DEGREE, Turn.GYBE: 15 * DEGREE}
"""Beyond the helm. More is a brake, and in a gybe gives the crew no time."""
FOOTING = 15 * DEGREE
FOOT_BELOW, FOOT_FULLY_BELOW = 0.9, 0.4
"""Shares of the close-hauled speed at which the boat starts to bear away, and has done so."""
LUFF, SAG = 5 * DEGREE, 3 * DEGREE
"""How far a passing shift may take the course beyond the safe angles."""
BLIND_TURN_S = 2.0
"""A turning boat sees a shift late, so she nears a beat or a run with this much turn in hand."""
IN_DANGER = 6 * DEGREE
"""A boat that is this far beyond the deepest safe angle is steered back as firmly as in a turn."""
IRONS_ANGLE = 30 * DEGREE
OTHER_RUDDER_AFTER_S = 25.0
"""Few instruments can tell slow sternway from headway. If one way does not work, try the other."""
IRONS_RUDDER = 30 * DEGREE
ON_COURSE, NEW_COURSE = 3 * DEGREE, 30 * DEGREE
"""An error counts as wander from when it is within the first until it is beyond the second."""
WANDER_S = 45.0
MEETING_RUDDER = 12 * DEGREE
"""It takes about this much rudder to meet a boat that a sea or a gust has thrown off her course."""
PROMPT_S = 2.4
"""A drive that gives that much within this time costs no room."""
THROWN = 4 * DEGREE
"""For each second beyond it, the boat is taken to stray this much further."""


@dataclass(frozen=True, slots=True)
class Steering:
    course: float
    """The heading that is wanted."""
    error: float
    """The turn to starboard that leads there, which may be the long way round."""
    rudder: float
    in_irons: bool = False
    zigzagging: bool = False
    """The boat is being swung to either side of `course` on purpose."""


class Helm:
    def __init__(self, response: float) -> None:
        self.manoeuvre: Manoeuvre | None = None
        self.zigzag: Zigzag | None = None
        self.law = Law(response)
        self._irons_since = math.inf
        self._on_course, self._variance = False, 0.0

    @property
    def wander(self) -> float:
        """How far the boat strays from its course, as a root mean square."""
        return math.sqrt(self._variance)

    def expected_wander(self, rate: float) -> float:
        """A slow drive holds a course well until the first hard knock, so it is given more room."""
        late = max(MEETING_RUDDER / rate - PROMPT_S, 0.0) if rate else 0.0
        return math.hypot(self.wander, THROWN * late)

    def steer(
        self, estimate: Estimate, course: CompassCourse | WindCourse, rate: float
    ) -> Steering:
        """`rate` is how fast the drive moves the rudder."""
        if isinstance(course, CompassCourse):
            error = wrap(course.heading - estimate.heading)
            rudder = self._hold(error, estimate, rate)
            return Steering(course.heading, error, rudder, zigzagging=self.zigzag is not None)

        wind = estimate.wind.direction if estimate.wind else course.breeze.direction
        wind_angle = wrap(wind - estimate.heading)
        tack, turn, manoeuvre = estimate.tack, None, self.manoeuvre
        if manoeuvre:
            manoeuvre.advance(estimate, wind_angle, course.breeze, rate)
        in_irons = self._in_irons(estimate, wind_angle)
        if manoeuvre and manoeuvre.phase is Phase.TURNING:
            tack, turn, angle = manoeuvre.onto, manoeuvre.turn, manoeuvre.angle(wind_angle)
        else:
            angle = angle_on(tack, wind_angle)
        # Where the wind is swinging toward the stern or the bow, the helm gives way before it.
        swing = 0.0 if turn else tack * estimate.coming_shift
        wanted = self._wanted_angle(estimate, course, tack, wind)
        curve, deepest = course.breeze.curve, course.breeze.deepest
        if not turn:
            wanted = angle - tack * _heed_doubted_vane(estimate, tack * (angle - wanted), course)
        luffing = tack * estimate.yaw_rate * BLIND_TURN_S
        safe = clamp(wanted, curve.no_go - LUFF - swing, deepest + SAG - swing)
        pressed = (safe - wanted) * (safe - angle) > 0 or angle + swing > deepest + SAG + IN_DANGER
        if not turn:
            safe = clamp(
                safe, curve.no_go - LUFF + max(luffing, 0), deepest + SAG + min(luffing, 0)
            )
        error = tack * (angle - safe)

        self._note_wander(error)

        if in_irons:
            backed = (estimate.t - self._irons_since) // OTHER_RUDDER_AFTER_S % 2
            rudder = self.law.rudder(-error if backed else error, estimate, rate, IRONS_RUDDER)
        elif turn:
            rudder = self.law.rudder(error, estimate, rate, MOST_RUDDER_IN[turn], firmly=True)
        else:
            rudder = self._hold(error, estimate, rate, pressed)
        heading = (estimate.heading + error) % math.tau
        return Steering(heading, error, rudder, in_irons, self.zigzag is not None)

    def _hold(self, error: float, estimate: Estimate, rate: float, firmly: bool = False) -> float:
        if zigzag := self.zigzag:
            error += zigzag.offset
            zigzag.advance(estimate.t, error)
        return self.law.rudder(error, estimate, rate, MOST_RUDDER, firmly or zigzag is not None)

    def _wanted_angle(
        self, estimate: Estimate, course: WindCourse, tack: Tack, wind: float
    ) -> float:
        """Off the wind of this moment, and not off the breeze that the course is set by."""
        breeze, curve = course.breeze, course.breeze.curve
        angle = course.angle(tack)
        if self.manoeuvre and self.manoeuvre.phase is Phase.BUILDING_SPEED:
            angle = clamp(angle, curve.beat + FOOTING, math.pi / 2)
        elif estimate.speed is not None and (target := curve.speed(curve.beat)):
            slowness = (FOOT_BELOW - estimate.speed / target) / (FOOT_BELOW - FOOT_FULLY_BELOW)
            if slowness > 0:
                angle = max(angle, curve.beat + FOOTING * min(slowness, 1.0))
        angle += tack * wrap(wind - breeze.direction)
        return clamp(angle, curve.no_go - LUFF, breeze.deepest + SAG)

    def _note_wander(self, error: float) -> None:
        self._on_course = abs(error) < (NEW_COURSE if self._on_course else ON_COURSE)
        if self._on_course and not (self.manoeuvre or self.zigzag):
            self._variance += (error**2 - self._variance) * blend(TICK_S, WANDER_S)

    def _in_irons(self, estimate: Estimate, wind_angle: float) -> bool:
        stopped = estimate.speed is not None and estimate.speed < estimate.hull.steerage / 2
        if stopped and abs(wind_angle) < IRONS_ANGLE:
            self._irons_since = min(self._irons_since, estimate.t)
            return True
        self._irons_since = math.inf
        return False


def _heed_doubted_vane(estimate: Estimate, turn: float, course: WindCourse) -> float:
    """Gives the turn to starboard that is safe if a vane which has jumped is right after all.

    She is kept off its dead run. Its no-go zone only cuts short a large turn, since a wind that is
    really ahead soon proves itself by stopping her.
    """
    if estimate.doubted_wind_angle is None:
        return turn
    tack, breeze = estimate.doubted_tack, course.breeze
    angle = angle_on(tack, estimate.doubted_wind_angle)
    nearest = breeze.curve.no_go if abs(turn) > NEW_COURSE else -math.inf
    return tack * (angle - clamp(angle - tack * turn, nearest, breeze.deepest))
