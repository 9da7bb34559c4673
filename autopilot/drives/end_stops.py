"""Finds the end stops of a drive that has no rudder sensor, from the current that it draws."""

import math
from collections import deque
from statistics import median
from typing import NamedTuple

from autopilot.drives.motor_model import CURRENT_NOISE_A
from autopilot.frame.drive import Reckoning
from autopilot.messages import TICK_S
from policies.units import DEGREE, blend, clamp

UP_TO_SPEED_TICKS = 2
"""After this many ticks at full duty, the inrush of current is over."""
OF_USUAL = 2.2
"""A motor that draws this many times its usual current under load has stalled."""
USUAL_TICKS = 80
"""The usual current is the upper quartile of this many readings, so no odd one can spoil it."""
FEWEST_TICKS = 6
OF_STALL = 0.9
"""So has one that draws this share of what it did when it lately met this stop."""
STEP = 1.3
"""So has one whose current rises by this factor at once, since the water's load comes on slowly."""
STEP_TICKS = 3
TAKE_UP_S = 0.7
"""The current also steps up as the backlash is taken up, which is over within this long."""
PULSES_S = 0.4
"""Pulses are too short to judge singly. This much running of them, all straining, is a stall."""
WELL_OVER = 10 * DEGREE
REPORTED_WITHIN_S = 0.6
"""The controller reports a stall within this long."""
FORGOTTEN_S = 3.0
"""Once the clutch has been out for this long, the rudder may have been moved by hand."""
CLEAR_S = 0.15
"""The motor stays this much running short of a stop."""
FIRST_REST_S = 6.0
"""A stop is trusted for this long, and twice as long each time that it is met again."""
LONGEST_REST_S = 48.0
JAMMED_WITHIN_S = 2.0
"""Stops on both sides with less running than this between them, beside the backlash, are a jam."""
MOST_STALLS = 3
"""So are this many stalls on one side, with no rest between them but those that were imposed."""
JAM_SHOWS_S = 10.0
REACH_S = 40.0
"""Running is added up over about this long, for a board that cannot show a stall at all."""
OF_WHOLE_TRAVEL = 0.9


class _Stop(NamedTuple):
    place: float
    """It is in net seconds of running."""
    met_at: float
    times: int
    amps: float


class EndStops:
    """Keeps each stop as a place in the motor's own running, which no correction moves."""

    def __init__(self) -> None:
        self._usual: deque[float] = deque(maxlen=USUAL_TICKS)
        self._recent: deque[float] = deque(maxlen=STEP_TICKS)
        self._stops: dict[float, _Stop] = {}
        self._place = self._reach = self._stroke = self._backlash = 0.0
        self._effort = self._strained = 0.0
        self._amps = self._stall_amps = math.inf
        self._full_ticks, self._jammed_at, self._held_at = 0, -math.inf, -math.inf

    def note_run(self, t: float, effort: float) -> None:
        if t - self._held_at > FORGOTTEN_S:
            self._stops.clear()
        self._held_at, self._effort = t, effort
        self._place += effort
        self._reach += effort - self._reach * blend(TICK_S, REACH_S)
        self._full_ticks = self._full_ticks + 1 if abs(effort) > 0.99 * TICK_S else 0
        if effort and self._stroke * effort <= 0:
            self._stroke = self._strained = 0.0
        self._stroke += effort

    def has_stalled(self, t: float, amps: float, now: Reckoning, whole_travel: float) -> bool:
        """Judges the current of the last tick. `whole_travel` is in seconds of running."""
        self._backlash, self._amps, way = now.backlash, math.inf, math.copysign(1.0, self._stroke)
        if self._full_ticks < UP_TO_SPEED_TICKS:
            self._recent.clear()
        if not self._effort:
            return False
        if self._full_ticks >= UP_TO_SPEED_TICKS:
            stalled = self._strains_at_speed(t, amps, way)
        else:
            stalled = self._strains_in_pulses(amps, way * now.angle > WELL_OVER)
        return stalled or self._reach * way > OF_WHOLE_TRAVEL * whole_travel

    def _strains_at_speed(self, t: float, amps: float, way: float) -> bool:
        recent, usual, stop, most = (
            self._recent,
            self._usual,
            self._stops.get(way),
            self._stall_amps,
        )
        if stop and t - stop.met_at < 2 * LONGEST_REST_S:
            most = min(most, OF_STALL * stop.amps)
        stepped = bool(recent) and amps > STEP * recent[0] + CURRENT_NOISE_A
        if abs(self._stroke) > self._backlash + TAKE_UP_S:
            recent.append(amps)
        usual.append(amps)
        if len(usual) >= FEWEST_TICKS:
            self._stall_amps = OF_USUAL * sorted(usual)[3 * (len(usual) - 1) // 4] + CURRENT_NOISE_A
        self._strained, self._amps = 0.0, amps if amps > CURRENT_NOISE_A else math.inf
        return stepped or amps > most

    def _strains_in_pulses(self, amps: float, well_over: bool) -> bool:
        """A sound motor's inrush looks the same, so this counts only where a stop might be."""
        share = abs(self._effort) / TICK_S
        if well_over and amps > share * self._stall_amps:
            self._strained += abs(self._effort)
        elif share > 1 / 2:
            self._strained = 0.0
        return self._strained > PULSES_S

    def side_met(self, way: float, angle: float) -> float:
        """Gives the side of the stop that has stalled a motor which is now running `way`.

        A stall is reported late. If the motor has only just turned back from well over, it met the
        stop that it is leaving, and to bar the other way would hold the rudder there.
        """
        just_turned = way * self._stroke < REPORTED_WITHIN_S
        return -way if just_turned and way * angle < -WELL_OVER else way

    def note_stop(self, t: float, way: float) -> None:
        last, other = self._stops.get(way), self._stops.get(-way)
        again = last is not None and t - last.met_at < 2 * _rest(last)
        times, self._strained = last.times + 1 if last and again else 1, 0.0
        # A controller that trips may do so before it has reported more than the running current.
        strained = self._usual and self._amps > STEP * median(self._usual)
        stop = self._stops[way] = _Stop(self._place, t, times, self._amps if strained else math.inf)
        between = abs(stop.place - other.place) if other else math.inf
        both = other is not None and t - other.met_at < LONGEST_REST_S
        if stop.times >= MOST_STALLS or (both and between < JAMMED_WITHIN_S + self._backlash):
            self._jammed_at = t

    def bars(self, t: float, way: float, coasting: float) -> bool:
        """Says whether running that way would meet a stop."""
        stop = self._stops.get(way)
        if stop is None or t - stop.met_at > _rest(stop):
            return False
        return way * (self._place + coasting - stop.place) > -CLEAR_S - TICK_S

    def jammed(self, t: float) -> bool:
        return t - self._jammed_at < JAM_SHOWS_S

    def release(self) -> None:
        """The stops are kept for a moment, so that a button pressed again does not grind on one."""
        self._reach, self._full_ticks, self._jammed_at = 0.0, 0, -math.inf


def _rest(stop: _Stop) -> float:
    return clamp(FIRST_REST_S * 2 ** min(stop.times - 1, 8), FIRST_REST_S, LONGEST_REST_S)
