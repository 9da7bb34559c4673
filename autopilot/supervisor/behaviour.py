"""Names the symptoms that the instruments and the boat's behaviour show at this moment."""

import math
from collections.abc import Iterator
from functools import cache

from autopilot.config.boat import Boat
from autopilot.control.helm import Steering
from autopilot.drives.interface import DriveReport
from autopilot.frame.advice import Turn
from autopilot.frame.estimate import Condition, Estimate, HeadingSource, Sensors
from autopilot.frame.hull import Hull
from autopilot.manoeuvres.progress import Manoeuvre, angle_on
from autopilot.messages import TICK_S, Mode
from autopilot.navigation.navigator import LONGEST_RECKONING_S, Navigator
from autopilot.supervisor.faults import BY_CODE
from autopilot.supervisor.yawing import YawingCheck
from policies.coastal.leg import Leg
from policies.interface import Tack
from policies.units import DEGREE, KNOT, wrap

CALM = 2 * KNOT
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
"""Per second. A boat that turns toward its course this fast is on its way there."""
LONGEST_TURN = 270 * DEGREE
"""A boat that needs a longer turn than this to reach its course is circling."""
PROGRESS_EVERY_S = 240.0
PROGRESS_LENGTHS, PROGRESS_S = 2.0, 30.0
"""Progress is coming this many boat lengths nearer, or this much sooner, than ever before."""

_WELL = (Condition.OK, Condition.ABSENT)
_WRONG_WAY = {Turn.TACK: "nearly-by-the-lee", Turn.GYBE: "nearly-aback"}
"""A manoeuvre is meant to bring the wind to one end of the boat. These warn of the other."""
_LET_GO = {"drive-silent", "drive-released", "drive-overheated", "drive-voltage"}


def hindrances(mode: Mode, estimate: Estimate, drive: DriveReport) -> Iterator[str]:
    """What is wrong with the drive and the instruments, and what a mode needs but lacks."""
    yield from drive.symptoms
    yield from _ailments(estimate.sensors)
    if estimate.compass_doubted:
        yield "compass-doubted"
    if mode is Mode.STANDBY:
        return
    if estimate.heading_source is None:
        yield "no-heading"
    if estimate.heading_source is HeadingSource.WIND and mode is not Mode.WIND:
        yield "no-north"
    if mode is Mode.HEADING:
        return
    if estimate.wind is None:
        if estimate.sensors.wind in _WELL:
            yield "no-true-wind"
    elif estimate.wind.speed < CALM:
        yield "calm"
    if mode is Mode.ROUTE and (
        not estimate.position or estimate.reckoned_for >= LONGEST_RECKONING_S
    ):
        yield "no-position"


@cache
def _ailments(sensors: Sensors) -> tuple[str, ...]:
    return tuple(f"{name}-{each}" for name, each in sensors._asdict().items() if each not in _WELL)


def _drives(estimate: Estimate) -> bool:
    """Says whether the wind that is measured would keep any boat under way."""
    wind, angle = estimate.wind, abs(estimate.wind_angle or 0.0)
    return wind is not None and wind.speed > DRIVING_WIND and angle > DRIVING_ANGLE


def _wind_warning(wanted: Mode, estimate: Estimate, has_sailed: bool) -> str | None:
    """A course that does not follow the wind is warned of early, and any other at the brink."""
    angle = estimate.doubted_wind_angle
    if estimate.wind and estimate.wind.speed > CALM:
        angle = wrap(estimate.wind.direction - estimate.heading)
        if wanted is not Mode.HEADING:
            angle = angle_on(estimate.tack, angle + VANE_BEHIND * estimate.wind_lead)
            if angle < BRINK_OF_TACK:
                return "nearly-aback" if has_sailed else None
            return "nearly-by-the-lee" if angle > BRINK_OF_GYBE else None
    if angle is None or NEARLY_ABACK <= abs(angle) <= NEARLY_BY_THE_LEE:
        return None
    return "nearly-aback" if abs(angle) < NEARLY_ABACK else "nearly-by-the-lee"


class Lookout:
    def __init__(self, boat: Boat) -> None:
        self._limits, self._length = boat.settings.alarms, boat.settings.length_m
        self._resume = boat.settings.resume
        self._steerage = Hull(self._length).steerage
        self._tack: Tack | None = None
        self._has_sailed = False
        """The boat has made way on this course, so she was not left in irons by somebody else."""
        self._leg: int | None = None
        self._charted: Leg | None = None
        self._nearest = self._soonest = math.inf
        self._progressed_at = 0.0
        self._yawing = YawingCheck()
        self._t = self._unwarned_at = 0.0
        self._warned_until = -math.inf
        """A warning of the wind's angle is on the display until then."""
        self._turned = 0.0
        """The angle turned since the boat last turned the other way."""

    def symptoms(
        self,
        wanted: Mode,
        estimate: Estimate,
        drive: DriveReport,
        navigator: Navigator,
        steering: Steering | None,
        manoeuvre: Manoeuvre | None = None,
    ) -> dict[str, str]:
        """`steering` is None in a manoeuvre, and when nothing is being steered."""
        codes = list(hindrances(wanted, estimate, drive))
        if manoeuvre and estimate.tack is not self._tack and not manoeuvre.accounts_for(estimate):
            codes.append("sails-over")
        if manoeuvre and _wind_warning(Mode.WIND, estimate, True) == _WRONG_WAY[manoeuvre.turn]:
            codes.append(_WRONG_WAY[manoeuvre.turn])
        codes += self._behaviour(wanted, estimate, navigator, steering)
        # On an uncrewed boat nobody would engage again, so there the pilot waits for the drive.
        if wanted is not Mode.STANDBY and not self._resume and _LET_GO & drive.symptoms.keys():
            codes.append("drive-lost")
        return {code: drive.symptoms.get(code, "") for code in codes}

    def _behaviour(
        self, wanted: Mode, estimate: Estimate, navigator: Navigator, steering: Steering | None
    ) -> Iterator[str]:
        wind = estimate.wind
        if wind and wind.speed > self._limits.max_wind_kn * KNOT:
            yield "strong-wind"
        if self._stuck(estimate.t, navigator, wanted):
            yield "no-progress"
        tack, self._tack = self._tack, estimate.tack
        turn, self._t = estimate.yaw_rate * (estimate.t - self._t), estimate.t
        self._turned = self._turned + turn if steering and self._turned * turn > 0 else turn
        making_way = (estimate.speed or 0.0) > self._steerage
        self._has_sailed = steering is not None and (self._has_sailed or making_way)
        self._yawing.update(estimate, steering)
        warning = _wind_warning(wanted, estimate, self._has_sailed) if steering else None
        self._note_warning(estimate.t, warning)
        if steering is None:
            return
        if self._yawing.yawing:
            yield "yawing"
        accident = wanted is not Mode.HEADING or self._is_unwarned(estimate)
        if accident and estimate.tack is not tack and self._has_sailed:
            yield "sails-over"
        coming_round = (
            making_way
            and estimate.yaw_rate * math.copysign(1, steering.error) > TURNING
            and abs(self._turned + steering.error) < LONGEST_TURN
        )
        if steering.in_irons:
            yield "in-irons"
        elif abs(steering.error) > self._limits.off_course_deg * DEGREE and not coming_round:
            yield "off-course"
        if wanted is not Mode.HEADING and self._has_sailed and not making_way and _drives(estimate):
            yield "stopped"
        if warning:
            yield warning

    def _note_warning(self, t: float, warning: str | None) -> None:
        if warning is None:
            self._unwarned_at = t
        elif t - self._unwarned_at > BY_CODE[warning].after + TICK_S:
            self._warned_until = t + BY_CODE[warning].clears

    def _is_unwarned(self, estimate: Estimate) -> bool:
        """Whether the wind or the boat has swung too fast for a warning to come first."""
        blowing = estimate.wind is not None and estimate.wind.speed > CALM
        return bool(estimate.wind_lead) or (blowing and estimate.t > self._warned_until)

    def _stuck(self, t: float, navigator: Navigator, wanted: Mode) -> bool:
        advice = navigator.advice if wanted is Mode.ROUTE else None
        leg = navigator.passage.leg if advice else None
        if leg != self._leg:
            self._leg, self._nearest, self._soonest = leg, math.inf, math.inf
        if advice is None:
            return False
        if advice.plan.leg != self._charted:
            # Times that go round the land are not to be compared with another plan's.
            self._charted, self._soonest = advice.plan.leg, advice.plan.eta or math.inf
        # The quickest way across a current need not close the mark, so either kind counts.
        if advice.distance < self._nearest - PROGRESS_LENGTHS * self._length:
            self._nearest, self._progressed_at = advice.distance, t
        if (eta := advice.plan.eta) is not None and eta < self._soonest - PROGRESS_S:
            self._soonest, self._progressed_at = eta, t
        return t - self._progressed_at > PROGRESS_EVERY_S
