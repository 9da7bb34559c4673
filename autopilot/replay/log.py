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
from typing import Any, NamedTuple

from autopilot.estimation.utc import DAY_S
from autopilot.nmea.fields import DamagedError
from autopilot.nmea.framing import Framer
from autopilot.nmea.readings import Clock
from autopilot.nmea.sentences import decode
from policies.files.errors import InputError
from policies.files.text import marked_encoding
from policies.units import clamp

CLOCK_KINDS = ("RMC", "GGA", "GLL", "ZDA")
SHORTEST_GAP_S, GAP_RATIO = 10.0, 2.5
"""A gap is this long, and this many times as long as its sentences would usually take."""
LONGEST_STRETCH_S = 2.5
"""Loggers hiccup. An interval is stretched by this at most, and the next make up the rest."""
STEP_BACK_S = 3.0
OTHER_CLOCK_AFTER = 5
"""Another device's clock takes over once it has changed this often while the chosen one has not."""
MOST_HELD = 20_000
USUAL_RATE = 12.0
"""Sentences a second on a full 4800 baud line: the guess for a log with no clock."""
FIRST_BURST = 100
"""Up to this many sentences before the first time are taken to be of the same second."""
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


def _chunks(raw: Any) -> Iterator[bytes]:
    file: io.BufferedReader[Any] = io.BufferedReader(raw)
    if file.peek(2).startswith(b"\x1f\x8b"):
        file = io.BufferedReader(gzip.GzipFile(fileobj=file))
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
        self._t = 0.0
        self._behind = 0.0
        """Seconds that the clock has counted and the sentences have not yet been given."""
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
        """Seconds since the clock last changed; 0 the first time that it is read."""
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
        if before is not None and -STEP_BACK_S < interval <= 0:
            return None
        self.clock, self._seconds, self._others = address, seconds, {}
        return interval

    def _spread(self, sentences: list[str], interval: float | None) -> Iterator[Arrival]:
        usual = len(sentences) / (self._counted / self._timed if self._counted else USUAL_RATE)
        span, gap = usual, False
        if interval is None:
            self._behind -= span
        elif interval < 0 or interval + self._behind > max(SHORTEST_GAP_S, GAP_RATIO * usual):
            gap, self._behind = True, max(interval + self._behind - span, 1.0)
        elif interval:
            self._counted, self._timed = self._counted + len(sentences), self._timed + interval
            usual = len(sentences) * self._timed / max(self._counted, 1)
            most = max(usual + LONGEST_STRETCH_S, min(GAP_RATIO * usual, interval))
            span = clamp(interval + self._behind, 0.0, most)
            self._behind += interval - span
        elif len(sentences) < FIRST_BURST:
            span = min(span, 1.0)
        for index, sentence in enumerate(sentences):
            yield Arrival(self._t + span * index / len(sentences), sentence, self._after_gap)
            self._after_gap = False
        self._t += span
        if gap:
            self._t, self._behind = self._t + self._behind, 0.0
            self._after_gap, self.gaps = True, self.gaps + 1
