"""Writes the black box. Whatever the disk does, it costs the recording and not the tick.

Every file stands alone, because its header holds the pilot's state. So the oldest can be deleted,
and after a full disk or a stall the recording simply starts another.
"""

import gzip
import math
import os
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from autopilot.blackbox import records
from autopilot.blackbox.checkpoint import code_digest
from autopilot.blackbox.records import Record
from autopilot.daemon.background import Background
from autopilot.messages import Inbox
from autopilot.pilot import Pilot
from policies.files.atomic import sync_folder

BATCH_S = 1.0
"""Ticks are written and synced this often, which is all that a power cut can lose."""
BATCHES_QUEUED = 20
RETRY_S = 10.0
LARGEST_FILE = 2_000_000
"""A new file is started once the present one has this many bytes."""
FILES_IN_LIMIT = 8
"""Files are made smaller if need be, so that this many fit in the recording limit."""


class _Batch(NamedTuple):
    header: Record | None
    """A batch that has a header starts a new file."""
    ticks: list[tuple[Inbox, float | None]]


class Recorder:
    """Gathers ticks into batches, and hands them to a thread that writes them to disk."""

    def __init__(self, pilot: Pilot, speed: float = 1.0) -> None:
        settings = pilot.boat.settings
        self._pilot, self._boat = pilot, records.boat_record(pilot.boat)
        self._files = _Files(settings.state_dir / "recordings", settings.recording_limit_mb * 1e6)
        self._writer = Background("recorder", self._files.write, BATCHES_QUEUED)
        self._batch_s, self._batch_began = BATCH_S * speed, 0.0
        self._overflowed = False
        self._enabled = settings.recording_limit_mb > 0
        code_digest()  # It reads the disk, which must not be left for a tick to do.
        self._batch = _Batch(records.header_record(pilot, self._boat, from_start=True), [])

    @property
    def trouble(self) -> str | None:
        reason = "the disk is not keeping up" if self._overflowed else self._files.failure
        return reason and f"Nothing is being recorded: {reason}."

    def record(self, inbox: Inbox, rudder: float | None) -> None:
        """Adds a tick to the recording. Call it after each tick."""
        if not self._enabled:
            return
        self._batch.ticks.append((inbox, rudder))
        if inbox.t - self._batch_began < self._batch_s:
            return
        self._overflowed = not self._writer.offer(self._batch)
        anew = self._overflowed or (self._files.wants_new and not self._batch.header)
        header = records.header_record(self._pilot, self._boat, from_start=False) if anew else None
        self._batch, self._batch_began = _Batch(header, []), inbox.t

    def close(self) -> None:
        if self._enabled:
            self._writer.offer(self._batch)
            self._writer.offer(_Batch(None, []))
            self._writer.finish(timeout=1.0)


class _Files:
    """The recording's files. They are numbered, not dated, as the system clock may be wrong."""

    def __init__(self, folder: Path, limit: float) -> None:
        self.failure: str | None = None
        self._folder, self._limit = folder, limit
        self._largest = min(limit / FILES_IN_LIMIT, LARGEST_FILE)
        self._open: gzip.GzipFile | None = None
        self._size, self._failed_at = 0, -math.inf

    @property
    def wants_new(self) -> bool:
        if self.failure:
            return time.monotonic() - self._failed_at > RETRY_S
        return self._size > self._largest

    def write(self, batch: _Batch) -> None:
        """Writes a batch and syncs it. An empty batch ends the file."""
        try:
            if batch.header or not batch.ticks:
                self._close()
            if batch.header and batch.ticks:
                self._start().write(records.to_line(batch.header))
            if file := self._open:
                for tick in batch.ticks:
                    file.write(records.to_line(records.tick_record(*tick)))
                file.flush()
                os.fsync(file.fileno())
                self._size, self.failure = os.fstat(file.fileno()).st_size, None
        except OSError as error:
            self._fail(f"cannot write to {self._folder} ({error.strerror})")
        except BaseException:
            self._fail("the recorder has failed")
            raise

    def _fail(self, reason: str) -> None:
        """Ends the file, since one with ticks missing would replay to other decisions."""
        self._failed_at, self.failure = time.monotonic(), reason
        with suppress(OSError):
            self._close()

    def _start(self) -> gzip.GzipFile:
        last, self._size = self._size, 0
        self._folder.mkdir(parents=True, exist_ok=True)
        kept = sorted(self._folder.glob("[0-9]" * 8 + records.SUFFIX))
        number = int(kept[-1].name[:8]) + 1 if kept else 1
        # Leave room for this file, which ends a batch or two after it is full. Under a very small
        # limit its header alone may fill it, so the last one's size is the better guide.
        total, room = (
            sum(file.stat().st_size for file in kept),
            self._largest + max(last, self._largest),
        )
        while kept and total > self._limit - room:
            total -= kept[0].stat().st_size
            kept.pop(0).unlink()
        self._open = gzip.GzipFile(self._folder / f"{number:08}{records.SUFFIX}", "xb", 6, mtime=0)
        sync_folder(self._folder)
        return self._open

    def _close(self) -> None:
        file, self._open = self._open, None
        if file:
            file.close()
