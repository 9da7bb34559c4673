"""Notices a boat that the sea or a tired drive is swinging widely about a steady course."""

import math
from collections import deque

from autopilot.frame.estimate import Estimate
from autopilot.frame.tick import Steering
from policies.units import DEGREE, blend, wrap

WIDE_SWING = 27 * DEGREE
"""It is from side to side or from the course, and a little short of a turn that would surprise."""
WIDE_SWING_BY_WIND = 35 * DEGREE
"""It takes that place on a course by the wind, where `UnexplainedTurnCheck` allows for shifts."""
ASTRAY = 15 * DEGREE
"""A boat that swings less than this about her course is following it, however it curves."""
SWING_WITHIN_S = 30
"""A swing that takes longer than this is left to the off-course alarm."""
WAVES_S = 2.0
"""The error is averaged over this long, as for rule 7, since one wave's knock is no swing."""
ON_COURSE = 5 * DEGREE
"""Swings count from when the boat has first come this near her course, or fallen this far back."""
NEW_COURSE = 20 * DEGREE
"""A course that is this far from its recent mean is a new one, which the boat has yet to reach."""


class YawingCheck:
    """Keeps the recent headings of a boat that is meant to be going straight."""

    def __init__(self) -> None:
        self.yawing = False
        self._history: deque[tuple[float, float]] = deque(maxlen=SWING_WITHIN_S)
        """The course, and how far to starboard of it the boat was, once a second."""
        self._off_course = self._mean_course = self._t = 0.0
        self._nearest, self._neared = math.inf, 0.0
        """She has been that near to this course."""

    def update(self, estimate: Estimate, steering: Steering | None, by_wind: bool = False) -> None:
        """`steering` is None in a manoeuvre or a zigzag, and when nothing is being steered."""
        before, self._t, history = self._t, estimate.t, self._history
        if steering is None or self._is_new(steering.course):
            history.clear()
            self.yawing, self._nearest = False, math.inf
            return
        off_course = estimate.wave_yaw - steering.error
        share = blend(self._t - before, WAVES_S) if history else 1.0
        self._off_course += (off_course - self._off_course) * share
        off, moved_on = abs(off_course), abs(wrap(steering.course - self._neared)) > ON_COURSE
        if moved_on or off < self._nearest:
            self._nearest, self._neared = off, steering.course
        fell_short = self._nearest < ASTRAY and off > self._nearest + ON_COURSE
        if int(self._t) != int(before) and (history or off < ON_COURSE or fell_short):
            history.append((steering.course, self._off_course))
            moved = sum(wrap(steering.course - earlier) for earlier, _ in history)
            self._mean_course = steering.course - moved / len(history)
            errors = [0.0, *(off for _, off in history)]
            swing = max(errors) - min(errors)
            if not by_wind and swing > ASTRAY:
                # A course for a mark creeps as she is set off her line, which adds to the swing.
                headings = [wrap(course - steering.course) + off for course, off in history]
                swing = max(swing, max(headings) - min(headings))
            self.yawing = swing > (WIDE_SWING_BY_WIND if by_wind else WIDE_SWING)

    def _is_new(self, course: float) -> bool:
        return bool(self._history) and abs(wrap(course - self._mean_course)) > NEW_COURSE
