"""Reads a log as a stream, and works out when each sentence arrived.

Most logs have no time stamps, only the time in the GPS sentences. The sentences between two such
times are spread evenly over the interval, unless they are far too few for it, which is a gap.
"""

import gzip
import io
import sys
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, NamedTuple

from autopilot.estimation.utc import DAY_S
from autopilot.nmea.fields import DamagedError
from autopilot.nmea.framing import Framer
from autopilot.nmea.readings import Clock
from autopilot.nmea.sentences import decode
from policies.files.errors import InputError
from policies.files.text import marked_encoding

CLOCK_KINDS = ("RMC", "GGA", "GLL", "ZDA")
SHORTEST_GAP_S = 3.0
GAP_RATIO = 2.5
"""An interval is a gap if it is this many times as long as its sentences would usually take."""
UNJUDGED_GAP_S = 15.0
"""The same, before the usual rate is known."""
OTHER_CLOCK_AFTER = 5
"""Another device's clock takes over once it has changed this often while the chosen one has not."""
MOST_HELD = 20_000
USUAL_RATE = 12.0
"""Sentences a second on a full 4800 baud line: the guess for a log with no clock."""
_CHUNK = 65_536


class Arrival(NamedTuple):
    t: float
    sentence: str
    after_gap: bool = False


def read_sentences(path: Path) -> Iterator[str]:
    """From a file, which may be gzipped, or from standard input if the path is `-`."""
    framer = Framer()
    try:
        with ExitStack() as stack, suppress(EOFError):
            raw = sys.stdin.buffer if str(path) == "-" else stack.enter_context(path.open("rb"))
            for chunk in _chunks(raw):
                yield from framer.feed(chunk)
    except (gzip.BadGzipFile, zlib.error) as error:
        raise InputError(path, f"the gzip file is damaged ({error}). Copy it again.") from None
    except OSError as error:
        raise InputError.from_os(path, "read the log", error) from None
    yield from framer.feed(b"\n")


def _chunks(raw: IO[bytes]) -> Iterator[bytes]:
    file = io.BufferedReader(raw)  # type: ignore[type-var]
    if file.peek(2).startswith(b"\x1f\x8b"):
        file = io.BufferedReader(gzip.GzipFile(fileobj=file))  # type: ignore[arg-type]
    text = io.TextIOWrapper(
        file, marked_encoding(file.peek(64)) or "latin-1", "replace", newline=""
    )
    while chunk := text.read(_CHUNK):
        yield chunk.encode("latin-1", "replace")


class Timeline:
    def __init__(self) -> None:
        self.gaps = 0
        self.clock: str | None = None
        """The talker and sentence that time is taken from."""
        self._t = self._paced = 0.0
        self._seconds: float | None = None
        self._others: dict[str, list[float]] = {}
        self._counted, self._timed = 0.0, 0.0
        self._after_gap = False

    def place(self, sentences: Iterable[str]) -> Iterator[Arrival]:
        held: list[str] = []
        for sentence in sentences:
            interval = self._interval(sentence) if sentence[3:6] in CLOCK_KINDS else None
            if interval is not None or len(held) >= MOST_HELD:
                yield from self._spread(held, interval)
                held = []
            held.append(sentence)
        yield from self._spread(held, None)

    def _interval(self, sentence: str) -> float | None:
        """Seconds since the clock last changed; 0 if it has changed by an unknown amount."""
        try:
            seconds = next(each.seconds for each in decode(sentence) or () if type(each) is Clock)
        except (DamagedError, StopIteration):
            return None
        address, before = sentence[1:6], self._seconds
        if self.clock not in (None, address):
            changes = self._others.setdefault(address, [])
            changes += [] if seconds in changes else [seconds]
            if len(changes) <= OTHER_CLOCK_AFTER or abs(seconds - changes[0]) < OTHER_CLOCK_AFTER:
                return None
            before = changes[0]
        interval = 0.0 if before is None else (seconds - before + DAY_S / 2) % DAY_S - DAY_S / 2
        # Two receivers with one name take turns, and one of them is a little behind.
        if before is not None and -SHORTEST_GAP_S < interval <= 0:
            return None
        self.clock, self._seconds, self._others = address, seconds, {}
        return interval

    def _spread(self, sentences: list[str], interval: float | None) -> Iterator[Arrival]:
        usual = len(sentences) / (self._counted / self._timed if self._counted else USUAL_RATE)
        longest = max(SHORTEST_GAP_S, GAP_RATIO * usual) if self._timed > 5 else UNJUDGED_GAP_S
        if interval and interval > 0:
            interval, self._paced = max(interval - self._paced, 0.0), 0.0
        gap = bool(interval) and not 0 < (interval or 0) <= max(longest, usual)
        span = interval if interval and not gap else usual
        if interval and not gap:
            self._counted, self._timed = self._counted + len(sentences), self._timed + interval
        elif interval is None:
            self._paced += span
        elif interval == 0 and len(sentences) < 100:
            span = min(span, 1.0)
        for index, sentence in enumerate(sentences):
            yield Arrival(self._t + span * index / len(sentences), sentence, self._after_gap)
            self._after_gap = False
        self._t += max(span, interval or 0.0)
        self._after_gap = gap
        self.gaps += gap
