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
TRY_BAUD_S, POLL_S, CLOSING_S = 2.5, 0.05, 0.1
FEWEST_SENTENCES, OPENING = 2, 500


@dataclass
class Survey:
    port: str
    baud: int | None
    """None on a network."""
    seconds: float = 0.0
    received: int = 0
    opening: bytes = b""
    """The first that came."""
    trouble: str | None = None
    heard: Counter[str] = field(default_factory=Counter)
    """Sound sentences, by talker and kind."""
    readings: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By talker and kind, and by what they gave."""
    skipped: Counter[str] = field(default_factory=Counter)
    unsealed: int = 0
    """Sentences that would be sound if they needed no checksum."""

    @property
    def legible(self) -> bool:
        return self.heard.total() + self.unsealed >= FEWEST_SENTENCES


def survey(given: Input, seconds: float) -> Survey:
    """At the rate in the boat file if that works, and otherwise at the first that does."""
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
