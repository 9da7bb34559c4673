"""Listens to an input, finds its baud rate, and counts what it hears. Nothing is sent."""

import time
from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field

from autopilot.config.links import Input, network_address
from autopilot.daemon.wiring import open_line
from autopilot.frame.readings import NAMES, Reading, WindReading
from autopilot.nmea.decoder import Decoder
from autopilot.nmea.fields import DamagedError
from autopilot.nmea.framing import Framer

BAUDS = (4800, 38400, 9600, 115200, 19200, 57600)
TRY_BAUD_S = 2.5
"""Each other baud rate is tried for up to this long."""
POLL_S = 0.05
CLOSING_S = 0.1
"""A port is given this long to close before it is opened again."""
FEWEST_SENTENCES = 2
"""An input is taken to be NMEA 0183 once this many sentences have been read from it."""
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
    """The count of valid sentences, by talker and kind."""
    readings: Counter[tuple[str, str]] = field(default_factory=Counter)
    """The count of readings, by the sentence's talker and kind, and by the reading's name."""
    skipped: Counter[str] = field(default_factory=Counter)
    unsealed: int = 0
    """The count of sentences that would be valid if they needed no checksum."""

    @property
    def legible(self) -> bool:
        return self.heard.total() + self.unsealed >= FEWEST_SENTENCES


def survey(given: Input, seconds: float) -> Survey:
    """Listens at the boat file's baud rate if that works, and otherwise at the first that does."""
    if network_address(given.port):
        return _listen(given, None, seconds)
    first = _listen(given, given.baud, seconds)
    if first.legible or first.trouble:
        return first
    for baud in BAUDS:
        if baud != given.baud and _listen(given, baud, min(TRY_BAUD_S, seconds)).legible:
            return _listen(given, baud, seconds)
    return first


def _listen(given: Input, baud: int | None, seconds: float) -> Survey:
    found, framer = Survey(given.port, baud), Framer()
    decoder, lenient = Decoder(given.checksums == "optional"), Decoder(checksums_optional=True)
    with closing(open_line(given.port, baud or given.baud)) as line:
        started = time.monotonic()
        while found.seconds < seconds and not (line.trouble or "").startswith("Cannot"):
            time.sleep(POLL_S)
            data, found.seconds = line.read(), time.monotonic() - started
            found.received += len(data)
            found.opening = (found.opening + data)[:OPENING]
            for text in framer.feed(data):
                _count(found, text, decoder, lenient)
        found.trouble = line.trouble
    time.sleep(CLOSING_S)
    return found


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
        found.heard[address] += 1
        found.readings.update((address, _name(reading)) for reading in readings or ())


def _name(reading: Reading) -> str:
    true_wind = isinstance(reading, WindReading) and not reading.apparent
    return "true_wind" if true_wind else NAMES[type(reading)]
