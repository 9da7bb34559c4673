"""Runs a recording through the core again, and compares the rudder orders."""

import json
import math
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import chain
from pathlib import Path

from autopilot.blackbox import records
from autopilot.blackbox.checkpoint import thaw
from autopilot.blackbox.cold import ColdReplay
from autopilot.blackbox.records import Header, Record
from autopilot.config.boat import Boat, with_named_files
from autopilot.hosts.supplied import Supplies
from autopilot.messages import Inbox, Order
from autopilot.pilot import Pilot
from policies.files.errors import InputError

SAME_WITHIN = 1e-5
"""Orders that differ by no more than this, in radians, are the same. The record rounds them."""
FOLLOWS_WITHIN_S = 1.0
"""A file follows on from another if less than a batch of ticks can have been lost between them."""
_CHUNK = 4096
_LONGEST_LINE = 20_000_000
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError)


def is_recording(path: Path) -> bool:
    if path.is_dir():
        return any(path.glob(f"*{records.SUFFIX}"))
    with suppress(OSError):
        return path.is_file() and next(_records(path), {}).get("format") == records.FORMAT
    return False


class Playback:
    """Replays one recording, or every recording in a folder, and counts the orders that differ.

    Iterating gives the time and the pilot after each tick.
    """

    def __init__(self, path: Path, supplier: Callable[[Boat], Supplies]) -> None:
        self.orders = self.different = 0
        self.notes: list[str] = []
        self._files = _files(path)
        self._supplier = supplier
        self._with_files = lru_cache(maxsize=1)(with_named_files)
        self._cold: ColdReplay | None = None
        self._ended: tuple[object, float] = None, -math.inf
        """The boat of the last file that was played, and the time of its last tick."""

    def __iter__(self) -> Iterator[tuple[float, Pilot]]:
        self._cold = None
        for file in self._files:
            try:
                yield from self._play(file)
            except OSError as error:
                raise InputError.from_os(file, "read the recording", error) from None

    def _play(self, file: Path) -> Iterator[tuple[float, Pilot]]:
        lines = _records(file)
        first, second = next(lines, None), next(lines, None)
        header = None if first is None else _read_header(file, first)
        if not (first and header) or second is None:
            self.notes.append(f"{file.name} was cut off before its first tick.")
            return
        header, missing = self._with_named_files(header)
        supply = self._supplier(header.boat)
        ticks = _ticks(file, chain([second], lines), supply)
        opening = inbox, recorded = next(ticks)
        if pilot := _exact_pilot(header, supply):
            self._cold = None
        else:
            if not self._cold or header.from_start or not self._follows(first["boat"], inbox):
                self._cold = ColdReplay(header, supply, inbox, steering=recorded is not None)
                self._note_cold_start(file, header, missing)
            pilot = self._cold.pilot

        for inbox, recorded in chain([opening], ticks):
            rudder = (self._cold.tick(inbox, recorded) if self._cold else pilot.tick(inbox)).rudder
            self._ended = first["boat"], inbox.t
            self.orders += recorded is not None
            if rudder is None or recorded is None:
                self.different += rudder is not recorded
            else:
                self.different += abs(rudder - recorded) > SAME_WITHIN
            yield inbox.t, pilot

    def _with_named_files(self, header: Header) -> tuple[Header, InputError | None]:
        try:
            return header._replace(boat=self._with_files(header.boat)), None
        except InputError as error:
            return header._replace(checkpoint=None, same_code=False), error

    def _follows(self, boat: object, inbox: Inbox) -> bool:
        last_boat, last_t = self._ended
        longest = math.inf if inbox.after_gap else FOLLOWS_WITHIN_S
        return boat == last_boat and 0 <= inbox.t - last_t <= longest

    def _note_cold_start(self, file: Path, header: Header, missing: InputError | None) -> None:
        if missing:
            self.notes.append(
                f"{file.name} is replayed without its land or learned policy. {missing}"
            )
        if not header.from_start:
            self.notes.append(f"{file.name} starts in mid-voyage, so its filters start afresh.")


def instruments_alone(path: Path) -> Iterator[Inbox]:
    """Gives what the instruments sent, and the crew's word on the engine, on one rising clock."""
    offset = last = 0.0
    for file in _files(path):
        try:
            lines = _records(file)
            header = next(lines, None)
            motoring = header is not None and _read_header(file, header).memory.motoring
            said = [Order(command="motoring", on=True)] if motoring else []
            for number, (inbox, _) in enumerate(_ticks(file, lines, None)):
                if restarted := number == 0 and inbox.t + offset < last:
                    offset, said = last - inbox.t + 1.0, [Order(command="motoring", on=motoring)]
                orders = said + [order for order in inbox.orders if order.command == "motoring"]
                last, said = inbox.t + offset, []
                yield Inbox(last, inbox.from_inputs, b"", orders, (), inbox.after_gap or restarted)
        except OSError as error:
            raise InputError.from_os(file, "read the recording", error) from None


def _files(path: Path) -> list[Path]:
    return sorted(path.glob(f"*{records.SUFFIX}")) if path.is_dir() else [path]


def _exact_pilot(header: Header, supply: Supplies) -> Pilot | None:
    """Rebuilds the pilot just as it was when the file began, or gives None if this code cannot."""
    if header.from_start and header.same_code:
        return Pilot(header.boat, header.memory, header.calibration, header.choices)
    with suppress(ValueError):
        return thaw(header.checkpoint, header.boat, supply) if header.checkpoint else None
    return None


def _ticks(
    file: Path, lines: Iterable[Record], supply: Supplies | None
) -> Iterator[tuple[Inbox, float | None]]:
    for number, record in enumerate(lines, 2):
        try:
            yield records.read_tick(record, supply)
        except _MALFORMED:
            raise InputError(file, "this tick is damaged.", number) from None


def _read_header(file: Path, record: Record) -> Header:
    try:
        if record["version"] > records.VERSION:
            newer = f"recording format {record['version']} is from a newer release."
            raise InputError(file, f"{newer} Upgrade sail-autopilot.")
        return records.read_header(record)
    except _MALFORMED:
        raise InputError(file, "the recording's header is damaged. Try the next file.") from None


def _records(path: Path) -> Iterator[Record]:
    """Yields every complete line. A power cut leaves a file cut short, or ending in rubbish."""
    unpacker, unread = zlib.decompressobj(wbits=31), b""
    with path.open("rb") as file, suppress(zlib.error, ValueError, RecursionError):
        while (chunk := file.read(_CHUNK)) and len(unread) < _LONGEST_LINE:
            *lines, unread = (unread + _unpack(unpacker, chunk)).split(b"\n")
            for line in lines:
                if not isinstance(record := json.loads(line), dict):
                    return
                yield record


def _unpack(unpacker: "zlib._Decompress", chunk: bytes) -> bytes:
    """Decompresses a chunk up to any damage in it. The next call then raises zlib.error."""
    spare = unpacker.copy()
    try:
        return unpacker.decompress(chunk)
    except zlib.error:
        sound = spare.decompress(chunk[:1])
        with suppress(zlib.error):
            for at in range(1, len(chunk)):
                sound += spare.decompress(chunk[at : at + 1])
        return sound
