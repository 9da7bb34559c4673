"""Runs a recording through the core again, and compares the rudder orders."""

import json
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from autopilot.blackbox import records
from autopilot.blackbox.checkpoint import thaw
from autopilot.blackbox.records import Header, Record
from autopilot.config.boat import Boat, with_named_files
from autopilot.pilot import Pilot
from autopilot.supplied import SuppliedPilot, Supplies
from policies.files.errors import InputError

SAME_WITHIN = 1e-5
"""In radians: the rounding of the record."""
_CHUNK, _LONGEST_LINE = 4096, 20_000_000
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError)


def is_recording(path: Path) -> bool:
    if path.is_dir():
        return any(path.glob(f"*{records.SUFFIX}"))
    with suppress(OSError):
        return path.is_file() and next(_records(path), {}).get("format") == records.FORMAT
    return False


class Playback:
    """Of one file, or of every file in a folder. Iterating gives the pilot after each tick."""

    def __init__(self, path: Path, supplier: Callable[[Boat], Supplies]) -> None:
        self.orders = self.different = 0
        self.notes: list[str] = []
        self._files = sorted(path.glob(f"*{records.SUFFIX}")) if path.is_dir() else [path]
        self._supplier = supplier
        self._with_files = lru_cache(maxsize=1)(with_named_files)

    def __iter__(self) -> Iterator[tuple[float, Pilot]]:
        for file in self._files:
            try:
                yield from self._play(file)
            except OSError as error:
                raise InputError.from_os(file, "read the recording", error) from None

    def _play(self, file: Path) -> Iterator[tuple[float, Pilot]]:
        lines = _records(file)
        if (first := next(lines, None)) is None:
            self.notes.append(f"{file.name} was cut off before its first tick.")
            return
        header = _read_header(file, first)
        try:
            header = header._replace(boat=self._with_files(header.boat))
        except InputError as error:
            self.notes.append(
                f"{file.name} is replayed without its land or learned policy. {error}"
            )
            header = header._replace(checkpoint=None)
        supply, pilot, cold = self._supplier(header.boat), None, False
        if header.checkpoint:
            with suppress(ValueError):
                pilot = thaw(header.checkpoint, header.boat, supply)
        if pilot is None and not header.from_start:
            self.notes.append(f"{file.name} starts in mid-voyage, so its filters start afresh.")
            resuming = header.boat.settings.model_copy(update={"resume": True})
            header, cold = header._replace(boat=replace(header.boat, settings=resuming)), True
        pilot = pilot or Pilot(header.boat, header.memory, header.calibration, header.choices)
        # A pilot that starts afresh has missed the policies that came before this file.
        supplied = SuppliedPilot(pilot, supply if cold else None)

        for number, record in enumerate(lines, 2):
            try:
                inbox, recorded = records.read_tick(record, supply)
            except _MALFORMED:
                raise InputError(file, "this tick is damaged.", number) from None
            rudder = supplied.tick(inbox).rudder
            self.orders += recorded is not None
            if rudder is None or recorded is None:
                self.different += rudder is not recorded
            else:
                self.different += abs(rudder - recorded) > SAME_WITHIN
            yield inbox.t, pilot


def _read_header(file: Path, record: Record) -> Header:
    try:
        if record["version"] > records.VERSION:
            newer = f"recording format {record['version']} is from a newer release."
            raise InputError(file, f"{newer} Upgrade sail-autopilot.")
        return records.read_header(record)
    except _MALFORMED:
        raise InputError(file, "the recording's header is damaged. Try the next file.") from None


def _records(path: Path) -> Iterator[Record]:
    """Every whole line. A power cut leaves a file with no proper end, or with rubbish there."""
    unpacker, unread = zlib.decompressobj(wbits=31), b""
    with path.open("rb") as file, suppress(zlib.error, ValueError, RecursionError):
        while (chunk := file.read(_CHUNK)) and len(unread) < _LONGEST_LINE:
            *lines, unread = (unread + _unpack(unpacker, chunk)).split(b"\n")
            for line in lines:
                if not isinstance(record := json.loads(line), dict):
                    return
                yield record


def _unpack(unpacker: "zlib._Decompress", chunk: bytes) -> bytes:
    """As much of a chunk as comes before any damage. The next call then raises zlib.error."""
    spare = unpacker.copy()
    try:
        return unpacker.decompress(chunk)
    except zlib.error:
        sound = spare.decompress(chunk[:1])
        with suppress(zlib.error):
            for at in range(1, len(chunk)):
                sound += spare.decompress(chunk[at : at + 1])
        return sound
