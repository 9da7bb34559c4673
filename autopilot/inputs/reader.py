"""Listens to every input, and passes on one source of each kind of reading."""

from collections import Counter, deque
from collections.abc import Sequence

from autopilot.frame.readings import Calendar, Clock, Reading, WindReading
from autopilot.inputs.sources import Sources
from autopilot.nmea.decoder import Decoder
from autopilot.nmea.fields import DamagedError
from autopilot.nmea.framing import Framer

WAIT_FOR_APPARENT_S = 6.0
"""Instruments compute true wind from apparent, so it is read only where nothing else is sent."""
ECHOES = 100
"""The pilot knows this many of its own last sentences when they come back."""
_OF_TWO_SORTS = frozenset({Clock, Calendar, WindReading})
"""Of these, the worse sort is read only where the better is not sent."""


class InputReader:
    def __init__(self, checksums_optional: Sequence[bool] = ()) -> None:
        """Says for each port whether it may send sentences with no checksum."""
        self.used: dict[str, int] = {}
        """Sound sentences of the known kinds."""
        self.empty: Counter[str] = Counter()
        """Those of them with no values, or with values that are marked as not valid."""
        self.skipped: Counter[str] = Counter()
        """Damaged sentences, by reason."""
        self.ignored = 0
        """Sound sentences of other kinds."""
        self.apparent_wind = False
        """It has been heard, so true wind never will be read."""
        self.sources = Sources()
        self._ports = [(Framer(), Decoder(optional)) for optional in checksums_optional]
        self._said: deque[str] = deque(maxlen=ECHOES)
        self._timed = False
        self._true_wind_since: float | None = None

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
                if not decoded or (type(decoded[0]) is Clock and decoded[0].fixed is False):
                    self.empty[name] += 1
                for reading in decoded:
                    kind = type(reading)
                    wanted = kind not in _OF_TWO_SORTS or self._wanted(t, reading)
                    if wanted and self.sources.prefer(t, port, address, reading):
                        readings[kind] = reading
        return list(readings.values())

    def _wanted(self, t: float, reading: Reading) -> bool:
        if isinstance(reading, (Clock, Calendar)):
            # Once a time has come with a fix, the pilot's own count is better than one without.
            self._timed |= bool(reading.fixed)
            return not (self._timed and reading.fixed is False)
        return not isinstance(reading, WindReading) or self._wind_wanted(t, reading)

    def _wind_wanted(self, t: float, reading: WindReading) -> bool:
        if reading.apparent:
            self.apparent_wind = True
            return True
        if self._true_wind_since is None:
            self._true_wind_since = t
        return not self.apparent_wind and t - self._true_wind_since >= WAIT_FOR_APPARENT_S
