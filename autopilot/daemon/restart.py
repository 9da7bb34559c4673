"""Gives a new pilot its memory, but never lets one that may be out of date engage it."""

from collections.abc import Collection

from autopilot.daemon.saved import MemoryFile
from autopilot.messages import Memory, Mishap, Mode

_ANSWERS = {"acknowledge", "standby", "engage"}
_RESTARTED = Mishap("restarted", "What it was doing last could not be saved.")


class Restart:
    """The crew may have ordered standby when the card could not take it.

    The pilot then gets only the place in the route, and the daemon raises the restart alarm.
    """

    def __init__(self, file: MemoryFile, saved: Memory | None, resumes: bool) -> None:
        self._file = file
        self.memory = saved
        """What the pilot is to start with."""
        self._unanswered = False
        if file.outdated or (resumes and _engaged(saved) and not file.rewrite()):
            latest = file.unsaved or saved
            self._unanswered = _engaged(saved) or _engaged(latest)
            self.memory = latest and in_standby(latest)

    def news(self) -> list[Mishap]:
        return [_RESTARTED] if self._unanswered else []

    def keep(self, t: float, memory: Memory, obeyed: Collection[str]) -> None:
        """The file stays as it is until the crew answers, so that another restart alarms too."""
        self._unanswered = self._unanswered and _ANSWERS.isdisjoint(obeyed)
        if not self._unanswered:
            self._file.keep(t, memory)


def in_standby(memory: Memory) -> Memory:
    """The same place in the route, with nothing to resume."""
    return memory.model_copy(update={"mode": Mode.STANDBY})


def _engaged(memory: Memory | None) -> bool:
    return memory is not None and memory.mode is not Mode.STANDBY
