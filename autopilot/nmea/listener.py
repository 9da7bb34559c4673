"""Listens to every input, and passes on one source of each kind of reading."""

from collections import Counter, deque
from collections.abc import Sequence
from dataclasses import dataclass

from autopilot.nmea.decoder import Decoder
from autopilot.nmea.fields import DamagedError
from autopilot.nmea.framing import Framer
from autopilot.nmea.readings import NAMES, Reading, WindReading
from autopilot.nmea.sentences import KINDS

MUCH_FASTER = 3.0
"""A source that reports this many times as often is preferred, whatever its rank."""
FAIL_OVER_PERIODS = 2.5
FAIL_OVER_S = 1.5
WAIT_FOR_APPARENT_S = 6.0
"""Instruments compute true wind from apparent, so it is read only where nothing else is sent."""
ECHOES = 100
"""The pilot knows this many of its own last sentences when they come back."""
MOST_SOURCES = 500
_SETTLED_REPORTS, _AVERAGED_REPORTS = 5, 10


@dataclass(slots=True)
class _Source:
    address: str
    rank: int
    heard: float
    reports: int = 0
    period: float = 1.0

    def hear(self, t: float) -> None:
        if self.reports:
            self.period += (t - self.heard - self.period) / self.reports
        self.heard = t
        if self.reports < _AVERAGED_REPORTS:
            self.reports += 1

    def displaces(self, chosen: "_Source", t: float) -> bool:
        if t - chosen.heard > max(FAIL_OVER_S, FAIL_OVER_PERIODS * chosen.period):
            return True
        if self.reports >= _SETTLED_REPORTS and self.period * MUCH_FASTER < chosen.period:
            return True
        # The gap between this ratio and the one above keeps the choice from going to and fro.
        outpaced = chosen.reports >= _SETTLED_REPORTS and chosen.period * 2 < self.period
        return self.rank < chosen.rank and not outpaced


class Listener:
    def __init__(self, checksums_optional: Sequence[bool] = ()) -> None:
        """Says for each port whether it may send sentences with no checksum."""
        self.used: dict[str, int] = {}
        """Sound sentences of the known kinds."""
        self.skipped: Counter[str] = Counter()
        """Damaged sentences, by reason."""
        self.ignored = 0
        """Sound sentences of other kinds."""
        self.apparent_wind = False
        """It has been heard, so true wind never will be read."""
        self._ports = [(Framer(), Decoder(optional)) for optional in checksums_optional]
        self._said: deque[str] = deque(maxlen=ECHOES)
        self._sources: dict[tuple[int, str, type], _Source] = {}
        self._chosen: dict[type, _Source] = {}
        self._true_wind_since: float | None = None

    @property
    def sources(self) -> dict[str, str]:
        """The talker and sentence that each kind of reading is taken from."""
        return {NAMES[kind]: source.address for kind, source in self._chosen.items()}

    def expect_echo(self, sent: bytes) -> None:
        self._said.extend(sent.decode().split())

    def listen(self, t: float, received: Sequence[bytes]) -> list[Reading]:
        """The newest reading of each kind, so that a flood of input cannot swamp the filters."""
        readings: dict[type, Reading] = {}
        for port, data in enumerate(received):
            if port == len(self._ports):
                self._ports.append((Framer(), Decoder()))
            framer, decoder = self._ports[port]
            for text in framer.feed(data) if data else ():
                try:
                    decoded = None if text in self._said else decoder.decode(text)
                except DamagedError as reason:
                    self.skipped[str(reason)] += 1
                    continue
                if decoded is None:
                    self.ignored += 1
                    continue
                address, name = text[1:6], text[3:6]
                self.used[name] = self.used.get(name, 0) + 1
                for reading in decoded:
                    if self._wanted(t, port, address, reading):
                        readings[type(reading)] = reading
        return list(readings.values())

    def _wanted(self, t: float, port: int, address: str, reading: Reading) -> bool:
        if type(reading) is WindReading and not self._wind_wanted(t, reading):
            return False
        kind = type(reading)
        source = self._sources.get((port, address, kind))
        if source is None:
            if len(self._sources) >= MOST_SOURCES:
                self._sources.clear()
            source = _Source(address, KINDS[address[2:]].rank, t)
            self._sources[port, address, kind] = source
        source.hear(t)
        chosen = self._chosen.get(kind)
        if source is not chosen and (chosen is None or source.displaces(chosen, t)):
            chosen = self._chosen[kind] = source
        return source is chosen

    def _wind_wanted(self, t: float, reading: WindReading) -> bool:
        if reading.apparent:
            self.apparent_wind = True
            return True
        if self._true_wind_since is None:
            self._true_wind_since = t
        return not self.apparent_wind and t - self._true_wind_since >= WAIT_FOR_APPARENT_S
