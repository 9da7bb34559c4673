"""Finds the end stops of a drive that has no rudder sensor, from the current that it draws."""

import math
from collections import deque
from typing import NamedTuple

from autopilot.drives.motor_model import CURRENT_NOISE_A
from autopilot.messages import TICK_S
from policies.units import blend, clamp

UP_TO_SPEED_TICKS = 2
"""After this many ticks at full duty, the inrush of current is over."""
OF_LIGHT_LOAD = 3.5
"""A motor that draws this many times its light-load current has stalled."""
OF_STALL = 0.9
"""So has one that draws this share of what it did at its last stall."""
STEP = 1.3
"""So has one whose current rises by this factor at once, since the water's load comes on slowly."""
STEP_TICKS = 3
TAKE_UP_S = 0.7
"""The current also steps up as the backlash is taken up, which is over this long after it is due."""
CURRENT_RISE_GAIN = 0.002
"""The light-load current follows a higher reading by this share, and a lower one at once."""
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


class EndStops:
    """Keeps each stop as a place in the motor's own running, which no correction moves."""

    def __init__(self, max_amps: float) -> None:
        self._stall_amps, self._light_amps = max_amps / OF_STALL, math.inf
        self._recent: deque[float] = deque(maxlen=STEP_TICKS)
        self._stops: dict[float, _Stop] = {}
        self._place = self._reach = self._stroke = self._backlash = 0.0
        self._full_ticks, self._jammed_at = 0, -math.inf

    def note_run(self, effort: float) -> None:
        self._place += effort
        self._reach += effort - self._reach * blend(TICK_S, REACH_S)
        self._full_ticks = self._full_ticks + 1 if abs(effort) > 0.99 * TICK_S else 0
        if effort:
            self._stroke = self._stroke + effort if self._stroke * effort > 0 else effort

    def has_stalled(self, amps: float, backlash: float, whole_travel: float) -> bool:
        """Judges the current of the last tick. `whole_travel` is in seconds of running."""
        self._backlash, recent, light = backlash, self._recent, self._light_amps
        if self._full_ticks < UP_TO_SPEED_TICKS:
            recent.clear()
            return False
        if amps < CURRENT_NOISE_A:
            return self._reach * math.copysign(1.0, self._stroke) > OF_WHOLE_TRAVEL * whole_travel
        loaded = abs(self._stroke) > backlash + TAKE_UP_S
        stepped = bool(recent) and amps > STEP * recent[0] + CURRENT_NOISE_A
        if stepped or amps > min(OF_LIGHT_LOAD * light, OF_STALL * self._stall_amps):
            if amps > OF_LIGHT_LOAD * light:
                self._stall_amps = max(amps, min(self._stall_amps, amps / OF_STALL))
            return True
        if loaded:
            recent.append(amps)
        self._light_amps = amps if amps < light else light + (amps - light) * CURRENT_RISE_GAIN
        return self._reach * math.copysign(1.0, self._stroke) > OF_WHOLE_TRAVEL * whole_travel

    def note_stop(self, t: float, way: float) -> None:
        last, other = self._stops.get(way), self._stops.get(-way)
        again = last is not None and t - last.met_at < 2 * _rest(last)
        stop = self._stops[way] = _Stop(self._place, t, last.times + 1 if last and again else 1)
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
        """The stops are kept, so that a button which is pressed again does not grind on one."""
        self._reach, self._full_ticks, self._jammed_at = 0.0, 0, -math.inf


def _rest(stop: _Stop) -> float:
    return clamp(FIRST_REST_S * 2 ** min(stop.times - 1, 8), FIRST_REST_S, LONGEST_REST_S)
