"""The alarms that let the crew rest: a wind shift, shallow water, and the watch timer."""

import math

from autopilot.config.preferences import Preferences
from autopilot.frame.codes import Code
from autopilot.frame.demand import WindCourse
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import ModeSpec
from autopilot.frame.turning import Turning
from policies.interface import Tack
from policies.units import DEGREE, blend, wrap

COURSE_S = 5.0
"""The course is averaged over this long, so that a flurry wakes nobody."""
DEEPER = 1.1
"""The water is deep enough again at this many times the limit."""
SHOALING = 4.0
"""A sounder that stops in less than this many times the limit has not just lost the bottom."""


class WindShiftCheck:
    """Measures how far a wind mode has turned the boat since the crew last knew her course."""

    def __init__(self) -> None:
        self._known: float | None = None
        self._course, self._tack = 0.0, Tack.STARBOARD
        self._shifted = ""
        self._stale = False
        """The last tick's course is from before the crew's order."""

    def reset(self) -> None:
        self._known, self._shifted, self._stale = None, "", True

    def update(self, estimate: Estimate, wanted: ModeSpec, turning: Turning, limit: float) -> str:
        """Says which way she has turned, from when that passes the limit until it is reset."""
        course, tack = turning.course, estimate.tack
        if not (limit and wanted.under_sail) or wanted.chooses_course:
            self.reset()
        elif self._stale or turning.manoeuvre or tack is not self._tack:
            self._known, self._tack, self._stale = None, tack, False
        elif isinstance(course, WindCourse):
            heading = course.heading(tack) + tack * course.eased - estimate.north_offset
            if self._known is None:
                self._known = self._course = heading
            self._course += wrap(heading - self._course) * blend(estimate.dt, COURSE_S)
            if abs(turn := self._course - self._known) >= limit:
                side = "starboard" if turn > 0 else "port"
                self._shifted = f"She has come {abs(turn) / DEGREE:.0f}° to {side}."
        return self._shifted


class Lookout:
    """Keeps the three, by the crew's preferences."""

    def __init__(self) -> None:
        self.watch_ends: float | None = None
        """The watch timer sounds at this time, unless the crew shows that they are awake."""
        self.wind_shift = WindShiftCheck()
        self._shallow, self._last_depth = False, math.inf

    def note_crew(self) -> None:
        self.watch_ends = None

    def update(
        self, estimate: Estimate, wanted: ModeSpec, turning: Turning, set_to: Preferences
    ) -> dict[Code, str]:
        symptoms = self._sound(estimate.depth, set_to.shallow_m) if set_to.shallow_m else {}
        if turn := self.wind_shift.update(
            estimate, wanted, turning, set_to.wind_shift_deg * DEGREE
        ):
            symptoms[Code.WIND_SHIFT] = turn
        if not set_to.watch_minutes:
            self.watch_ends = None
        elif self.watch_ends is None:
            under_way = wanted.engaged or (estimate.speed or 0.0) > estimate.hull.steerage
            self.watch_ends = estimate.t + 60 * set_to.watch_minutes if under_way else None
        elif estimate.t >= self.watch_ends:
            symptoms[Code.WATCH] = ""
        return symptoms

    def _sound(self, depth: float | None, limit: float) -> dict[Code, str]:
        if depth is None:
            return {Code.DEPTH_SILENT: ""} if self._last_depth < SHOALING * limit else {}
        self._last_depth, self._shallow = depth, depth < limit * (DEEPER if self._shallow else 1.0)
        return {Code.SHALLOW: f"It had fallen to {depth:.1f} m."} if self._shallow else {}
