"""Steers a course, and keeps the sails drawing while it does."""

import math

from autopilot.control.law import STERNWAY, STRAYING, Law
from autopilot.frame.advice import Turn
from autopilot.frame.demand import Bearing, WindCourse
from autopilot.frame.estimate import Breeze, Estimate, angle_on
from autopilot.frame.tick import Steering
from autopilot.frame.turning import Phase, Turning
from autopilot.messages import TICK_S
from policies.interface import Tack
from policies.units import DEGREE, blend, clamp, wrap

MOST_RUDDER = 20 * DEGREE
"""The rudder goes no further than this beyond the weather helm, since more is a brake."""
MOST_RUDDER_IN = {Turn.TACK: 25 * DEGREE, Turn.GYBE: 15 * DEGREE}
"""These take its place in a manoeuvre. More in a gybe would give the crew no time."""
FOOTING = 15 * DEGREE
"""A slow boat bears away by up to this much, to gather way."""
FOOT_BELOW = 0.9
"""She starts to at this share of her close-hauled speed."""
FOOT_FULLY_BELOW = 0.4
LUFF = 5 * DEGREE
"""A passing shift may take the course this far into the no-go zone."""
SAG = 3 * DEGREE
"""It may also take it this far beyond the deepest safe angle."""
BLIND_TURN_S = 2.0
"""A turning boat sees a shift late, so she nears a beat or a run with this much turn in hand."""
IN_DANGER = 6 * DEGREE
"""A boat that is this far beyond the deepest safe angle is steered back as firmly as in a turn."""
BOLDNESS = 2.0
"""An overshoot then matters less than a gybe, so the drive counts as this many times as fast."""
BROAD = 120 * DEGREE
"""A boat that overshoots a wind angle deeper than this may gybe."""
WARY = 0.5
"""While she bears away to one, the drive is counted on for at most this share of its speed."""
DOUBTED_SDS = 3.0
"""A drive with no sensor is then taken to be slower by this many standard deviations."""
FAST_SHIFT = 18 * DEGREE
"""A shift may outrun the boat if this much more of it is expected."""
OVERTAKEN = 200 * DEGREE
"""It probably will if that would take the wind to this angle, which is past the stern."""
TAKEN_OFF_IN_S = 1.5
"""The rudder then goes no further than the drive can undo in this long, or she would gybe back."""
LEAST_ESCAPE = 7 * DEGREE
"""Even the slowest drive is given this much rudder."""
IRONS_ANGLE = 30 * DEGREE
OTHER_RUDDER_AFTER_S = 25.0
"""Few instruments can tell slow sternway from headway. If one way does not work, try the other."""
IRONS_RUDDER = 30 * DEGREE
LYING_TO = 2.2
"""A luff has taken the way off once the boat makes under this many times her steerage speed."""
LYING_ANGLE = 11 * DEGREE
"""She is then held this near the wind. Any nearer, and she may fall off on the other tack."""
LYING_GAIN = 6.0
"""The rudder does little at that speed, so it is put over by this many times the error."""
ON_COURSE = 3 * DEGREE
"""An error counts as wander from when it has first been this small."""
NEW_COURSE = 30 * DEGREE
"""An error of this size is a turn to a new course."""
WANDER_S = 45.0
MEETING_RUDDER = 12 * DEGREE
"""It takes about this much rudder to meet a boat that a sea or a gust has thrown off her course."""
PROMPT_S = 2.4
"""A drive that gives that much within this time costs no room."""
THROWN = 4 * DEGREE
"""For each second beyond it, the boat is taken to stray this much further."""


class CourseKeeper:
    """Finds the heading error for a course, and how firmly the steering law is to remove it."""

    def __init__(self, response: float) -> None:
        self.law = Law(response)
        self._irons_since = math.inf
        self._on_course, self._variance = False, 0.0

    def expected_wander(self, rate: float) -> float:
        """A slow drive holds a course well until the first hard knock, so it is given more room."""
        late = max(MEETING_RUDDER / rate - PROMPT_S, 0.0) if rate else 0.0
        return math.hypot(math.sqrt(self._variance), THROWN * late)

    def steer(
        self,
        course: Bearing | WindCourse,
        turning: Turning,
        estimate: Estimate,
        rate: float,
        gybe_waits: bool = False,
    ) -> Steering:
        """`rate` is how fast the drive moves the rudder. A gybe that waits is held on a run."""
        if isinstance(course, Bearing):
            error = wrap(course.heading - estimate.heading)
            return Steering(course.heading, error, self._hold(error, turning, estimate, rate))

        wind_angle = wrap((estimate.wind or course.breeze).direction - estimate.heading)
        tack, manoeuvre = estimate.tack, turning.manoeuvre
        most, firmly = None, True
        if (
            course.luffing
            and not manoeuvre
            and estimate.likely_speed < LYING_TO * estimate.hull.steerage
        ):
            self._irons_since = math.inf
            return _lie_to(estimate, angle_on(tack, wind_angle))
        if gybe_waits:
            error = tack * (angle_on(tack, wind_angle) - course.breeze.deepest)
            most = MOST_RUDDER_IN[Turn.GYBE]
        elif manoeuvre and manoeuvre.phase is Phase.TURNING:
            wanted = _wanted_angle(estimate, course, manoeuvre.onto, running_up=False)
            error = manoeuvre.onto * (manoeuvre.angle(tack, wind_angle) - wanted)
            most = MOST_RUDDER_IN[manoeuvre.turn]
        elif course.luffing:
            error = tack * (angle_on(tack, wind_angle) - course.angles.angle(tack))
            most = IRONS_RUDDER
        else:
            running_up = manoeuvre is not None and manoeuvre.phase is Phase.BUILDING_SPEED
            wanted = _wanted_angle(estimate, course, tack, running_up)
            error, firmly = _safe_turn(estimate, course.breeze, angle_on(tack, wind_angle), wanted)
            if firmly and _may_be_overtaken(estimate, wind_angle):
                most = clamp(rate * TAKEN_OFF_IN_S, LEAST_ESCAPE, MOST_RUDDER)
            rate *= BOLDNESS if firmly else _trust_in_drive(estimate, error, wanted)
            firmly |= estimate.hull.is_light and abs(error) > STRAYING
        self._note_wander(error, counts=not (manoeuvre or turning.zigzag or course.luffing))

        if in_irons := self._is_in_irons(estimate, wind_angle):
            backed = (estimate.t - self._irons_since) // OTHER_RUDDER_AFTER_S % 2
            rudder = self.law.rudder(-error if backed else error, estimate, rate, IRONS_RUDDER)
        elif most:
            rudder = self.law.rudder(error, estimate, rate, most, firmly)
        else:
            rudder = self._hold(error, turning, estimate, rate, firmly)
        return Steering((estimate.heading + error) % math.tau, error, rudder, in_irons)

    def _hold(
        self, error: float, turning: Turning, estimate: Estimate, rate: float, firmly: bool = False
    ) -> float:
        if turning.zigzag is not None:
            error, firmly = error + turning.zigzag, True
        return self.law.rudder(error, estimate, rate, MOST_RUDDER, firmly)

    def _note_wander(self, error: float, counts: bool) -> None:
        self._on_course = abs(error) < (NEW_COURSE if self._on_course else ON_COURSE)
        if self._on_course and counts:
            self._variance += (error**2 - self._variance) * blend(TICK_S, WANDER_S)

    def _is_in_irons(self, estimate: Estimate, wind_angle: float) -> bool:
        stopped = estimate.speed is not None and estimate.speed < estimate.hull.steerage / 2
        if stopped and abs(wind_angle) < IRONS_ANGLE:
            self._irons_since = min(self._irons_since, estimate.t)
            return True
        self._irons_since = math.inf
        return False


def _trust_in_drive(estimate: Estimate, error: float, wanted: float) -> float:
    """Gives the share of its believed speed that the drive is counted on for.

    A boat that bears away to a run loses her weather helm on the way, and her drive may be slower
    than is yet known. Either would carry her on into a gybe.
    """
    if estimate.tack * error >= -STRAYING or wanted <= BROAD:
        return 1.0
    doubt = estimate.reckoning.answer_sd if estimate.reckoning else 0.0
    return min(WARY, math.exp(-DOUBTED_SDS * doubt))


def _may_be_overtaken(estimate: Estimate, wind_angle: float) -> bool:
    """Says whether a shift is so near the stern, and so fast, that the boom may go over unseen."""
    angle = angle_on(estimate.tack, wind_angle + estimate.wind_lead + estimate.coming_shift)
    return estimate.tack * estimate.coming_shift > FAST_SHIFT and angle > OVERTAKEN


def _lie_to(estimate: Estimate, angle: float) -> Steering:
    """Holds a boat that has been luffed nearly head to wind, with headway or with sternway."""
    error = estimate.tack * (angle - LYING_ANGLE)
    rudder = LYING_GAIN * (error - estimate.yaw_rate * BLIND_TURN_S)
    rudder *= -1 if estimate.likely_speed < -STERNWAY else 1
    course = (estimate.heading + error) % math.tau
    return Steering(course, error, clamp(rudder, -IRONS_RUDDER, IRONS_RUDDER))


def _wanted_angle(estimate: Estimate, course: WindCourse, tack: Tack, running_up: bool) -> float:
    """Gives the angle off the wind of this moment, and not off the breeze that set the course."""
    breeze, curve = course.breeze, course.breeze.curve
    angle = course.angles.angle(tack)
    if running_up:
        angle = clamp(angle, curve.beat + FOOTING, math.pi / 2)
    elif estimate.speed is not None and (target := curve.speed(curve.beat)):
        slowness = (FOOT_BELOW - estimate.speed / target) / (FOOT_BELOW - FOOT_FULLY_BELOW)
        if slowness > 0:
            angle = max(angle, curve.beat + FOOTING * min(slowness, 1.0))
    angle += tack * wrap((estimate.wind or breeze).direction - breeze.direction)
    return clamp(angle, curve.no_go - LUFF, breeze.deepest + SAG)


def _safe_turn(
    estimate: Estimate, breeze: Breeze, angle: float, wanted: float
) -> tuple[float, bool]:
    """Gives the turn to starboard toward a wind angle on this tack, and says if it is pressing.

    Where the wind is swinging toward the stern or the bow, the course gives way before it.
    """
    tack, nearest, deepest = estimate.tack, breeze.curve.no_go - LUFF, breeze.deepest + SAG
    if estimate.doubted_wind_angle is not None:
        doubted = angle_on(estimate.doubted_tack, estimate.doubted_wind_angle)
        turn = _heed_doubted_vane(estimate.doubted_tack, doubted, tack * (angle - wanted), breeze)
        wanted = angle - tack * turn
    swing, luffing = tack * estimate.coming_shift, tack * estimate.yaw_rate * BLIND_TURN_S
    safe = clamp(wanted, nearest - swing, deepest - swing)
    pressing = (safe - wanted) * (safe - angle) > 0 or angle + swing > deepest + IN_DANGER
    safe = clamp(safe, nearest + max(luffing, 0), deepest + min(luffing, 0))
    return tack * (angle - safe), pressing


def _heed_doubted_vane(tack: Tack, angle: float, turn: float, breeze: Breeze) -> float:
    """Gives the turn to starboard that is safe if a vane which has jumped is right after all.

    She is kept off its dead run. Its no-go zone only cuts short a large turn, since a wind that is
    really ahead soon proves itself by stopping her.
    """
    nearest = breeze.curve.no_go if abs(turn) > NEW_COURSE else -math.inf
    return tack * (angle - clamp(angle - tack * turn, nearest, breeze.deepest))
