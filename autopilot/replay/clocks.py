"""Chooses one of the clocks in a log, and cuts the log into stretches between its changes.

The time is that in the GPS sentences, or the logger's own stamps where GPS gives none. NMEA 2000
and Signal K go by their stamps, which are finer, and by their GPS only in a log that has none.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from autopilot.estimation.utc import DAY_S
from autopilot.frame.readings import Clock
from autopilot.inputs.codec import Tally
from autopilot.inputs.nmea2000 import Nmea2000
from autopilot.inputs.signalk import SignalK
from autopilot.nmea.decoder import Decoder
from autopilot.nmea.fields import DamagedError
from autopilot.replay.files import Entry
from autopilot.replay.stamps import NetworkStamp

STAMPS = "time stamps"
CLOCK_KINDS = frozenset({"RMC", "GGA", "GLL", "ZDA", "GNS"})
_BUS_IN_SENTENCES = ("PCDIN", "MXPGN")
STEP_S = 3.0
"""Times that are closer than this are taken to be from one clock."""
OTHER_CLOCK_AFTER = 5
"""Another device's clock takes over once it has changed this often while the chosen one has not."""
STAMPS_AFTER_S = 15.0
MOST_HELD = 20_000


class Stretch(NamedTuple):
    """The sentences between two changes of the clock."""

    sentences: list[str]
    interval: float | None
    """How far the clock moved. It is 0 up to the first reading, and None if no clock says."""


class Clocks:
    """Follows one clock through a log, and changes to another if that one stops."""

    def __init__(self) -> None:
        self.chosen: str | None = None
        """The talker and sentence that time is taken from, or `STAMPS`."""
        self._decoder = Decoder(checksums_optional=True)
        self._codecs = Nmea2000(Tally(), False), SignalK(Tally(), False)
        self._seconds: float | None = None
        self._namesake: float | None = None
        """The time that the clock last jumped from. A receiver of the same name may keep it."""
        self._others: dict[str, tuple[float, float, int]] = {}
        """For each other clock: its first and last time, and how often it has changed."""

    def cut(self, entries: Iterable[Entry]) -> Iterator[Stretch]:
        held, stamped = list[str](), False
        for entry in entries:
            if isinstance(entry, str):
                if entry[3:6] in CLOCK_KINDS:
                    interval = self._read(entry)
                else:
                    bare = not stamped and (entry[0] != "$" or entry[1:6] in _BUS_IN_SENTENCES)
                    interval = self._read_network(entry) if bare else None
                if interval is not None or len(held) >= MOST_HELD:
                    yield Stretch(held, interval)
                    held = []
                held.append(entry)
                continue
            stamped = True
            if (interval := self._tell(STAMPS, entry)) is not None:
                yield Stretch(held, interval)
                held = []
        yield Stretch(held, None)

    def _read_network(self, message: str) -> float | None:
        for codec in self._codecs:
            for source, _, readings in codec.decode(0.0, f"{message}\n".encode("latin-1")):
                if readings and isinstance(clock := readings[0], Clock):
                    return self._tell(source, clock.seconds)
            codec.take_reports()
        return None

    def _read(self, sentence: str) -> float | None:
        try:
            readings = self._decoder.decode(sentence)
        except DamagedError:
            return None
        if readings and isinstance(clock := readings[0], Clock):
            return self._tell(sentence[1:6], clock.seconds)
        return None

    def _tell(self, address: str, seconds: float) -> float | None:
        """Takes a time, and gives the seconds since the chosen clock last changed.

        It gives 0 for the first time that is read, and None if the chosen clock has not moved.
        """
        before, rival = self._seconds, self._rival(address, seconds)
        if rival:
            first, last, changes = self._others.get(rival, (seconds, seconds, 0))
            self._others[rival] = first, seconds, changes + (seconds != last)
            wait = STAMPS_AFTER_S if self.chosen and address == STAMPS else OTHER_CLOCK_AFTER
            if changes < OTHER_CLOCK_AFTER or abs(_between(first, seconds)) < wait:
                return None
            before, self._namesake = first, None
        interval = 0.0 if before is None else _between(before, seconds)
        # Two receivers with one name take turns, and one of them is a little behind.
        if before is not None and -STEP_S < interval <= 0:
            return None
        if abs(interval) >= STEP_S and not rival:
            self._namesake = before
        self.chosen, self._seconds, self._others = address, seconds, {}
        return interval

    def _rival(self, address: str, seconds: float) -> str | None:
        """Names the clock that gave this time, unless it is the chosen one or there is none."""
        if address != self.chosen:
            waits_for_gps = address == STAMPS and not isinstance(seconds, NetworkStamp)
            return address if self.chosen or waits_for_gps else None
        if _near(self._namesake, seconds) and not _near(self._seconds, seconds):
            self._namesake = seconds
            return f"another {address}"
        return None


def _near(first: float | None, second: float) -> bool:
    return first is not None and abs(_between(first, second)) < STEP_S


def _between(first: float, second: float) -> float:
    """Gives the seconds from one time of day to another, the short way round the clock."""
    return (second - first + DAY_S / 2) % DAY_S - DAY_S / 2
