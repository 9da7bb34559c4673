"""Tells the next start that `memory.json` is behind, at a time when it cannot be written."""

import hashlib
import os
import tempfile
from contextlib import suppress
from pathlib import Path

from autopilot.messages import Memory

FLAG_NAME = "memory.outdated"


class UnsavedNote:
    """A note that the saved memory is out of date, left in two places in case one fails.

    An empty file in the state folder fits on a full card, and outlasts a power cut. A file in the
    runtime folder needs no card at all, and holds the memory that could not be saved.
    """

    def __init__(self, state_dir: Path) -> None:
        self._flag, self._copy = state_dir / FLAG_NAME, _runtime_file(state_dir)

    def exists(self) -> bool:
        return any(os.path.lexists(path) for path in (self._flag, self._copy) if path)

    def memory(self) -> Memory | None:
        """Gives the memory that could not be saved, if the note holds an intact copy."""
        with suppress(OSError, ValueError):
            if self._copy:
                return Memory.model_validate_json(self._copy.read_bytes())
        return None

    def write(self, unsaved: Memory) -> None:
        # The card comes last, since it may never answer.
        with suppress(OSError):
            if self._copy:
                self._copy.write_text(unsaved.model_dump_json())
        with suppress(OSError):
            self._flag.touch()

    def remove(self) -> None:
        for path in filter(None, (self._copy, self._flag)):
            with suppress(OSError):
                path.unlink()


def _runtime_file(state_dir: Path) -> Path | None:
    """Gives the path of the note's copy, in the runtime folder or else the temporary one.

    systemd gives the service a runtime folder, and a login gives one to its user.
    """
    given = os.environ.get("RUNTIME_DIRECTORY") or os.environ.get("XDG_RUNTIME_DIR")
    digest = hashlib.sha256(os.fsencode(os.path.realpath(state_dir))).hexdigest()[:16]
    try:
        folder = given if given and os.access(given, os.W_OK) else tempfile.gettempdir()
    except OSError:
        return None
    return Path(folder, f"sail-autopilot-{digest}.unsaved.json")
