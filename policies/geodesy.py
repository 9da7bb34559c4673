"""Positions on the WGS 84 ellipsoid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from geographiclib.geodesic import Geodesic
from numpy.typing import ArrayLike, NDArray

from policies.units import DEGREE, clamp, vector

_RADIUS: float = Geodesic.WGS84.a
_ECCENTRICITY_SQUARED = Geodesic.WGS84.f * (2 - Geodesic.WGS84.f)
_UNPROJECTING_STEPS = 6


class Position(NamedTuple):
    """A latitude and a longitude in degrees. Offsets are metres north + i metres east."""

    lat: float
    lon: float

    def toward(self, other: "Position") -> complex:
        """The length of the shortest way to another position, on the bearing that it starts on."""
        line = Geodesic.WGS84.Inverse(*self, *other, Geodesic.DISTANCE | Geodesic.AZIMUTH)
        return vector(line["azi1"] * DEGREE, line["s12"])

    def offset_to(self, nearby: "Position") -> complex:
        """Approximates `toward` on a flat earth, far more quickly, for a few hundred metres."""
        north, east = _metres_per_degree(self.lat)
        across = (nearby.lon - self.lon + 180) % 360 - 180
        return complex((nearby.lat - self.lat) * north, across * east)

    def moved(self, offset: complex) -> "Position":
        """Returns the position at an offset from this one. It is the inverse of `offset_to`."""
        north, east = _metres_per_degree(self.lat)
        lat = clamp(self.lat + offset.real / north, -90.0, 90.0)
        return Position(lat, (self.lon + offset.imag / east + 180) % 360 - 180)

    def metres_per_degree(self) -> tuple[float, float]:
        """Returns the length of a degree of latitude here, and of a degree of longitude."""
        return _metres_per_degree(self.lat)


class Box(NamedTuple):
    """An area in degrees. Its longitudes run on across the date line, so west is less than east."""

    south: float
    north: float
    west: float
    east: float

    @classmethod
    def round(cls, positions: Sequence[Position], margin: float = 0.0) -> "Box":
        """Gives the box that holds a chain of positions, with so many metres to spare."""
        lats = [each.lat for each in positions]
        lons = np.unwrap([each.lon for each in positions], period=360).tolist()
        north, east = _metres_per_degree(max(map(abs, lats)))
        high, wide = margin / north, min(margin / east, 180.0)
        return cls(min(lats) - high, max(lats) + high, min(lons) - wide, max(lons) + wide)

    @property
    def middle(self) -> Position:
        return Position((self.south + self.north) / 2, (self.west + self.east) / 2)

    def near(self, lon: float) -> "Box":
        """Gives the same area, on the lap that is nearest to a longitude."""
        laps = 360 * round((lon - self.middle.lon) / 360)
        return self._replace(west=self.west + laps, east=self.east + laps)

    def grown(self, by: float) -> "Box":
        return Box(self.south - by, self.north + by, self.west - by, self.east + by)

    def holds(self, position: Position) -> bool:
        return self.south <= position.lat <= self.north and self.west <= position.lon <= self.east

    def meets(self, other: "Box") -> bool:
        apart = self.south > other.north or other.south > self.north
        return not (apart or self.west > other.east or other.west > self.east)


def to_mercator(lat: ArrayLike, lon: ArrayLike) -> NDArray[np.complex128]:
    """Gives places on Mercator's chart, on which a steady course is a straight line.

    They are north + i east, in units that are metres at the equator.
    """
    sine, eccentricity = np.sin(np.radians(lat)), math.sqrt(_ECCENTRICITY_SQUARED)
    north = np.arctanh(sine) - eccentricity * np.arctanh(eccentricity * sine)
    return np.asarray(_RADIUS * (north + 1j * np.radians(lon)))


def from_mercator(places: ArrayLike) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Gives the latitudes and the longitudes, which run on across the date line."""
    north, eccentricity = np.real(places) / _RADIUS, math.sqrt(_ECCENTRICITY_SQUARED)
    sine = np.tanh(north)
    for _ in range(4):
        sine = np.tanh(north + eccentricity * np.arctanh(eccentricity * sine))
    return np.degrees(np.arcsin(sine)), np.degrees(np.imag(places) / _RADIUS)


def mercator_metres(lat: ArrayLike) -> NDArray[np.float64]:
    """Gives the metres in one unit of Mercator's chart, at each latitude."""
    return np.asarray(_earth_centred(lat, 0.0)[0] / _RADIUS)


def from_equator(lat: ArrayLike) -> NDArray[np.float64]:
    """Gives the metres along a meridian from the equator to each latitude."""
    angle, polar = np.radians(lat), math.sqrt(1 - _ECCENTRICITY_SQUARED)
    # This is Helmert's series in the third flattening, which is good to a few centimetres.
    n = (1 - polar) / (1 + polar)
    series = (1 + n**2 / 4) * angle - 1.5 * n * np.sin(2 * angle)
    return np.asarray(_RADIUS / (1 + n) * (series + 15 / 16 * n**2 * np.sin(4 * angle)))


@lru_cache(maxsize=16)
def _metres_per_degree(lat: float) -> tuple[float, float]:
    flattening = 1 - _ECCENTRICITY_SQUARED * math.sin(lat * DEGREE) ** 2
    across = _RADIUS / math.sqrt(flattening) * DEGREE
    along = across * (1 - _ECCENTRICITY_SQUARED) / flattening
    return along, max(across * math.cos(lat * DEGREE), 1.0)


@dataclass(frozen=True)
class Plane:
    """The plane that touches the earth at one position. At 50 nm it is true to 1 part in 10,000."""

    origin: Position

    def project(self, lat: ArrayLike, lon: ArrayLike) -> NDArray[np.complex128]:
        """Returns the places of some positions, as metres north + i metres east of the origin."""
        outward, east, polar = _earth_centred(lat, np.subtract(lon, self.origin.lon))
        level, _, height = _earth_centred(self.origin.lat, 0.0)
        tilt = self.origin.lat * DEGREE
        north = (polar - height) * math.cos(tilt) - (outward - level) * math.sin(tilt)
        return np.asarray(north + 1j * east)

    def place(self, position: Position) -> complex:
        return complex(self.project(*position))

    def position(self, place: complex) -> Position:
        lat, lon = self.positions(np.array([place]))[0].tolist()
        return Position(lat, (lon + 180) % 360 - 180)

    def positions(self, places: NDArray[np.complex128]) -> NDArray[np.float64]:
        """Returns a row of latitude and longitude for each place.

        Longitudes run on across the date line.
        """
        north, east = self.origin.metres_per_degree()
        guess = np.tile(self.origin, (len(places), 1))
        for _ in range(_UNPROJECTING_STEPS):
            short = places - self.project(*guess.T)
            guess = guess + np.column_stack([short.real / north, short.imag / east])
        return guess


def _earth_centred(lat: ArrayLike, lon: ArrayLike) -> tuple[NDArray[np.float64], ...]:
    sine, turn = np.sin(np.radians(lat)), np.radians(lon)
    normal = _RADIUS / np.sqrt(1 - _ECCENTRICITY_SQUARED * sine**2)
    across = normal * np.cos(np.radians(lat))
    return across * np.cos(turn), across * np.sin(turn), normal * (1 - _ECCENTRICITY_SQUARED) * sine
