"""The real wind and current of a voyage that is sailed in a forecast, which is wrong about them."""

import cmath

from hil.scenario import Forecast, Scenario
from policies.files.grib import read_grib
from policies.geodesy import Box
from policies.routing.weather import PassageWeather
from policies.units import DEGREE, HOUR

READ_EVERY_S = 10.0
REACH_M = 1_000_000.0
"""The forecast is read out to this far from the start, which no mark can be beyond."""


class TrueWeather:
    def __init__(self, scenario: Scenario, forecast: Forecast) -> None:
        """Raises InputError if the forecast does not cover the start."""
        self._start, self._forecast = scenario.start, forecast
        start, layers = scenario.start.position, read_grib(forecast.file).layers
        weather = PassageWeather.choose(layers, [start], self._start.utc)
        self._weather = weather.cut(Box.round([start], REACH_M))
        self._read_at, self._flows = -READ_EVERY_S, (0j, 0j)

    def at(self, t: float, place: complex) -> tuple[complex, complex]:
        """Gives the mean wind over the water, and the current, at a place from the start."""
        if t - self._read_at >= READ_EVERY_S:
            wrong, time, where = (
                self._forecast,
                self._start.utc + t,
                self._start.position.moved(place),
            )
            lon = self._start.lon + (where.lon - self._start.lon + 180) % 360 - 180
            wind = self._weather.wind.at(time - wrong.late_h * HOUR, where.lat, lon).item()
            tide = self._weather.current.at(time - wrong.tide_late_h * HOUR, where.lat, lon).item()
            current = tide * wrong.tide_stronger
            wind = wind * cmath.rect(wrong.stronger, wrong.veered_deg * DEGREE) + current
            self._read_at, self._flows = t, (wind, current)
        return self._flows
