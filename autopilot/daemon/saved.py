"""Keeps what must survive a restart on disk, without ever making the tick wait."""

import json
import math
from contextlib import suppress
from pathlib import Path
from typing import Generic

from autopilot.daemon.background import Background
from autopilot.estimation.calibration.stored import Calibration
from autopilot.messages import Choices, Memory
from policies.files.atomic import write_atomically
from policies.files.errors import InputError
from policies.files.settings import Model
from policies.files.text import read_text

MAX_BYTES = 1_000_000
RETRY_S = 5.0


class SavedFile(Generic[Model]):
    """`NAME.json`, which holds a version and, under `NAME`, the model."""

    name: str
    version: int
    model: type[Model]

    def __init__(self, state_dir: Path) -> None:
        self.trouble: str | None = None
        self._path = state_dir / f"{self.name}.json"
        self._offered: Model | None = None
        self._offered_at = -math.inf
        self._writer = Background(self.name, self._write, depth=2)

    def load(self) -> Model | None:
        """Raises InputError."""
        try:
            if not self._path.exists():
                return None
            stored = json.loads(read_text(self._path, f"saved {self.name}", MAX_BYTES))
            if stored["version"] > self.version:
                raise InputError(self._path, "it is from a newer release.")
            return self.model.model_validate(stored[self.name])
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            raise InputError(self._path, "it is damaged.") from None

    def keep(self, t: float, latest: Model) -> None:
        """Only a change is written."""
        retry = self.trouble and t - self._offered_at > RETRY_S
        if (latest != self._offered or retry) and self._writer.offer(latest):
            self._offered, self._offered_at = latest, t

    def close(self) -> None:
        self._writer.finish(timeout=0.5)

    def _write(self, latest: Model) -> None:
        stored = {"version": self.version, self.name: latest.model_dump()}
        try:
            write_atomically(self._path, json.dumps(stored).encode())
            self.trouble = None
        except OSError as error:
            self.trouble = f"Cannot save {self._path}: {error.strerror}."


class MemoryFile(SavedFile[Memory]):
    name, version, model = "memory", 1, Memory

    def _write(self, latest: Memory) -> None:
        super()._write(latest)
        if self.trouble:
            # Better no memory than an old one, which could resume what the crew has ended.
            with suppress(OSError):
                self._path.unlink()


class _Valued(SavedFile[Model]):
    def load(self) -> Model | None:
        """A file that cannot be used is put aside, and not written over."""
        try:
            return super().load()
        except InputError as error:
            aside = self._path.with_suffix(".unreadable.json")
            with suppress(OSError):
                self._path.replace(aside)
                raise InputError(error.source, f"{error.problem} It is now {aside.name}.") from None
            raise


class CalibrationFile(_Valued[Calibration]):
    name, version, model = "calibration", 1, Calibration


class ChoicesFile(_Valued[Choices]):
    name, version, model = "choices", 1, Choices
