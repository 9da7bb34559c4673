"""Listens to every input, and passes on one source of each kind of reading."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from autopilot.nmea.fields import DamagedError
from autopilot.nmea.framing import Framer
from autopilot.nmea.readings import Reading, WindReading
from autopilot.nmea.sentences import KINDS, decode

MUCH_FASTER = 3.0
"""A source that reports this many times as often is preferred, whatever its rank."""
FAIL_OVER_PERIODS = 2.5
FAIL_OVER_S = 1.5
WAIT_FOR_APPARENT_S = 6.0
"""Instruments compute true wind from apparent, so it is read only where nothing else is sent."""
_SETTLED_REPORTS = 5


@dataclass(slots=True)
class _Source:
    rank: int
    heard: float
    reports: int = 0
    period: float = 1.0

    def hear(self, t: float) -> None:
        if self.reports:
            self.period += (t - self.heard - self.period) / min(self.reports, 10)
        self.heard = t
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
    def __init__(self) -> None:
        self.used: Counter[str] = Counter()
        """Sound sentences of the known kinds."""
        self.skipped: Counter[str] = Counter()
        """Damaged sentences, by reason."""
        self.ignored = 0
        """Sound sentences of other kinds."""
        self._framers: defaultdict[int, Framer] = defaultdict(Framer)
        self._sources: dict[tuple[int, str, type], _Source] = {}
        self._chosen: dict[type, _Source] = {}
        self._apparent_wind = False
        self._true_wind_since: float | None = None

    def listen(self, t: float, received: Sequence[bytes]) -> list[Reading]:
        """The newest reading of each kind, so that a flood of input cannot swamp the filters."""
        readings: dict[type, Reading] = {}
        for port, data in enumerate(received):
            for text in self._framers[port].feed(data) if data else ():
                try:
                    decoded = decode(text)
                except DamagedError as reason:
                    self.skipped[str(reason)] += 1
                    continue
                if decoded is None:
                    self.ignored += 1
                    continue
                self.used[text[3:6]] += 1
                for reading in decoded:
                    if self._wanted(t, port, text[1:6], reading):
                        readings[type(reading)] = reading
        return list(readings.values())

    def _wanted(self, t: float, port: int, address: str, reading: Reading) -> bool:
        if isinstance(reading, WindReading) and not self._wind_wanted(t, reading):
            return False
        kind = type(reading)
        source = self._sources.get((port, address, kind))
        if source is None:
            source = _Source(KINDS[address[2:]].rank, t)
            self._sources[port, address, kind] = source
        source.hear(t)
        chosen = self._chosen.setdefault(kind, source)
        if source is not chosen and not source.displaces(chosen, t):
            return False
        self._chosen[kind] = source
        return True

    def _wind_wanted(self, t: float, reading: WindReading) -> bool:
        if reading.apparent:
            self._apparent_wind = True
            return True
        if self._true_wind_since is None:
            self._true_wind_since = t
        return not self._apparent_wind and t - self._true_wind_since >= WAIT_FOR_APPARENT_S
