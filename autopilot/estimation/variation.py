"""Magnetic variation: what the instruments say, weighed against the World Magnetic Model.

Instruments get it wrong in three ways, each of which would put the heading out by all of it. They
send zero for "unknown", they send it in the field for deviation, and they call a magnetic heading
true. A variation that is merely not the model's is used, since the crew may know better.
"""

import math
from dataclasses import replace
from datetime import date, timedelta
from operator import itemgetter
from typing import Any, NamedTuple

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
SUPERSEDED_S = 10.0
"""One that has said otherwise for this long is not heeded in what it said before."""
MOST_CLAIMS = 20
_UNDATED_YEAR = 2027.5
"""The middle of the model's life. Variation moves about a tenth of a degree a year."""
_MODEL_ENDS = date(2030, 1, 1)


class _Claim(NamedTuple):
    source: str
    east: float


class MagneticVariation:
    """Holds the variation, and says what must be added to each heading to make it true."""

    def __init__(self) -> None:
        self.east: float | None = None
        self.added: float | None = None
        """This made the last heading true. It is 0 until it is known, and None if it was true."""
        self._model: float | None = None
        self._computed_at: Position | None = None
        self._claims: dict[_Claim, float] = {}
        """Each was last made at this time. Two devices may share a name, so one may have two."""
        self._chosen_at = -math.inf
        self._deviations: tuple[float, float] | None = None
        """These are the least and the greatest that the compass has sent."""
        self._in_deviation = self._called_true = False
        self._last_sort: tuple[bool, bool] | None = None

    def tell(self, t: float, reading: Variation) -> None:
        claim = _Claim(reading.source, reading.east if abs(reading.east) > ZERO else 0.0)
        new = claim not in self._claims
        if new and len(self._claims) >= MOST_CLAIMS:
            del self._claims[min(self._claims, key=self._claims.__getitem__)]
        self._claims[claim] = t
        if new or t - self._chosen_at > SUPERSEDED_S:
            self._choose(t)

    def locate(self, t: float, position: Position, day: date | None) -> None:
        last = self._computed_at
        if moved := not last or abs(last.offset_to(position)) >= RECOMPUTE_AFTER_M:
            self._model, self._computed_at = modelled(position, day), position
        if moved or t - self._chosen_at > SUPERSEDED_S:
            self._choose(t)

    def take(self, heading: Heading) -> float:
        """Sets `added` for a heading, and gives how far that has moved north since the last."""
        before, self.added = self.added or 0.0, self._lacking_in(heading)
        sort, last_sort = (heading.magnetic, bool(heading.deviation)), self._last_sort
        self._last_sort = sort
        # Another sort of heading differs by as much the other way.
        return (self.added or 0.0) - before if sort == last_sort else 0.0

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
        odd = {who: e for who, e in self._claims if _disagrees(e, against)}
        if not (odd or self._in_deviation or self._called_true):
            return None
        return VariationDoubts(east, self._model, odd, self._in_deviation, self._called_true)

    def _choose(self, t: float) -> None:
        model, self._chosen_at = self._model, t
        latest = {claim.source: at for claim, at in sorted(self._claims.items(), key=itemgetter(1))}
        self._claims = {
            claim: at
            for claim, at in self._claims.items()
            if t - at < STANDS_S and latest[claim.source] - at < SUPERSEDED_S
        }
        told = [claim.east for claim in self._claims]
        if model is None:
            self.east = next(filter(None, told), 0.0)
        else:
            known = [east for east in told if east or abs(model) <= NOT_ZERO]
            self.east = min(known, key=lambda east: abs(wrap(east - model)), default=model)

    def _lacking_in(self, heading: Heading) -> float | None:
        east = self.east or 0.0
        self._in_deviation = bool(heading.deviation) and self._is_variation(heading.deviation)
        self._called_true = heading.copies_magnetic and abs(east) > NOT_ZERO
        if heading.magnetic:
            return None if self._in_deviation else east
        return east * self._called_true if heading.copies_magnetic else None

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
