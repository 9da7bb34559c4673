"""The wind, the current and the sea of one passage, chosen from the forecasts that are at hand."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from policies.files.errors import InputError
from policies.files.times import time_text
from policies.geodesy import Box, Position
from policies.routing.itinerary import Limits
from policies.routing.layer import Layer, Quantity
from policies.units import DEGREE, HOUR, KNOT, clamp

WIND_ERROR_LASTS_S = 2 * HOUR
"""The forecast's present error in the wind dies away with this time constant."""
CURRENT_ERROR_LASTS_S = 2 * HOUR
LIGHTEST_COMPARED = 3 * KNOT
"""A wind that is lighter than this has no direction to be wrong about."""
_BLENDED_AT = np.array([0, 0.25, 0.5, 1, 1.5, 2.5, 4])
"""The blend is laid down at these multiples of its time constant, and has gone by the last."""


class Error(NamedTuple):
    """A way in which the wind may differ from its forecast."""

    name: str
    late: float = 0.0
    stronger: float = 1.0
    veered: float = 0.0


LIKELY_ERRORS = (
    Error("3 h early", late=-3 * HOUR),
    Error("3 h late", late=3 * HOUR),
    Error("15% stronger", stronger=1.15),
    Error("15% lighter", stronger=0.85),
    Error("veered 15°", veered=15 * DEGREE),
    Error("backed 15°", veered=-15 * DEGREE),
)
"""The spread of a passage's time is taken over these. The tide is taken to be on time."""


class Measured(NamedTuple):
    """What a boat's instruments read. With no current, the wind is over the ground."""

    time: float
    position: Position
    wind: complex | None
    current: complex | None


@dataclass(frozen=True)
class PassageWeather:
    wind: Layer
    current: Layer
    gusts: Layer | None = None
    waves: Layer | None = None
    over_ground: bool = True
    """The wind is over the ground, as a forecast's is. Otherwise it is over the water."""
    notes: tuple[str, ...] = ()
    measured: Measured | None = None
    """This is blended in when the weather is cut."""

    @classmethod
    def choose(cls, layers: Sequence[Layer], stops: Sequence[Position], time: float) -> Self:
        """Takes the newest issue of each quantity that covers a passage. Raises InputError.

        The wind must cover every stop. It is enough for the rest to touch the passage's area.
        A field that never changes is used only for want of one that does.
        """
        chosen: dict[Quantity, Layer] = {}
        notes = []
        ranked = sorted(layers, key=lambda each: (each.times.size > 0, each.issued or math.inf))
        for quantity in Quantity:
            given = [each for each in ranked if each.quantity is quantity]
            faults = [fault_of(each, stops, time) for each in given]
            if fit := [each for each, fault in zip(given, faults, strict=True) if not fault]:
                chosen[quantity] = fit[-1]
                if fit[-1].bounded and not all(map(fit[-1].covers, stops)):
                    notes.append(f"The {quantity} covers only {fit[-1].coverage}.")
            elif given and quantity in (Quantity.WIND, Quantity.CURRENT):
                raise InputError(given[-1].source, faults[-1])
        if not (wind := chosen.get(Quantity.WIND)):
            held = ", ".join(sorted({each.quantity for each in layers}))
            sources = ", ".join(sorted({each.source for each in layers}))
            raise InputError(sources, f"it holds {held}, and no wind. Add a forecast of the wind.")
        current = chosen.get(Quantity.CURRENT) or Layer.uniform(Quantity.CURRENT)
        gusts, waves = chosen.get(Quantity.GUST), chosen.get(Quantity.WAVES)
        return cls(wind, current, gusts, waves, bool(wind.times.size), tuple(notes))

    @property
    def ends(self) -> float:
        """Past this time the wind or the current is a guess."""
        return min(self.wind.ends, self.current.ends)

    def known_until(self, limits: Limits) -> float:
        """Gives the time past which anything that the route depends on is a guess."""
        limited = (self.gusts, limits.gust), (self.waves, limits.waves)
        ends = [layer.ends for layer, limit in limited if layer and limit < math.inf]
        return min([self.ends, *ends])

    def lacks(self, limits: Limits) -> Quantity | None:
        """Names a quantity that has a limit and no forecast, if there is one."""
        if limits.gust < math.inf and not self.gusts:
            return Quantity.GUST
        return Quantity.WAVES if limits.waves < math.inf and not self.waves else None

    def cut(self, box: Box) -> Self:
        """Gives the part round a box, ready to be read."""
        cut = replace(
            self,
            wind=self.wind.cut(box),
            current=self.current.cut(box),
            gusts=self.gusts and self.gusts.cut(box),
            waves=self.waves and self.waves.cut(box),
            measured=None,
        )
        return cut._blended(*self.measured) if self.measured else cut

    def at(self, time: float, position: Position) -> tuple[complex, complex]:
        """Gives the wind over the water, and the current. The weather must have been cut."""
        wind, current = (each.at(time, *position).item() for each in (self.wind, self.current))
        return wind + current * self.over_ground, current

    def with_error(self, error: Error) -> Self:
        def wrong(layer: Layer, factor: complex) -> Layer:
            values = layer.values * np.complex64(factor)
            return replace(layer, times=layer.times + error.late, values=values)

        return replace(
            self,
            wind=wrong(self.wind, cmath.rect(error.stronger, error.veered)),
            gusts=self.gusts and wrong(self.gusts, error.stronger),
            waves=self.waves and wrong(self.waves, error.stronger),
        )

    def _blended(
        self, time: float, position: Position, wind: complex | None, current: complex | None
    ) -> Self:
        """Makes the next hours start from what is measured."""
        expected_wind, expected_current = self.at(time, position)
        result, set_by = self, current or 0j
        if current is not None:
            layer, share = _with_fading(self.current, time, CURRENT_ERROR_LASTS_S)
            values = layer.values + share * (current - expected_current)
            result = replace(result, current=replace(layer, values=values.astype(np.complex64)))
        if wind is not None:
            layer, share = _with_fading(self.wind, time, WIND_ERROR_LASTS_S)
            measured = wind - set_by * self.over_ground
            expected = expected_wind - expected_current * self.over_ground
            values = layer.values + share * (measured - expected)
            if min(abs(measured), abs(expected)) > LIGHTEST_COMPARED:
                # A wind that is only turned must not become a lull on its way to the forecast's.
                ratio = measured / expected
                factor = complex(math.log(clamp(abs(ratio), 0.3, 3)), cmath.phase(ratio))
                values = layer.values * np.exp(share * factor)
            result = replace(result, wind=replace(layer, values=values.astype(np.complex64)))
        return result


def _with_fading(layer: Layer, time: float, lasts: float) -> tuple[Layer, np.ndarray]:
    """Gives the layer with times enough for an error to fade over, and its share at each."""
    added = time + lasts * _BLENDED_AT
    layer = replace(layer, repeats=layer.period)
    if period := layer.period:
        # The repeats are written out, so that the error is not repeated with them.
        last = layer.times[layer.times > layer.ends - period]
        laps = range(1, math.ceil(max(added[-1] + period - layer.ends, 0) / period) + 1)
        times = np.concatenate([layer.times, *(last + lap * period for lap in laps)])
        values = [layer.values, *[layer.values[-last.size :]] * len(laps)]
        layer = replace(layer, times=times, values=np.concatenate(values))
    times = np.union1d(layer.times, added)
    share = np.exp(-np.abs(times - time) / lasts) * (times < added[-1])
    return layer.at_times(times), share[:, None, None]


def fault_of(layer: Layer, stops: Sequence[Position], time: float) -> str:
    """Says why a layer is no use for a passage, if it is not."""
    covered = f"It covers {layer.coverage}."
    if not layer.covers_time(time):
        return f"its {layer.quantity} does not cover {time_text(time)}. {covered}"
    if layer.quantity is Quantity.WIND and layer.bounded:
        missed = [stop for stop in stops if not layer.covers(stop)]
    else:
        area = Box.round(stops)
        missed = [] if layer.box.near(area.middle.lon).meets(area) else [stops[0]]
    if missed:
        place = f"{missed[0].lat:.3f}, {missed[0].lon:.3f}"
        return f"its {layer.quantity} does not cover {place}. {covered}"
    return ""
