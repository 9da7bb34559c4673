"""Listens to an input, finds its baud rate, and counts what it hears. Nothing is sent to a bus."""

import time
from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from autopilot.config.links import Input, network_address
from autopilot.daemon.wiring import open_input
from autopilot.frame.readings import NAMES, Reading, WindReading
from autopilot.frame.sightings import REPORTS, OwnShip, Report
from autopilot.inputs.codec import Tally
from autopilot.inputs.nmea0183 import OTHER_FORMATS
from autopilot.inputs.nmea2000 import Nmea2000
from autopilot.inputs.signalk import SignalK
from autopilot.nmea import ais
from autopilot.nmea.decoder import Decoder
from autopilot.nmea.fields import DamagedError
from autopilot.nmea.framing import Framer
from autopilot.nmea2000 import ngt1
from autopilot.replay.files import read_sentences
from autopilot.replay.timeline import Timeline

BAUDS = (4800, 38400, 9600, 115200, 19200, 57600, 230400)
TRY_BAUD_S = 2.5
"""Each other baud rate is tried for up to this long."""
POLL_S = 0.05
CLOSING_S = 0.1
"""A port is given this long to close before it is opened again."""
FEWEST_SENTENCES = 2
"""An input is legible once this many messages have been read from it."""
OF_A_LOG_S = 120.0
"""This much of a log is heard."""
OPENING = 500
"""This many of the first bytes are kept, to tell what an input that is not NMEA might be."""


@dataclass
class Survey:
    """What was heard on one input."""

    port: str
    baud: int | None
    """It is None for a network input."""
    seconds: float = 0.0
    received: int = 0
    opening: bytes = b""
    """The first bytes that were received."""
    trouble: str | None = None
    heard: Counter[str] = field(default_factory=Counter)
    """The count of valid messages, by source."""
    readings: Counter[tuple[str, str]] = field(default_factory=Counter)
    """The count of readings, by source and by the reading's name."""
    skipped: Counter[str] = field(default_factory=Counter)
    unsealed: int = 0
    """The count of sentences that would be valid if they needed no checksum."""
    unused: int = 0
    """The count of sound NMEA 2000 and Signal K messages that are of no use to the pilot."""

    @property
    def legible(self) -> bool:
        return self.heard.total() + self.unsealed + self.unused >= FEWEST_SENTENCES

    def hear(self, source: str, readings: Iterable[Reading | Report]) -> None:
        self.heard[source] += 1
        self.readings.update(dict.fromkeys(((source, _name(each)) for each in readings), 1))


def survey(given: Input, seconds: float, state_dir: Path = Path("state")) -> Survey:
    """Listens at the boat file's baud rate if that works, and otherwise at the first that does."""
    listen = partial(_listen, given, state_dir)
    if network_address(given.port):
        return listen(None, seconds)
    first = listen(given.baud, seconds)
    if first.legible or first.trouble:
        return first
    for baud in BAUDS:
        if baud != given.baud and listen(baud, min(TRY_BAUD_S, seconds)).legible:
            return listen(baud, seconds)
    return first


def survey_log(log: Path) -> Survey:
    """Hears the start of a log as if it came from a port. Raises InputError."""
    found = Survey(str(log), None)
    counter = _Counter(found, checksums_optional=True)
    for burst in Timeline().place(read_sentences(log)):
        if burst.t > OF_A_LOG_S or (burst.after_gap and found.legible):
            break
        found.seconds = max(found.seconds + burst.span, POLL_S)
        counter.feed("".join(f"{each}\n" for each in burst.sentences).encode("latin-1"))
    return found


def _listen(given: Input, state_dir: Path, baud: int | None, seconds: float) -> Survey:
    found, at_baud = Survey(given.port, baud), given.model_copy(update={"baud": baud or given.baud})
    counter = _Counter(found, given.checksums == "optional")
    with closing(open_input(at_baud, state_dir)) as line:
        started = time.monotonic()
        while found.seconds < seconds and not (line.trouble or "").startswith("Cannot"):
            time.sleep(POLL_S)
            found.seconds = time.monotonic() - started
            counter.feed(line.read())
        found.trouble = line.trouble
    time.sleep(CLOSING_S)
    return found


class _Counter:
    """Counts the messages in a stream of bytes into a survey."""

    def __init__(self, found: Survey, checksums_optional: bool) -> None:
        self._found, self._framer = found, Framer()
        self._decoders = Decoder(checksums_optional), Decoder(checksums_optional=True)
        self._tally, self._ais = Tally(skipped=found.skipped), ais.AisDecoder()
        self._networks = Nmea2000(self._tally, False), SignalK(self._tally, False)

    def feed(self, data: bytes) -> None:
        found = self._found
        found.received += len(data)
        found.opening = (found.opening + data)[:OPENING]
        for codec in self._networks:
            for source, _, readings in codec.decode(found.seconds, data):
                found.hear(source, readings)
            for report in codec.take_reports():
                found.hear("AIS", [report])
        found.unused = self._tally.ignored
        for text in () if ngt1.RECEIVED in found.opening else self._framer.feed(data):
            if text[3:6] in ais.SENTENCES:
                self._count_ais(text)
            elif not text.startswith(OTHER_FORMATS):
                _count(found, text, *self._decoders)

    def _count_ais(self, text: str) -> None:
        try:
            self._found.hear(text[1:6], self._ais.decode(self._found.seconds, text) or ())
        except DamagedError as reason:
            self._found.skipped[str(reason)] += 1


def _count(found: Survey, text: str, decoder: Decoder, lenient: Decoder) -> None:
    readings = None
    try:
        readings = lenient.decode(text)
        decoder.decode(text)
    except DamagedError as reason:
        found.skipped[str(reason)] += 1
        found.unsealed += bool(readings)
        return
    address = text[1:].partition(",")[0][:10]
    if address.isascii() and address.isalnum():
        found.hear(address, readings or ())


def _name(reading: Reading | Report) -> str:
    if type(reading) in REPORTS:
        return "own_ship" if isinstance(reading, OwnShip) else "traffic"
    true_wind = isinstance(reading, WindReading) and not reading.apparent
    return "true_wind" if true_wind else NAMES[type(reading)]
