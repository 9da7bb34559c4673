"""Reads a log as a stream of sentences and time stamps, however it was written."""

import codecs
import io
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

from autopilot.nmea.fields import DamagedError
from autopilot.nmea.framing import Framer
from autopilot.nmea2000 import ngt1
from autopilot.nmea2000 import text as nmea2000
from autopilot.replay.expedition import ExpeditionLog, is_header
from autopilot.replay.stamps import StampReader, read_stamp
from policies.files.errors import InputError
from policies.files.text import marked_encoding

MAX_BYTES = 20_000_000_000
"""The largest log that is read, which is about two months of a full 38400 baud line."""
CHUNK = 65_536
"""The log is read this many bytes at a time."""
MOST_UNPACKED = 16_000_000
"""One chunk may unpack to this many bytes, about 250 times its size. Real logs unpack tenfold."""
LONGEST_SILENCE = 4_000_000
"""A file with this many bytes in a row and no sentence in them is not a log."""
LONGEST_LINE = 10_000

_GZIP = b"\x1f\x8b"
_ARCHIVES = (b"PK\x03\x04", b"BZh", b"\xfd7zXZ", b"7z\xbc\xaf", b"\x28\xb5\x2f\xfd")
_LINES = re.compile(rb"((?:[$!][^$!*\n]{0,120}+\*[0-9A-F]{2}\n++)++)|([^\n]++)")
"""A run of lines that hold a sentence and nothing else, or one line of any other kind."""
_TAIL = re.compile(rb"\*\w\w(\W[^$!*]{8,60})$")
_START = re.compile(rb"[$!{]")

Entry = str | float
"""A sentence or other message, or the time of the next ones, in seconds since some midnight."""


def read_sentences(path: Path, note: Callable[[str], object] = lambda _: None) -> Iterator[Entry]:
    """Reads a log from a file, which may be gzipped, or from standard input if the path is `-`."""
    try:
        with ExitStack() as stack:
            raw = sys.stdin.buffer if str(path) == "-" else stack.enter_context(path.open("rb"))
            if str(path) != "-" and path.stat().st_size > MAX_BYTES:
                raise _too_large(path)
            chunks = _unpacked(io.BufferedReader(raw), path, note)  # type: ignore[type-var]
            yield from _entries(_from_blocks(_narrowed(chunks)), path, note)
    except zlib.error as error:
        raise InputError(path, f"the gzip file is damaged ({error}). Copy it again.") from None
    except OSError as error:
        raise InputError.from_os(path, "read the log", error) from None


def _unpacked(
    file: io.BufferedIOBase, path: Path, note: Callable[[str], object]
) -> Iterator[bytes]:
    first = file.read(CHUNK // 64)
    chunks = chain([first], iter(lambda: file.read1(CHUNK), b""))
    if first.startswith(_ARCHIVES):
        raise InputError(path, "this is an archive. Unpack it, and give the log that is in it.")
    if not first.startswith(_GZIP):
        yield from chunks
        return
    unpacker = zlib.decompressobj(wbits=31)
    for packed in chunks:
        # Files that were joined end to end are one log.
        while packed := packed.lstrip(b"\0") if unpacker.eof else packed:
            unpacker = zlib.decompressobj(wbits=31) if unpacker.eof else unpacker
            data = unpacker.decompress(packed, most := MOST_UNPACKED * len(packed) // CHUNK + CHUNK)
            if len(data) == most:
                raise InputError(path, "it unpacks to over 250 times its size, which no log does.")
            yield data
            packed = unpacker.unused_data
    if not unpacker.eof:
        note("The gzip file is cut short, so the end of the log is missing.")


def _narrowed(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Recodes wide text, such as UTF-16, to one byte for each character."""
    first = next(filter(None, chunks), b"")
    encoding = marked_encoding(first)
    if encoding is None:
        return chain([first], chunks)
    texts = codecs.iterdecode(chain([first], chunks), encoding, "replace")
    return (text.encode("latin-1", "replace") for text in texts)


def _from_blocks(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Recodes a capture of an NGT-1's port as lines, each with the gateway's time."""
    first, blocks = next(filter(None, chunks), b""), ngt1.Blocks()
    binary = any(map(_block_as_line, ngt1.Blocks().feed(first)))
    for chunk in chain([first], chunks):
        yield b"".join(map(_block_as_line, blocks.feed(chunk))) if binary else chunk


def _block_as_line(block: bytes) -> bytes:
    try:
        seconds, packet = ngt1.unpack(block)
    except DamagedError:
        return b""
    return b"(%.3f) %b\n" % (seconds, nmea2000.as_line(packet))


class _LineReader:
    """Reads the lines that hold more than a sentence, or something else."""

    def __init__(self) -> None:
        self.framer, self._stamps = Framer(), StampReader()
        self.expedition: ExpeditionLog | None = None

    def read(self, line: bytes) -> Iterable[Entry | None]:
        if self.expedition or is_header(line):
            self.expedition = self.expedition or ExpeditionLog()
            return self.expedition.read(line)
        if line.startswith(b"# "):
            return ()
        start = _START.search(line)
        if start and line.startswith(b'{"', start.start()):
            before, delta = line[: start.start()], line[start.start() :]
            wanted = b'"updates"' in delta or b'"self"' in delta
            return (self._stamps.of_delta(before, delta), delta.decode("latin-1")) * wanted
        bus = not start or line.startswith(b"!PDGY", start.start())
        if bus and (found := nmea2000.find(line.rstrip().removesuffix(b'"'))):
            return self._stamps.of_message(found), found[0].decode("latin-1")
        if not start:
            return self.framer.feed(line + b"\n")
        tail = _TAIL.search(line, start.start())
        stamp = read_stamp(line[: start.start()][:200] + (tail[1] if tail else b""))
        return stamp, *self.framer.feed(line.rstrip().removesuffix(b'"') + b"\n")


def _entries(chunks: Iterator[bytes], path: Path, note: Callable[[str], object]) -> Iterator[Entry]:
    reader, unfinished, size, heard_at = _LineReader(), b"", 0, 0
    for chunk in chain(chunks, [b"\n"]):
        lines, _, unfinished = (unfinished + chunk).replace(b"\r", b"\n").rpartition(b"\n")
        size += len(chunk)
        # After a power cut, a file may be padded with zeros.
        heard_at += chunk.count(0) if heard_at else 0
        for plain, line in _LINES.findall(lines):
            if plain:
                heard_at = size
                yield from filter(None, plain.decode("latin-1").split("\n"))
                continue
            for entry in reader.read(line):
                if entry is not None:
                    heard_at = size if isinstance(entry, str) else heard_at
                    yield entry
        if len(unfinished) > LONGEST_LINE:
            sentences, unfinished = reader.framer.feed(unfinished), b""
            heard_at = size if sentences else heard_at
            yield from sentences
        if size - heard_at > LONGEST_SILENCE:
            megabytes = LONGEST_SILENCE / 1e6
            raise InputError(path, f"{megabytes:g} MB of it hold no sentence. Is it an NMEA log?")
        if size > MAX_BYTES:
            raise _too_large(path)
    if reader.expedition and (count := reader.expedition.bad_cells):
        note(f"Cells that are not numbers were left out: {count:,}.")


def _too_large(path: Path) -> InputError:
    return InputError(path, f"a log may be {MAX_BYTES / 1e9:g} GB at most. Split it.")
