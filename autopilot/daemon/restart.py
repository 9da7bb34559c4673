"""Gives a new pilot its memory, but never lets one that may be out of date engage it."""

from collections.abc import Collection

from autopilot.daemon.saved import MemoryFile
from autopilot.messages import Memory, Mishap, Mode

_ANSWERS = {"acknowledge", "standby", "engage"}
_RESTARTED = Mishap("restarted", "What it was doing last could not be saved.")


class Restart:
    """Decides what a restarted pilot may resume.

    The crew may have ordered standby when the card could not save it. If the saved memory may be
    out of date, the pilot gets only its place in the route, and the daemon raises the restart
    alarm.
    """

    def __init__(self, file: MemoryFile, saved: Memory | None, resumes: bool) -> None:
        self._file = file
        self.memory = saved
        """The memory that the pilot is to start with."""
        self._unanswered = False
        if file.outdated or (resumes and _engaged(saved) and not file.rewrite()):
            latest = file.unsaved or saved
            self._unanswered = _engaged(saved) or _engaged(latest)
            self.memory = latest and in_standby(latest)

    def news(self) -> list[Mishap]:
        return [_RESTARTED] if self._unanswered else []

    def keep(self, t: float, memory: Memory, obeyed: Collection[str]) -> None:
        """Saves the memory, but not until the crew has answered any restart alarm.

        The file is left as it is meanwhile, so that another restart alarms too.
        """
        self._unanswered = self._unanswered and _ANSWERS.isdisjoint(obeyed)
        if not self._unanswered:
            self._file.keep(t, memory)


def in_standby(memory: Memory) -> Memory:
    """Gives a copy of the memory that keeps the place in the route and resumes nothing."""
    return memory.model_copy(update={"mode": Mode.STANDBY})


def _engaged(memory: Memory | None) -> bool:
    return memory is not None and memory.mode != Mode.STANDBY
