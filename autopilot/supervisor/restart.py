"""What a restart or a stall broke off, until it is resumed or the crew answers for it."""

from collections.abc import Mapping
from typing import Any

from autopilot.messages import Memory, Mode

WAIT_FOR_INSTRUMENTS_S = 10.0
"""After this long, a pilot that is to resume takes the helm with whatever instruments it has."""
RESUME_WITHIN_S = 30.0
"""After this long without the helm, it alarms."""


class Interruption:
    """Keeps the memory of what the pilot was doing, and since when it has not been."""

    def __init__(self, memory: Memory, resumes: bool) -> None:
        self._resumes = resumes
        self.memory = None if memory.mode == Mode.STANDBY else memory
        self._since = 0.0

    def begin(self, t: float, memory: Memory) -> None:
        self.memory, self._since = memory, t

    def end(self) -> None:
        self.memory = None

    def note_progress(self, progress: Mapping[str, Any]) -> None:
        """The crew has changed the route or the place in it meanwhile."""
        self.memory = self.memory and self.memory.model_copy(update=progress)

    def is_urgent(self, t: float) -> bool:
        return t - self._since > WAIT_FOR_INSTRUMENTS_S

    def alarming(self, t: float) -> bool:
        return self.memory is not None and (not self._resumes or t - self._since > RESUME_WITHIN_S)
