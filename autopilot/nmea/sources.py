"""Chooses among the devices that send the same kind of reading, and fails over between them."""

from dataclasses import dataclass

from autopilot.nmea.readings import (
    NAMES,
    Fix,
    GroundTrack,
    Heading,
    Reading,
    WaterSpeed,
    WindReading,
)
from autopilot.nmea.sentences import KINDS

MUCH_FASTER = 3.0
"""A source that reports this many times as often is preferred, whatever its rank."""
FAIL_OVER_PERIODS = 2.5
FAIL_OVER_S = 1.5
LIVELY_CHANGES = 4
"""To stand in for a frozen source, another must have changed this often since it froze."""
MOST_SOURCES = 500
_SETTLED_REPORTS, _AVERAGED_REPORTS = 5, 10
_SENSORS = {
    Fix: "gps",
    GroundTrack: "gps",
    Heading: "compass",
    WindReading: "wind",
    WaterSpeed: "log",
}


@dataclass(slots=True)
class _Source:
    address: str
    rank: int
    heard: float
    reports: int = 0
    period: float = 1.0
    said: Reading | None = None
    changed: float = 0.0
    frozen: bool = False
    blank: bool = True
    """It has sent nothing but zeros, as a device does for a sensor that it lacks."""
    changes: int = 0
    """Since the chosen source last changed."""

    def hear(self, t: float) -> None:
        if self.reports:
            self.period += (t - self.heard - self.period) / self.reports
        self.heard = t
        if self.reports < _AVERAGED_REPORTS:
            self.reports += 1

    def change(self, t: float, reading: Reading, chosen: "_Source") -> None:
        self.changes = self.changes + 1 if chosen.changed < self.changed else 1
        self.said, self.changed, self.frozen = reading, t, False
        self.blank = self.blank and _is_zero(reading)

    def displaces(self, chosen: "_Source", t: float) -> bool:
        if self.blank != chosen.blank:
            return chosen.blank
        if self.frozen:
            return False
        if chosen.frozen:
            # It may be the same sensor under another name.
            return self.changes >= LIVELY_CHANGES and self.changed > chosen.changed
        if t - chosen.heard > max(FAIL_OVER_S, FAIL_OVER_PERIODS * chosen.period):
            return True
        if self.reports >= _SETTLED_REPORTS and self.period * MUCH_FASTER < chosen.period:
            return True
        # The gap between this ratio and the one above keeps the choice from going to and fro.
        outpaced = chosen.reports >= _SETTLED_REPORTS and chosen.period * 2 < self.period
        return self.rank < chosen.rank and not outpaced


class Sources:
    def __init__(self) -> None:
        self._known: dict[tuple[int, str, type], _Source] = {}
        self._chosen: dict[type, _Source] = {}

    @property
    def in_use(self) -> dict[str, str]:
        """The talker and sentence that each kind of reading is taken from."""
        return {NAMES[kind]: source.address for kind, source in self._chosen.items()}

    def note_frozen(self, sensor: str) -> None:
        """The source in use is passed over, if there is a better, until its value changes."""
        for kind, source in self._chosen.items():
            source.frozen |= _SENSORS.get(kind) == sensor

    def prefer(self, t: float, port: int, address: str, reading: Reading) -> bool:
        """Notes a reading, and says whether its source is the one to use."""
        kind = type(reading)
        source = self._known.get((port, address, kind))
        if source is None:
            if len(self._known) >= MOST_SOURCES:
                self._known.clear()
            source = self._known[port, address, kind] = _Source(address, KINDS[address[2:]].rank, t)
        source.hear(t)
        chosen = self._chosen.setdefault(kind, source)
        if kind in _SENSORS and reading is not source.said and reading != source.said:
            source.change(t, reading, chosen)
        if source is not chosen and source.displaces(chosen, t):
            chosen = self._chosen[kind] = source
        return source is chosen


def _is_zero(reading: Reading) -> bool:
    if isinstance(reading, Heading):
        return reading.bearing == 0
    return isinstance(reading, WaterSpeed | WindReading) and reading.speed == 0
