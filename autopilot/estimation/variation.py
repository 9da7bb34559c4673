"""Magnetic variation: what the instruments say, weighed against the World Magnetic Model.

Instruments get it wrong in three ways, each of which would put the heading out by all of it. They
send zero for "unknown", they send it in the field for deviation, and they call a magnetic heading
true. A variation that is merely not the model's is used, since the crew may know better.
"""

from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from pygeomag import GeoMag
from pygeomag.wmm.wmm_2025 import WMM_2025

from autopilot.estimation.utc import ROLLOVER_DAYS
from autopilot.frame.knowledge import VariationDoubts
from autopilot.frame.readings import GroundTrack, Heading, Variation, WindReading
from policies.geodesy import Position
from policies.units import DEGREE, wrap

RECOMPUTE_AFTER_M = 10_000.0
SAME = 1 * DEGREE
"""Two variations that are this close are one, rounded differently."""
ZERO = 0.01 * DEGREE
"""Less than this is zero. Some NMEA 2000 devices send all ones, which reads as -0.006°."""
NOT_ZERO = 2 * DEGREE
"""Where the model gives more than this, an instrument's zero means that it does not know."""
DISAGREES = 4 * DEGREE
STANDS_S = 600.0
"""An instrument that has fallen silent is still heeded for this long."""
MOST_SOURCES = 20
_UNDATED_YEAR = 2027.5
"""The middle of the model's life. Variation moves about a tenth of a degree a year."""
_MODEL_ENDS = date(2030, 1, 1)


class MagneticVariation:
    """Holds the variation, and says what must be added to each heading to make it true."""

    def __init__(self) -> None:
        self.east: float | None = None
        self._model: float | None = None
        self._computed_at: Position | None = None
        self._told: dict[str, float] = {}
        self._told_at: dict[str, float] = {}
        self._deviations: tuple[float, float] | None = None
        """These are the least and the greatest that the compass has sent."""
        self._in_deviation = self._called_true = False
        self._last_sort: tuple[bool, bool] | None = None
        self.added: float | None = None
        """This made the last heading true. It is 0 until it is known, and None if it was true."""

    def tell(self, t: float, reading: Variation) -> None:
        if reading.source in self._told or len(self._told) < MOST_SOURCES:
            self._told_at[reading.source] = t
            east = reading.east if abs(reading.east) > ZERO else 0.0
            if self._told.get(reading.source) != east:
                self._told[reading.source] = east
                self._choose()

    def locate(self, t: float, position: Position, day: date | None) -> None:
        last = self._computed_at
        if last and abs(last.offset_to(position)) < RECOMPUTE_AFTER_M:
            return
        self._model, self._computed_at = modelled(position, day), position
        self._told = {who: e for who, e in self._told.items() if t - self._told_at[who] < STANDS_S}
        self._told_at = {who: self._told_at[who] for who in self._told}
        self._choose()

    def take(self, heading: Heading) -> float:
        """Sets `added` for a heading, and gives how far that has moved north since the last."""
        before, self.added = self.added or 0.0, self._lacking_in(heading)
        sort, last_sort = (heading.magnetic, bool(heading.deviation)), self._last_sort
        self._last_sort, change = sort, (self.added or 0.0) - before
        # Another sort of heading differs by as much the other way, and the filter absorbs a little.
        return change if sort == last_sort and (abs(change) > SAME or not before) else 0.0

    def made_true(self, reading: GroundTrack | WindReading) -> GroundTrack | WindReading | None:
        """Takes a magnetic course or wind direction, and gives None until it can be made true."""
        if self.east is None:
            return None
        if isinstance(reading, WindReading):
            return replace(reading, angle=wrap(reading.angle + self.east), magnetic=False)
        course = None if reading.course is None else reading.course + self.east
        return replace(reading, course=course, magnetic=False)

    def doubts(self) -> VariationDoubts | None:
        if (east := self.east) is None:
            return None
        against = east if self._model is None else self._model
        odd = {who: e for who, e in self._told.items() if _disagrees(e, against)}
        if not (odd or self._in_deviation or self._called_true):
            return None
        return VariationDoubts(east, self._model, odd, self._in_deviation, self._called_true)

    def _choose(self) -> None:
        told, model = list(self._told.values()), self._model
        if model is None:
            self.east = next(filter(None, told), 0.0)
        else:
            known = [east for east in told if east or abs(model) <= NOT_ZERO]
            self.east = min(known, key=lambda east: abs(wrap(east - model)), default=model)

    def _lacking_in(self, heading: Heading) -> float | None:
        east, sizeable = self.east or 0.0, abs(self.east or 0.0) > NOT_ZERO
        if heading.magnetic:
            self._called_true = False
            self._in_deviation = bool(heading.deviation) and self._is_variation(heading.deviation)
            return None if self._in_deviation else east
        # Two thresholds keep the verdict from going to and fro.
        within = abs(east) / 2 if self._called_true else SAME
        repeats = heading.above_magnetic is not None and abs(heading.above_magnetic) < within
        self._in_deviation, self._called_true = False, repeats and sizeable
        return east if self._called_true else None

    def _is_variation(self, deviation: float) -> bool:
        """A real deviation changes as she turns, so one that has ever changed is believed."""
        least, most = self._deviations or (deviation, deviation)
        self._deviations = least, most = min(least, deviation), max(most, deviation)
        alike = (east for east in (self.east, self._model) if east and abs(east) > NOT_ZERO)
        steady = self._in_deviation or most - least < SAME
        return steady and any(abs(deviation - east) < SAME for east in alike)


def _disagrees(told: float, against: float) -> bool:
    return abs(wrap(told - against)) > (DISAGREES if told else NOT_ZERO)


def modelled(position: Position, day: date | None) -> float:
    return float(_field(position, day).d * DEGREE)


def magnetic_dip(position: Position) -> float:
    """Gives how far the Earth's field points below the horizon."""
    return float(_field(position, None).i * DEGREE)


def _field(position: Position, day: date | None) -> Any:
    return GeoMag(coefficients_data=WMM_2025).calculate(
        position.lat, position.lon, 0, _year(day), allow_date_outside_lifespan=True
    )


def _year(day: date | None) -> float:
    """An old receiver's date falls back 1,024 weeks at a time, and a lost one's is anything."""
    rollover = timedelta(ROLLOVER_DAYS)
    if day is None or day > _MODEL_ENDS + rollover / 2:
        return _UNDATED_YEAR
    while day + rollover < _MODEL_ENDS:
        day += rollover
    return day.year + (day.month - 0.5) / 12
