"""Positions on the WGS 84 ellipsoid."""

import math
from typing import NamedTuple

from geographiclib.geodesic import Geodesic

from policies.units import DEGREE, vector

_ECCENTRICITY_SQUARED = Geodesic.WGS84.f * (2 - Geodesic.WGS84.f)


class Position(NamedTuple):
    """In degrees, as on every chart. Offsets are metres north + i metres east."""

    lat: float
    lon: float

    def toward(self, other: "Position") -> complex:
        """The length of the shortest way to another position, on the bearing that it starts on."""
        line = Geodesic.WGS84.Inverse(*self, *other, Geodesic.DISTANCE | Geodesic.AZIMUTH)
        return vector(line["azi1"] * DEGREE, line["s12"])

    def offset_to(self, nearby: "Position") -> complex:
        """As `toward`, but flat and far quicker: for positions a few hundred metres apart."""
        north, east = self._metres_per_degree()
        across = (nearby.lon - self.lon + 180) % 360 - 180
        return complex((nearby.lat - self.lat) * north, across * east)

    def moved(self, offset: complex) -> "Position":
        """The inverse of `offset_to`."""
        north, east = self._metres_per_degree()
        lat = min(max(self.lat + offset.real / north, -90.0), 90.0)
        return Position(lat, (self.lon + offset.imag / east + 180) % 360 - 180)

    def _metres_per_degree(self) -> tuple[float, float]:
        flattening = 1 - _ECCENTRICITY_SQUARED * math.sin(self.lat * DEGREE) ** 2
        across = Geodesic.WGS84.a / math.sqrt(flattening) * DEGREE
        along = across * (1 - _ECCENTRICITY_SQUARED) / flattening
        return along, max(across * math.cos(self.lat * DEGREE), 1.0)
