"""What a restart or a stall broke off, until it is resumed or the crew answers for it."""

import math
from collections.abc import Mapping
from typing import Any

from autopilot.frame.estimate import Estimate
from autopilot.messages import Memory, Mode
from policies.units import DEGREE, wrap

WAIT_FOR_INSTRUMENTS_S = 10.0
"""After this long, a pilot that is to resume takes the helm with whatever instruments it has."""
RESUME_WITHIN_S = 30.0
"""After this long without the helm, it alarms."""
NOTED_WITHIN = 20 * DEGREE
"""The wind is noted afresh only once it has turned this far, since each note is a write."""
OTHER_WIND = 55 * DEGREE


class RememberedWind:
    """A vane that slipped while the pilot was down makes no jump, so only this can show it."""

    def __init__(self, memory: Memory, resumes: bool) -> None:
        self.direction = memory.wind if resumes else None
        self._resumes = resumes
        self._unchecked = self.direction is not None and memory.mode != Mode.STANDBY

    def has_leapt(self, estimate: Estimate, engaged: bool) -> bool:
        """Says, as soon as it is known, whether the wind is far from where it was last noted."""
        if not (self._resumes and engaged and estimate.breeze and estimate.north_known):
            return False
        before, now = self.direction, estimate.breeze.direction
        turned = math.inf if before is None else abs(wrap(now - before))
        if turned > NOTED_WITHIN:
            self.direction = round(now, 2)
        unchecked, self._unchecked = self._unchecked, False
        return unchecked and turned > OTHER_WIND


class RememberedSails:
    """Nobody steered while the pilot was down, so the sails may have gone over unseen."""

    def __init__(self, memory: Memory, resumes: bool) -> None:
        self.tack: str | None = memory.tack if resumes else None
        self._resumes = resumes
        self._unchecked = self.tack is not None and memory.mode != Mode.STANDBY

    def went_over(self, estimate: Estimate, sailing: bool) -> bool:
        """Says, as soon as the wind is known, whether she is on the other tack from before."""
        if not (self._resumes and sailing and estimate.wind):
            return False
        before, self.tack = self.tack, estimate.tack.name.lower()
        unchecked, self._unchecked = self._unchecked, False
        return unchecked and self.tack != before


class Interruption:
    """Keeps the memory of what the pilot was doing, and since when it has not been."""

    def __init__(self, memory: Memory, resumes: bool) -> None:
        self._resumes = resumes
        self.memory = None if memory.mode == Mode.STANDBY else memory
        self._since, self._urgent_at = 0.0, WAIT_FOR_INSTRUMENTS_S

    def begin(self, t: float, memory: Memory, wait: float = WAIT_FOR_INSTRUMENTS_S) -> None:
        """The instruments are given `wait` seconds to be heard again."""
        self.memory, self._since, self._urgent_at = memory, t, t + wait

    def end(self) -> None:
        self.memory = None

    def note_progress(self, progress: Mapping[str, Any]) -> None:
        """The crew has changed the route or the place in it meanwhile."""
        self.memory = self.memory and self.memory.model_copy(update=progress)

    def is_urgent(self, t: float) -> bool:
        return t > self._urgent_at

    def alarming(self, t: float) -> bool:
        return self.memory is not None and (not self._resumes or t - self._since > RESUME_WITHIN_S)
