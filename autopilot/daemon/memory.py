"""Keeps what the pilot is doing on disk, so that a restart can say so or resume it."""

import json
import math
from contextlib import suppress
from pathlib import Path

from autopilot.daemon.background import Background
from autopilot.messages import Memory
from policies.files.atomic import write_atomically
from policies.files.errors import InputError
from policies.files.text import read_text

VERSION = 1
MAX_BYTES = 10_000
RETRY_S = 5.0


class MemoryFile:
    def __init__(self, state_dir: Path) -> None:
        self.trouble: str | None = None
        self._path = state_dir / "memory.json"
        self._offered: Memory | None = None
        self._offered_at = -math.inf
        self._writer = Background("memory", self._write, depth=2)

    def load(self) -> Memory:
        """Raises InputError."""
        try:
            if not self._path.exists():
                return Memory()
            stored = json.loads(read_text(self._path, "saved state", MAX_BYTES))
            if stored["version"] > VERSION:
                raise InputError(self._path, "it is from a newer release.")
            return Memory.model_validate(stored["memory"])
        except (OSError, ValueError, LookupError, TypeError, RecursionError):
            raise InputError(self._path, "it is damaged.") from None

    def keep(self, t: float, memory: Memory) -> None:
        """Called every tick. Only a change is written."""
        retry = self.trouble and t - self._offered_at > RETRY_S
        if (memory != self._offered or retry) and self._writer.offer(memory):
            self._offered, self._offered_at = memory, t

    def close(self) -> None:
        self._writer.finish(timeout=0.5)

    def _write(self, memory: Memory) -> None:
        stored = {"version": VERSION, "memory": memory.model_dump()}
        try:
            write_atomically(self._path, json.dumps(stored).encode())
            self.trouble = None
        except OSError as error:
            self.trouble = f"Cannot save {self._path}: {error.strerror}."
            # Better no memory than an old one, which could resume what the crew has ended.
            with suppress(OSError):
                self._path.unlink()
