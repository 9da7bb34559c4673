"""Reads every input with every codec, and passes on one source of each kind of reading."""

from collections.abc import Sequence

from autopilot.frame.knowledge import InputCounts
from autopilot.frame.readings import (
    Calendar,
    Clock,
    Heading,
    Reading,
    Samples,
    Variation,
    WindReading,
)
from autopilot.frame.sightings import Report
from autopilot.frame.tick import Frame
from autopilot.inputs.codec import Codec, Tally
from autopilot.inputs.nmea0183 import Nmea0183
from autopilot.inputs.nmea2000 import Nmea2000
from autopilot.inputs.signalk import SignalK
from autopilot.inputs.sources import Sources
from autopilot.inputs.true_heading import TrueHeadingCheck
from autopilot.messages import TICK_S, Inbox

CODECS: list[type[Codec]] = [Nmea0183, Nmea2000, SignalK]

LONGEST_GAP_S = 10.0
"""A longer wait between ticks is a gap, whether or not the host says so."""
WAIT_FOR_APPARENT_S = 6.0
"""Instruments compute true wind from apparent, so it is read only where nothing else is sent."""
_OF_TWO_SORTS = frozenset({Clock, Calendar, WindReading})
"""Of these, the worse sort is read only where the better is not sent."""


class InputReader:
    """The first stage. It turns the bytes from all the ports into one tick's samples."""

    def __init__(self, checksums_optional: Sequence[bool] = ()) -> None:
        """`checksums_optional` says for each port whether it may send sentences with none."""
        self.tally, self.sources = Tally(), Sources()
        self.apparent_wind = False
        """Apparent wind has been heard, so true wind never will be read."""
        self.reports: list[Report] = []
        """These were heard of other vessels, the last time that it listened."""
        self._ports = [self._codecs(optional) for optional in checksums_optional]
        self._timed, self._true_heading = False, TrueHeadingCheck()
        self._t: float | None = None
        self._true_wind_since: float | None = None

    def read(self, inbox: Inbox, last: Frame) -> Samples:
        t = inbox.t
        dt, self._t = TICK_S if self._t is None else max(t - self._t, 0.0), t
        after_gap = inbox.after_gap or dt > LONGEST_GAP_S
        self.sources.note_frozen(last.estimate.t, last.estimate.sensors.frozen)
        readings = self.listen(t, inbox.from_inputs)
        return Samples(t, TICK_S if after_gap else dt, readings, after_gap, self.reports)

    def listen(self, t: float, received: Sequence[bytes]) -> list[Reading]:
        """Gives the newest reading of each kind, so that a flood cannot swamp the filters.

        Every source's variation is given, and first, since they are weighed against each other.
        """
        newest: dict[type, Reading] = {}
        variations: dict[str, Reading] = {}
        self.reports = []
        for port, data in enumerate(received):
            if port == len(self._ports):
                self._ports.append(self._codecs(checksums_optional=False))
            for codec in self._ports[port] if data else ():
                for source, rank, readings in codec.decode(t, data):
                    for reading in readings:
                        kind = type(reading)
                        wanted = kind not in _OF_TWO_SORTS or self._wanted(t, reading)
                        if wanted and self.sources.prefer(t, port, source, rank, reading):
                            newest[kind] = reading
                        if type(reading) is Variation:
                            variations[source] = Variation(reading.east, source)
                            newest.pop(kind, None)
                        elif type(reading) is Heading and reading.magnetic:
                            self._true_heading.hear_magnetic(t, source, reading)
                if codec.reports:
                    self.reports += codec.take_reports()
        if type(heading := newest.get(Heading)) is Heading and not heading.magnetic:
            newest[Heading] = self._true_heading.judged(t, self.sources.of(Heading), heading)
        return [*variations.values(), *newest.values()]

    def counts(self) -> InputCounts:
        tally = self.tally
        used, empty, skipped = dict(tally.used), dict(tally.empty), dict(tally.skipped)
        return InputCounts(used, empty, tally.ignored, skipped, self.sources.in_use)

    def expect_echo(self, sent: bytes) -> None:
        for codecs in self._ports:
            for codec in codecs:
                codec.expect_echo(sent)

    def _codecs(self, checksums_optional: bool) -> list[Codec]:
        return [codec(self.tally, checksums_optional) for codec in CODECS]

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
