"""Keeps rule 7 whatever the cause, by watching for a large turn that nothing accounts for.

On a course by the wind, small things add up: the end of a spell of footing, a new angle from the
policy, and a knock from a wave. None of them is announced, and none alone is a wide swing.
"""

import math
from collections import deque
from itertools import accumulate
from typing import NamedTuple

from autopilot.frame.estimate import Estimate
from policies.units import DEGREE, blend, wrap

LARGE_TURN = 27 * DEGREE
"""It is a little short of the turn that must never come as a surprise."""
SLOW_TURN = 24 * DEGREE
"""It takes that place for a wind angle that is held, since the vane's error has changed by then."""
TURN_WITHIN_S = 30
"""A turn is measured over this long, and a shift accounts for one for twice as long."""
WAVES_S = 2.0
"""The heading and the wind are averaged over this long, since the knock of one wave is no turn."""
SETTLES_S = 15.0
"""Any turn within this time of a cause is put down to it."""
LONGEST_TURN_S = 85.0
"""So is one that goes on without a break for up to this long."""
BEGINS_S = 5.0
"""A turn has begun within this time of its cause, so a later pause is the end of it."""
STILL_TURNING = 1.0 * DEGREE
"""A turn goes on while the boat comes round by this much a second."""
INFERRED_SWING = 10 * DEGREE
"""An inferred wind swings this far with the boat's own speed, which accounts for no turn."""
SHORT_OF_COURSE = 20 * DEGREE
"""It also goes on while she is this far from her course."""


class _Sample(NamedTuple):
    """Both bearings are unwrapped, and leave out `Estimate.north_offset`."""

    heading: float
    wind: float


class UnexplainedTurnCheck:
    """Compares the boat's recent turns with the shifts that came with them or just before."""

    def __init__(self) -> None:
        self._history: deque[_Sample] = deque(maxlen=2 * TURN_WITHIN_S)
        """It has one sample for each second."""
        self._now = _Sample(0.0, 0.0)
        self._course = self._now
        """This was her course, and the wind, when the last turn that had a cause ended."""
        self._t = self._caused_at = 0.0
        self._settled = False
        """The last turn that had a cause is over."""
        self._paused = False
        """That turn has had a break, so she may yet be settling, but it is no longer going on."""
        self._unexplained = 0
        """This many of the latest samples came after it."""

    def note_cause(self, t: float) -> None:
        """The crew has been told of a turn, or has ordered one."""
        self._caused_at, self._settled, self._paused = t, False, False

    def forget_cause(self) -> None:
        """A fault that was silenced has cleared, which tells the crew nothing of a turn."""
        self._caused_at = -math.inf

    def update(self, estimate: Estimate, error: float, holds_angle: bool = False) -> bool:
        """Says whether there has been such a turn. `error` is the way left to her course.

        While she `holds_angle` to the wind for the crew, a turn counts however slow it is.
        """
        before, self._t, history = self._t, estimate.t, self._history
        if estimate.wind is None or self._t - before > 1:
            history.clear()
            self.note_cause(self._t)
            return False
        heading = estimate.heading + estimate.wave_yaw - estimate.north_offset
        wind, last = estimate.wind.direction - estimate.north_offset, self._now
        share = blend(estimate.dt, WAVES_S) if history else 1.0
        self._now = now = _Sample(
            last.heading + share * wrap(heading - last.heading),
            last.wind + share * wrap(wind - last.wind),
        )
        turning = abs(now.heading - last.heading) > STILL_TURNING * estimate.dt
        since = self._t - self._caused_at
        self._paused |= since > BEGINS_S and not turning and abs(error) <= SHORT_OF_COURSE
        self._settled = since >= (SETTLES_S if self._paused else LONGEST_TURN_S)
        if int(self._t) == int(before) and history:
            return False
        history.append(now)
        self._unexplained = min(self._unexplained + 1, TURN_WITHIN_S) if self._settled else 0
        if not self._settled:
            self._course = _Sample(
                now.heading + wrap(heading - estimate.wave_yaw + error - now.heading), now.wind
            )
            return False
        if holds_angle and self._has_crept():
            self.note_cause(self._t)
            return True
        return self._has_turned(INFERRED_SWING * estimate.wind_inferred)

    def _has_crept(self) -> bool:
        """A held apparent angle turns her as the wind freshens, with no shift to show for it."""
        turn = self._now.heading - self._course.heading
        winds = [sample.wind for sample in self._history][-TURN_WITHIN_S:]
        beyond_shift = abs(turn - (self._now.wind - self._course.wind))
        return min(abs(turn), beyond_shift) - (max(winds) - min(winds)) > SLOW_TURN

    def _has_turned(self, swing: float) -> bool:
        headings = [sample.heading for sample in self._history]
        winds = [sample.wind for sample in self._history]
        since = headings[-self._unexplained - 1 :]
        to_starboard, to_port = since[-1] - min(since), max(since) - since[-1]
        if max(to_starboard, to_port) <= LARGE_TURN:
            return False
        veer = max(wind - least for wind, least in zip(winds, accumulate(winds, min), strict=True))
        back = max(most - wind for wind, most in zip(winds, accumulate(winds, max), strict=True))
        veer, back = max(veer - swing, 0.0), max(back - swing, 0.0)
        return max(to_starboard - veer, to_port - back) > LARGE_TURN
