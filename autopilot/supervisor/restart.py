"""What a restart or a stall broke off, until it is resumed or the crew answers for it."""

import math
from collections.abc import Mapping
from typing import Any

from autopilot.frame.estimate import Estimate
from autopilot.messages import Memory, Mode
from policies.interface import Tack
from policies.units import DEGREE, wrap

WAIT_FOR_INSTRUMENTS_S = 10.0
"""After this long, a pilot that is to resume takes the helm with whatever instruments it has."""
RESUME_WITHIN_S = 30.0
"""After this long without the helm, it alarms."""
NOTED_WITHIN = 20 * DEGREE
"""The wind is noted afresh only once it has turned this far, since each note is a write."""
OTHER_WIND = 55 * DEGREE
SETTLES_S = 3.0
"""Near a dead run the first readings of the wind may be on the wrong side, for up to this long."""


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
        self._before = self.tack if memory.mode != Mode.STANDBY else None
        self._heard_at = math.inf

    def went_over(self, estimate: Estimate, sailing: bool) -> bool:
        """Says, as soon as the wind is known, whether she is on the other tack from before."""
        if not (self._resumes and sailing and estimate.wind):
            return False
        self.tack, self._heard_at = estimate.tack.name.lower(), min(self._heard_at, estimate.t)
        if self._before is None or estimate.t - self._heard_at > SETTLES_S:
            return False
        return Tack.of(estimate.wind_angle or 0.0).name.lower() != self._before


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
