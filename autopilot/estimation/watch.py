"""Watches one sensor for going silent, freezing or jumping."""

import math
import statistics
from collections import deque
from collections.abc import Sequence
from typing import Literal

from autopilot.frame.estimate import Condition

SILENT_AFTER_S = 4.5
SILENT_AFTER_PERIODS = 2.9
"""A sensor is silent after this many of its periods, or `SILENT_AFTER_S` if that is longer.

Two reports can be lost in a row without an alarm.
"""
FIRST_PERIOD_S = 4.0
"""This period is assumed until a second report comes. No instrument sends more slowly."""
LATE_AFTER_S = 1.0

SUSPICIOUS_AFTER_S = 2.0
SUSPICIOUS_PAUSES = 3.0
"""A value is suspect once it has stood still for this many times its longest recent pause."""
PAUSE_MEMORY_S = 120.0
LIVELY_CHANGES = 20
"""A value counts as lively only once it has changed this many times."""
LIVELY_PAUSE_S = 2.5
"""A value counts as lively only while its recent pauses are all shorter than this."""
LIFELESS_S = 30.0
"""A lively value is contradicted once it has stood this long while the other sensors stirred."""
CONTRADICTED_FOR_S = 6.0
"""A value is frozen once it has been contradicted for this long.

It is longer than the damping of any instrument, so that a slow one has time to answer.
"""
PROVEN_S = 2.0
"""A contradiction that has lasted this long was no glitch of the witness."""
JUMPED_AFTER_S = 4.0
"""A step that lasts this long is a jump. A shorter one is a spike, dropped without an alarm."""

Witnesses = Sequence[complex | None]
"""What other sensors say, each scaled so that a change of 1 could not go unnoticed by this one."""


class Stillness:
    """Judges whether a value that does not change is frozen or merely steady."""

    def __init__(self, wary: bool, unforgiving: bool = False) -> None:
        """If `unforgiving`, a contradiction stands though the witnesses come back."""
        self.suspect = False
        self.frozen = False
        self._unforgiving = unforgiving
        self.still_for = 0.0
        self._longest_pause = 0.0
        self._changes = LIVELY_CHANGES if wary else 0
        self._value: object = None
        self._changed_at = self._stirred_then = 0.0
        self._before: list[complex | None] = []
        self._contradicted_at = math.inf

    @property
    def lively(self) -> bool:
        """Whether the value has often changed, and has not lately rested for long."""
        return self._changes >= LIVELY_CHANGES and self._longest_pause < LIVELY_PAUSE_S

    @property
    def stalled(self) -> bool:
        """Whether a lively value has stood still for much longer than it usually does."""
        usual = max(SUSPICIOUS_AFTER_S, SUSPICIOUS_PAUSES * self._longest_pause)
        return self.still_for > usual and self.lively

    def hear(self, t: float, value: object, witnesses: Witnesses, stirred: float = 0.0) -> None:
        """Takes a report of the value, and updates `suspect` and `frozen`.

        `stirred` counts the seconds in which other sensors have shown the boat to be moving.
        """
        if value != self._value:
            fading = self._longest_pause * math.exp((self._changed_at - t) / PAUSE_MEMORY_S)
            self._longest_pause = max(fading, 0.0 if self.frozen else self.still_for)
            self._value, self._changed_at, self._before = value, t, list(witnesses)
            self.still_for, self._stirred_then, self._contradicted_at = 0.0, stirred, math.inf
            self.suspect = self.frozen = False
            self._changes += 1
            return
        self.still_for = t - self._changed_at
        # A value that has never moved says nothing by standing still.
        unmoved = stirred - self._stirred_then if self._changes >= LIVELY_CHANGES else 0.0
        change = unmoved / LIFELESS_S if self._longest_pause < LIVELY_PAUSE_S else 0.0
        for index, (before, now) in enumerate(zip(self._before, witnesses, strict=True)):
            if before is None:
                self._before[index] = now
            elif now is not None:
                change = max(change, abs(now - before))
        stands = change >= 1 or (self._unforgiving and t - self._contradicted_at > PROVEN_S)
        self._contradicted_at = min(self._contradicted_at, t) if stands else math.inf
        unusual = unmoved > max(SUSPICIOUS_AFTER_S, SUSPICIOUS_PAUSES * self._longest_pause)
        self.suspect = unusual or (change >= 0.5 and self.still_for > SUSPICIOUS_AFTER_S)
        self.frozen |= t - self._contradicted_at >= CONTRADICTED_FOR_S


class Watch:
    """Tracks the health of one sensor.

    For each report, `hear` it, pass it to `values` and `judge_step`, and then `admit` it.
    """

    def __init__(
        self, wary: bool = False, values: Literal[1, 2] = 1, unforgiving: bool = False
    ) -> None:
        self.values = [Stillness(wary, unforgiving) for _ in range(values)]
        self.heard_at = self.changed_at = -math.inf
        self.jumped_at: float | None = None
        self.suspect = False
        self.rejected = 0
        self._gaps: deque[float] = deque(maxlen=9)
        self._verdict = Condition.ABSENT
        """The sensor's condition at its last report."""
        self._expect(FIRST_PERIOD_S)

    def hear(self, t: float) -> float:
        """Notes a report, and gives the time since the one before."""
        gap, self.heard_at = t - self.heard_at, t
        if 0 < gap < math.inf:
            self._gaps.append(gap)
            self._expect(statistics.median(self._gaps))
        return gap

    def judge_step(self, t: float, impossible: bool, agrees: bool) -> None:
        """Distrusts the sensor after an impossible step, until it agrees with the others again."""
        if agrees:
            self.jumped_at = None
        elif impossible and self.jumped_at is None:
            self.jumped_at = t

    def admit(self, dropout: bool = False) -> bool:
        """Whether the last report may be used. Those that may not are counted."""
        first, last, t = self.values[0], self.values[-1], self.heard_at
        self.changed_at = t - min(first.still_for, last.still_for)
        frozen = first.frozen or last.frozen
        self.suspect = frozen or first.suspect or last.suspect or self.jumped_at is not None
        if frozen:
            self._verdict = Condition.FROZEN
        elif self.jumped_for(t) >= JUMPED_AFTER_S:
            self._verdict = Condition.JUMPED
        else:
            self._verdict = Condition.OK
        refused = self.suspect or dropout
        self.rejected += refused
        return not refused

    @property
    def stalled(self) -> bool:
        """Whether every value stands still, and for at least one of them that is unusual."""
        first, last = self.values[0], self.values[-1]
        still = min(first.still_for, last.still_for) > SUSPICIOUS_AFTER_S
        return still and (first.stalled or last.stalled)

    def jumped_for(self, t: float) -> float:
        return 0.0 if self.jumped_at is None else t - self.jumped_at

    def fresh(self, t: float) -> bool:
        """Whether the sensor is good to steer on now. This fails well before an alarm is due."""
        return not self.suspect and t - self.heard_at < self._late_after

    def condition(self, t: float) -> Condition:
        silent = self._silent_after < t - self.heard_at < math.inf
        return Condition.SILENT if silent else self._verdict

    def _expect(self, period: float) -> None:
        self.period, self._late_after = period, LATE_AFTER_S + 1.5 * period
        self._silent_after = max(SILENT_AFTER_S, SILENT_AFTER_PERIODS * period)
