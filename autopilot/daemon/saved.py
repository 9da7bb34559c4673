"""Keeps what must survive a restart on disk, without ever making the tick wait."""

import json
import math
import time
from contextlib import suppress
from pathlib import Path
from typing import Generic

from autopilot.daemon.background import Background
from autopilot.daemon.unsaved import UnsavedNote
from autopilot.estimation.calibration.stored import Calibration
from autopilot.imu.stored import ImuCalibration
from autopilot.messages import Choices, Memory, Mode
from policies.files.atomic import write_atomically
from policies.files.errors import InputError
from policies.files.settings import Model
from policies.files.text import read_text

MAX_BYTES = 1_000_000
RETRY_S = 5.0
STALLED_S = 10.0
"""A worn card can take several seconds over a write. One that takes this long has failed."""
CLOSE_S = 0.5
"""The longest that a stalled disk may hold up the daemon's exit, for each file."""


class SavedFile(Generic[Model]):
    """One model, kept in `NAME.json` and written by a background thread.

    The file holds a version and, under the key `NAME`, the model.
    """

    name: str
    version: int
    model: type[Model]

    def __init__(self, state_dir: Path) -> None:
        self._failure: str | None = None
        self._writing_since = math.inf
        self._on_disk: Model | None = None
        self._path = state_dir / f"{self.name}.json"
        self._offered: Model | None = None
        self._offered_at = -math.inf
        self._writer = Background(self.name, self._write, depth=2)

    @property
    def trouble(self) -> str | None:
        stalled = time.monotonic() - self._writing_since > STALLED_S
        reason = "the disk does not answer" if stalled else self._failure
        return reason and f"Cannot save {self._path}: {reason}."

    def load(self) -> Model | None:
        """Reads the file for a pilot that is starting. Raises InputError if it is unusable."""
        return self.read()

    def write(self, latest: Model) -> None:
        """Writes at once, for a command that can wait. Raises InputError."""
        self._write(latest)
        if self._failure:
            raise InputError(self._path, f"cannot save it: {self._failure}.")

    def read(self) -> Model | None:
        """Gives the saved model, or None if there is none. Raises InputError if it is unusable."""
        try:
            if not self._path.exists():
                return None
            stored = json.loads(read_text(self._path, f"saved {self.name}", MAX_BYTES))
            if stored["version"] > self.version:
                raise InputError(self._path, "it is from a newer release.")
            self._on_disk = self.model.model_validate(stored[self.name])
            return self._on_disk
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            raise InputError(self._path, "it is damaged.") from None

    def keep(self, t: float, latest: Model) -> None:
        """Queues a write if the model has changed, or if a failed write is due for a retry."""
        retry = self._failure and t - self._offered_at > RETRY_S
        if (latest != self._offered or retry) and self._writer.offer(latest):
            self._offered, self._offered_at = latest, t

    def close(self) -> None:
        self._writer.finish(CLOSE_S)

    def _write(self, latest: Model) -> None:
        self._writing_since = time.monotonic()
        try:
            stored = {"version": self.version, self.name: latest.model_dump()}
            write_atomically(self._path, json.dumps(stored).encode())
            self._on_disk, self._failure = latest, None
        except OSError as error:
            self._failure = error.strerror or str(error)
        except BaseException:
            self._failure = "its task has failed"
            raise
        finally:
            self._writing_since = math.inf


class MemoryFile(SavedFile[Memory]):
    """The saved mode and place in the route.

    A file that falls behind the pilot is kept, with a note that it is not to be resumed from.
    """

    name = "memory"
    version = 1
    model = Memory

    def __init__(self, state_dir: Path) -> None:
        super().__init__(state_dir)
        self._note = note = UnsavedNote(state_dir)
        self.outdated = note.exists()
        """Whether the last run ended with something that it had not saved."""
        self.unsaved = note.memory()
        """The memory that the last run could not save, if it is known."""
        self._latest: Memory | None = None
        self._noted = (self.unsaved or Memory()) if self.outdated else None
        # The note has a thread of its own, because the writer's may be stuck in the disk.
        self._noter = Background("memory note", self._write_note, depth=4)

    def rewrite(self) -> bool:
        """Writes back what was loaded, and waits. Says whether the file can be changed."""
        if loaded := self._on_disk:
            self._writer.offer(loaded)
            if self._writer.finish(STALLED_S) and not self._failure:
                return True
            self._update_note(loaded)
        return False

    def keep(self, t: float, latest: Memory) -> None:
        super().keep(t, latest)
        self._latest, saved = latest, self._on_disk
        # Standby must outlast a restart at once, so it does not wait to see its write fail.
        urgent = saved and saved.mode != Mode.STANDBY and latest.mode == Mode.STANDBY
        if latest == saved:
            self._update_note(None)
        elif urgent or self.trouble or self._noted:
            self._update_note(latest)

    def close(self) -> None:
        super().close()
        if latest := self._latest:
            self._update_note(None if latest == self._on_disk else latest)
        self._noter.finish(CLOSE_S)

    def _update_note(self, unsaved: Memory | None) -> None:
        if unsaved != self._noted and self._noter.offer(unsaved):
            self._noted = unsaved

    def _write_note(self, unsaved: Memory | None) -> None:
        if unsaved:
            self._note.write(unsaved)
        else:
            self._note.remove()


class _Valued(SavedFile[Model]):
    """A saved file that is too valuable to be written over when it cannot be read."""

    def load(self) -> Model | None:
        """Loads the file. One that cannot be used is renamed, and InputError is raised."""
        try:
            return super().load()
        except InputError as error:
            aside = self._path.with_suffix(".unreadable.json")
            with suppress(OSError):
                self._path.replace(aside)
                raise InputError(error.source, f"{error.problem} It is now {aside.name}.") from None
            raise


class CalibrationFile(_Valued[Calibration]):
    name = "calibration"
    version = 1
    model = Calibration


class ImuFile(_Valued[ImuCalibration]):
    name = "imu"
    version = 1
    model = ImuCalibration


class ChoicesFile(_Valued[Choices]):
    name = "choices"
    version = 1
    model = Choices
