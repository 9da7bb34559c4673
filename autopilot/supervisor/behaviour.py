"""Names what is wrong with the way that the boat is sailing at this moment."""

import math
from collections.abc import Iterator

from autopilot.config.boat import Boat
from autopilot.config.marks import Mark
from autopilot.frame.advice import Turn
from autopilot.frame.codes import Code
from autopilot.frame.demand import Rudder, WindCourse
from autopilot.frame.estimate import CALM, Estimate, angle_on
from autopilot.frame.hull import Hull
from autopilot.frame.modes import ModeSpec
from autopilot.frame.tick import Frame, Steering
from autopilot.frame.turning import Manoeuvre
from autopilot.messages import TICK_S
from autopilot.supervisor.faults import BY_CODE
from autopilot.supervisor.hand_back import HandBackCheck
from autopilot.supervisor.unexplained_turn import UnexplainedTurnCheck
from autopilot.supervisor.yawing import YawingCheck
from policies.interface import Tack
from policies.units import DEGREE, KNOT, wrap

DRIVING_WIND = 6 * KNOT
"""A boat that loses steerage way in more wind than this is not just becalmed."""
DRIVING_ANGLE = 60 * DEGREE
"""One that loses it further than this off the wind is not just pinching, or out of a slow tack."""
NEARLY_ABACK = 30 * DEGREE
NEARLY_BY_THE_LEE = 168 * DEGREE
BRINK_OF_TACK = 5 * DEGREE
BRINK_OF_GYBE = 174 * DEGREE
"""A pilot that follows the wind has been outrun by it here, and the vane is behind the truth."""
VANE_BEHIND = 1.5
"""A wind that is swinging has gone this many times as far beyond the estimate as the vane says."""
TURNING = 1.5 * DEGREE
"""A boat that turns toward her course by this much a second is on her way there."""
LONGEST_TURN = 270 * DEGREE
"""A boat that needs a longer turn than this to reach her course is circling."""
LEAST_TURN = 20 * DEGREE
"""Sails that go over before a manoeuvre has turned the boat this far were put over by a shift."""
LEAST_GYBE = 4 * DEGREE
"""In a steady wind a gybe may take only this much, since it may start from by the lee."""
HELD_HIGH = 5 * DEGREE
"""A wider margin on a run is worth a word only once it has raised the course by this much."""
FAR_ABOVE = 24 * DEGREE
"""The word is given when the boat is this far above the wind angle that the crew last knew of."""

_OF_SAILS = frozenset(
    {Code.STRONG_WIND, Code.SAILS_OVER, Code.NEARLY_ABACK, Code.NEARLY_BY_THE_LEE}
)
"""These mean nothing under motor."""
_WRONG_WAY = {Turn.TACK: Code.NEARLY_BY_THE_LEE, Turn.GYBE: Code.NEARLY_ABACK}
"""A manoeuvre is meant to bring the wind to one end of the boat. These warn of the other."""


class BehaviourCheck:
    """Compares what the boat does with what she was last steered to do."""

    def __init__(self, boat: Boat) -> None:
        self._limits, self._steerage = boat.settings.alarms, Hull(boat.settings.length_m).steerage
        self._tack: Tack | None = None
        self._has_sailed = False
        """The boat has made way on this course, so she was not left in irons by somebody else."""
        self._came_round = False
        """The pilot has put her on this tack, and answers for her sails however slow she is."""
        self._hand_back = HandBackCheck()
        self._yawing, self.turns = YawingCheck(), UnexplainedTurnCheck()
        self._bound_for: Mark | None = None
        self._unwarned_at = 0.0
        self._warned_until = -math.inf
        """A warning of the wind's angle is on the display until then."""
        self._turned = 0.0
        """The boat has turned this far since she last turned the other way."""
        self._engaged = False
        self._unproven = False
        """The wind is taken on trust, and the crew has not had the helm back since."""
        self._known_above = 0.0
        """The crew has been told that the course is this far above the one that they set."""

    def update(self, wanted: ModeSpec, estimate: Estimate, last: Frame) -> list[Code]:
        codes = self._codes(wanted, estimate, last)
        if last.status.motoring and not wanted.under_sail:
            self._has_sailed = self._came_round = False
            return [code for code in codes if code not in _OF_SAILS]
        return codes

    def _codes(self, wanted: ModeSpec, estimate: Estimate, last: Frame) -> list[Code]:
        manoeuvre, wind = last.turning.manoeuvre, estimate.wind
        steering = None if manoeuvre else last.controls.steering
        went_over, self._tack = estimate.tack is not self._tack, estimate.tack
        codes = [Code.STRONG_WIND] if wind and wind.speed > self._limits.max_wind_kn * KNOT else []
        by_wind = isinstance(last.turning.course, WindCourse)
        self._yawing.update(estimate, steering if last.turning.zigzag is None else None, by_wind)
        if went_over or estimate.wind_leapt:
            self.turns.note_cause(estimate.t)
        if self._has_turned_unannounced(estimate, steering, last):
            codes.append(Code.YAWING)
        if estimate.wind_leapt and wanted.under_sail:
            codes.append(Code.WIND_LEAPT)
        if self._is_wind_unproven(wanted, estimate):
            codes.append(Code.WIND_UNPROVEN)
        if left := self._hand_back.update(estimate, last, went_over):
            codes.append(left)
        self._came_round = bool(manoeuvre or steering) and self._came_round
        if manoeuvre:
            self._came_round |= went_over
            codes += _in_manoeuvre(manoeuvre, estimate, went_over)
        if steering:
            course = last.turning.course
            lying_to = isinstance(course, WindCourse) and course.lying_to
            codes += self._on_course(wanted.under_sail, estimate, steering, went_over, lying_to)
            if isinstance(course, WindCourse):
                codes += self._heading_up(
                    estimate.t, course.held_above, -estimate.tack * steering.error
                )
            return codes
        self._turned, self._unwarned_at = 0.0, estimate.t
        # A boat whose rudder is held is still the pilot's, and nobody may be watching her sails.
        making_way = (estimate.speed or 0.0) > self._steerage
        held = last.turning.course is Rudder.HELD and not manoeuvre
        self._has_sailed = held and (self._has_sailed or making_way)
        if went_over and self._has_sailed:
            codes.append(Code.SAILS_OVER)
        # A boat that is handed back head to wind has nobody aboard to see which way she falls.
        self._has_sailed |= last.turning.course is Rudder.MANUAL
        return codes

    def _is_wind_unproven(self, wanted: ModeSpec, estimate: Estimate) -> bool:
        """A vane that has slipped to the mirror angle hides a gybe, so the warning has to stand."""
        taken_back, self._engaged = self._engaged and not wanted.engaged, wanted.engaged
        self._unproven = estimate.wind_on_trust or (self._unproven and not taken_back)
        return self._unproven and wanted.under_sail

    def _has_turned_unannounced(
        self, estimate: Estimate, steering: Steering | None, last: Frame
    ) -> bool:
        turning, before, self._bound_for = last.turning, self._bound_for, last.nav.route.mark
        if not last.status.in_force.engaged:
            return False
        by_wind = steering and isinstance(turning.course, WindCourse) and turning.zigzag is None
        announced = turning.course_change or last.vetted.symptoms or before != self._bound_for
        if announced or not by_wind:
            self.turns.note_cause(estimate.t)
        error = steering.error if steering else 0.0
        return self.turns.update(estimate, error, not last.status.in_force.chooses_course)

    def _on_course(
        self,
        under_sail: bool,
        estimate: Estimate,
        steering: Steering,
        went_over: bool,
        lying_to: bool,
    ) -> Iterator[Code]:
        turn = estimate.yaw_rate * estimate.dt
        self._turned = self._turned + turn if self._turned * turn > 0 else turn
        making_way = (estimate.speed or 0.0) > self._steerage
        self._has_sailed |= making_way
        answerable = self._has_sailed or self._came_round
        warning = _wind_warning(under_sail, estimate, answerable)
        self._note_warning(estimate.t, warning)
        if warning:
            yield warning
        if self._yawing.yawing:
            yield Code.YAWING
        if went_over and answerable and (under_sail or self._is_unwarned(estimate)):
            yield Code.SAILS_OVER
        if steering.in_irons:
            yield Code.IN_IRONS
        elif abs(steering.error) > self._limits.off_course_deg * DEGREE and not (
            making_way and self._is_coming_round(estimate, steering.error)
        ):
            yield Code.OFF_COURSE
        if under_sail and self._has_sailed and not (making_way or lying_to) and _drives(estimate):
            yield Code.STOPPED

    def _heading_up(self, t: float, held_above: float, above_course: float) -> list[Code]:
        """The margin widens too slowly to be seen as a turn, and yet it can add up to one."""
        self._known_above = min(self._known_above, held_above)
        untold = held_above - self._known_above
        if untold < HELD_HIGH or untold + above_course < FAR_ABOVE:
            return []
        self._known_above = held_above
        self.turns.note_cause(t)
        return [Code.SAILING_HIGH]

    def _is_coming_round(self, estimate: Estimate, error: float) -> bool:
        toward = estimate.yaw_rate * math.copysign(1, error)
        return toward > TURNING and abs(self._turned + error) < LONGEST_TURN

    def _note_warning(self, t: float, warning: Code | None) -> None:
        if warning is None:
            self._unwarned_at = t
        elif t - self._unwarned_at > BY_CODE[warning].after + TICK_S:
            self._warned_until = t + BY_CODE[warning].clears

    def _is_unwarned(self, estimate: Estimate) -> bool:
        """Says whether the wind or the boat has swung too fast for a warning to come first."""
        blowing = estimate.wind is not None and estimate.wind.speed > CALM
        return bool(estimate.wind_lead) or (blowing and estimate.t > self._warned_until)


def _in_manoeuvre(manoeuvre: Manoeuvre, estimate: Estimate, went_over: bool) -> Iterator[Code]:
    if went_over and not _was_meant(manoeuvre, estimate):
        yield Code.SAILS_OVER
    if _wind_warning(True, estimate, True) == _WRONG_WAY[manoeuvre.turn]:
        yield _WRONG_WAY[manoeuvre.turn]


def _was_meant(manoeuvre: Manoeuvre, estimate: Estimate) -> bool:
    """Says whether sails that have just gone over did so the way that a manoeuvre meant."""
    if estimate.wind_angle is None:
        return True
    crossed = Turn.TACK if abs(estimate.wind_angle) < math.pi / 2 else Turn.GYBE
    first, heading = manoeuvre.first_heading, estimate.heading - estimate.north_offset
    least = LEAST_TURN if crossed is Turn.TACK or estimate.wind_lead else LEAST_GYBE
    turned = first is not None and abs(wrap(heading - first)) >= least
    return turned and estimate.tack is manoeuvre.onto and crossed is manoeuvre.turn


def _drives(estimate: Estimate) -> bool:
    """Says whether the wind that is measured would keep any boat under way."""
    wind, angle = estimate.wind, abs(estimate.wind_angle or 0.0)
    return wind is not None and wind.speed > DRIVING_WIND and angle > DRIVING_ANGLE


def _wind_warning(under_sail: bool, estimate: Estimate, answerable: bool) -> Code | None:
    """A course that does not follow the wind is warned of early, and any other at the brink."""
    angle = estimate.doubted_wind_angle
    if estimate.wind and estimate.wind.speed > CALM:
        angle = wrap(estimate.wind.direction - estimate.heading)
        if under_sail:
            # A header is warned of before the filter is sure of it, as a beat has room to spare.
            headed = angle_on(estimate.tack, angle + estimate.coming_shift)
            angle = angle_on(estimate.tack, angle + VANE_BEHIND * estimate.wind_lead)
            if min(angle, headed) < BRINK_OF_TACK:
                return Code.NEARLY_ABACK if answerable else None
            return Code.NEARLY_BY_THE_LEE if angle > BRINK_OF_GYBE else None
    if angle is None or NEARLY_ABACK <= abs(angle) <= NEARLY_BY_THE_LEE:
        return None
    return Code.NEARLY_ABACK if abs(angle) < NEARLY_ABACK else Code.NEARLY_BY_THE_LEE
