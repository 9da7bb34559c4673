"""Chooses among the devices that send the same kind of reading, and fails over between them."""

from collections.abc import Collection
from dataclasses import dataclass

from autopilot.frame.readings import NAMES, Heading, Reading, VaneAngle, WaterSpeed, WindReading

MUCH_FASTER = 3.0
"""A source that reports this many times as often is preferred, whatever its rank."""
FAIL_OVER_PERIODS = 2.5
FAIL_OVER_S = 1.5
COPIES_SETTLE_S = 10.0
"""Another source may be a damped copy of a frozen one, so it is given this long to settle."""
LIVELY_CHANGES = 5
"""After that, a source must change this many times before it may replace the frozen one."""
MOST_SOURCES = 500
_SETTLED_REPORTS = 5
_AVERAGED_REPORTS = 10
_SENSORS = {Heading: "compass", WindReading: "wind", VaneAngle: "wind", WaterSpeed: "log"}


@dataclass(slots=True)
class _Source:
    """One sentence from one device, with how often it comes and how far it is trusted."""

    address: str
    rank: int
    heard: float
    reports: int = 0
    period: float = 1.0
    blank: bool = True
    """Whether it has sent only zeros, as a device does for a sensor that it lacks."""
    disgraced: bool = False
    """Whether it froze and another took over. It comes back only if that one fails too."""
    values: tuple[float, ...] = ()
    changes: int = 0
    """How often `values` has changed. Both are kept only while the source in use has failed."""

    def hear(self, t: float) -> None:
        if self.reports:
            self.period += (t - self.heard - self.period) / self.reports
        self.heard = t
        if self.reports < _AVERAGED_REPORTS:
            self.reports += 1

    def silent(self, t: float) -> bool:
        return t - self.heard > max(FAIL_OVER_S, FAIL_OVER_PERIODS * self.period)

    def proves_alive(self, values: tuple[float, ...]) -> bool:
        if all(new != old for new, old in zip(values, self.values, strict=False)):
            self.values, self.changes = values, self.changes + 1
        return self.changes > LIVELY_CHANGES

    def displaces(self, chosen: "_Source", t: float, kind: type) -> bool:
        if self.disgraced:
            return False
        if chosen.silent(t):
            # A speed may well be zero all along, but a compass is never so steady.
            return chosen.blank or not (self.blank and kind is Heading)
        if self.blank != chosen.blank:
            return chosen.blank
        if self.reports >= _SETTLED_REPORTS and self.period * MUCH_FASTER < chosen.period:
            return True
        # The gap between this ratio and the one above keeps the choice from going to and fro.
        outpaced = chosen.reports >= _SETTLED_REPORTS and chosen.period * 2 < self.period
        return self.rank < chosen.rank and not outpaced


class Sources:
    """Picks one source for each kind of reading, by its rank, its rate and its health."""

    def __init__(self) -> None:
        self._known: dict[tuple[int, str, type, bool], _Source] = {}
        self._chosen: dict[type, _Source] = {}
        self._frozen_at: dict[type, float] = {}

    @property
    def in_use(self) -> dict[str, str]:
        """The talker and sentence that each kind of reading is taken from."""
        return {NAMES[kind]: source.address for kind, source in self._chosen.items()}

    def of(self, kind: type) -> str:
        """Names the source in use for a kind of reading that has been heard."""
        return self._chosen[kind].address

    def note_frozen(self, t: float, sensors: Collection[str]) -> None:
        """Notes which sensors are judged to be frozen now. Call it every tick."""
        if sensors or self._frozen_at:
            kinds = [kind for kind, name in _SENSORS.items() if name in sensors]
            self._frozen_at = {kind: self._frozen_at.get(kind, t) for kind in kinds}

    def prefer(self, t: float, port: int, address: str, rank: int, reading: Reading) -> bool:
        """Notes a reading, and says whether its source is the one to use."""
        kind = type(reading)
        key = port, address, kind, type(reading) is Heading and reading.magnetic
        source = self._known.get(key)
        if source is None:
            if len(self._known) >= MOST_SOURCES:
                self._known.clear()
            source = self._known[key] = _Source(address, rank, t)
        source.hear(t)
        if source.blank:
            source.blank = _values(reading)[:1] == (0,)
        chosen = self._chosen.setdefault(kind, source)
        if source is chosen:
            return True
        frozen = t - self._frozen_at.get(kind, t) > COPIES_SETTLE_S
        if not (frozen or (source.disgraced and chosen.silent(t))):
            source.changes = 0
        elif source.proves_alive(_values(reading)):
            self._frozen_at.pop(kind, None)
            source.disgraced, chosen.disgraced, self._chosen[kind] = False, frozen, source
            return True
        if source.displaces(chosen, t, kind):
            self._chosen[kind] = source
        return source is self._chosen[kind]


def _values(reading: Reading) -> tuple[float, ...]:
    """Gives a reading's values that can freeze. A missing sensor leaves the first at zero."""
    match reading:
        case Heading():
            return (reading.bearing,)
        case WaterSpeed():
            return (reading.speed,)
        case WindReading():
            return reading.speed, reading.angle
        case VaneAngle():
            return (reading.angle,)
    return ()
