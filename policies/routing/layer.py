"""One quantity of a forecast, on a grid of times, latitudes and longitudes."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from policies.arrays import Reals
from policies.axes import either_side
from policies.files.field import Field
from policies.files.times import time_text
from policies.geodesy import Box, Position
from policies.units import HOUR

CURRENT_REACHES = 2.0
"""A current is carried this many cells into the masked land, since a model's coast is coarse."""
TIDES_S = (24.84 * HOUR, 12.42 * HOUR)
"""Past its end a current repeats the last lunar day, or the last tide if it holds only that."""
MOST_EVENED = 1000
"""An axis with uneven steps is given even ones, but no more than this many."""
_EDGE_DEG = 1e-6


class Quantity(StrEnum):
    WIND = "wind"
    """It is the speed, on the bearing that the wind comes from."""
    GUST = "gusts"
    CURRENT = "current"
    """It is the speed, on the bearing that the water goes to."""
    WAVES = "wave height"


@dataclass(frozen=True, eq=False)
class Layer:
    quantity: Quantity
    source: str
    times: Reals
    """These rise. A layer that holds for all time has none."""
    lats: Reals
    lons: Reals
    """The longitudes keep rising across the date line."""
    values: NDArray[Any]
    """They are indexed by time, latitude and longitude, and are NaN where land is masked."""
    issued: float | None = None
    """The model's run began at this time."""
    bounded: bool = True
    """It says nothing of places beyond its grid. Otherwise its edge holds there."""
    repeats: float | None = None
    """This is its `period`, if that is not to be judged from its times."""

    @classmethod
    def uniform(cls, quantity: Quantity, value: complex = 0j) -> Self:
        lats, lons = np.array([-90.0, 90.0]), np.array([-180.0, 180.0])
        return cls(quantity, "", np.zeros(0), lats, lons, np.full((1, 2, 2), value), bounded=False)

    @classmethod
    def of_field(cls, field: Field) -> Self:
        quantity = Quantity.WIND if field.is_wind else Quantity.CURRENT
        values = field.vectors.reshape(-1, field.lats.size, field.lons.size)
        source = str(field.source)
        return cls(quantity, source, field.times, field.lats, field.lons, values, bounded=False)

    @property
    def ends(self) -> float:
        return float(self.times[-1]) if self.times.size else math.inf

    @property
    def period(self) -> float:
        """Past its end, it repeats the last stretch of this length. With 0 its last value holds."""
        if self.repeats is not None:
            return self.repeats
        if self.quantity is not Quantity.CURRENT or not self.times.size:
            return 0.0
        return next((tide for tide in TIDES_S if np.ptp(self.times) >= 0.96 * tide), 0.0)

    @property
    def box(self) -> Box:
        """This is the area of its grid, which is two laps wide if it goes round the world."""
        west, east = (-360.0, 360.0) if self._lap else self.lons[[0, -1]].tolist()
        return Box(float(self.lats[0]), float(self.lats[-1]), west, east)

    @property
    def coverage(self) -> str:
        """This says where and when it holds, for a message."""
        box = self.box
        area = f"{_named(box.south, 'NS')} to {_named(box.north, 'NS')}"
        if not self._lap:
            west, east = (_named((lon + 180) % 360 - 180, "EW") for lon in (box.west, box.east))
            area += f" and {west} to {east}"
        if self.times.size < 2:
            return area + "".join(f", at {time_text(time)} only" for time in self.times)
        return f"{area}, from {time_text(self.times[0])} to {time_text(self.ends)}"

    def covers(self, position: Position) -> bool:
        return self.box.near(position.lon).grown(_EDGE_DEG).holds(position)

    def covers_time(self, time: float) -> bool:
        return not self.times.size or self.times[0] - 60 <= time <= self.ends + 60

    def cut(self, box: Box) -> Self:
        """Gives the part round a box, ready to be read: with no mask, and with even steps.

        Its longitudes are on the same lap as the box's.
        """
        lons, columns = self.lons, np.arange(self.lons.size)
        if lap := self._lap:
            columns = np.tile(np.arange(lap), 3)
            lons = lons[columns] + np.repeat([-360, 0, 360], lap)
        lons = lons + 360 * round((box.west + box.east - lons[0] - lons[-1]) / 720)
        rows, kept = _round(self.lats, box.south, box.north), _round(lons, box.west, box.east)
        values = _unmasked(self.values[:, rows][:, :, columns[kept]], self.quantity)
        lats, values = _evened(self.lats[rows], values, 1)
        lons, values = _evened(lons[kept], values, 2)
        if self.bounded and self.quantity is Quantity.CURRENT:
            # Beyond a model's area, no current is a better guess than the one at its edge.
            values = np.pad(values, ((0, 0), (1, 1), (1, 1)))
            lats, lons = (np.pad(axis, 1, "reflect", reflect_type="odd") for axis in (lats, lons))
        return replace(self, lats=lats, lons=lons, values=np.ascontiguousarray(values, "complex64"))

    def at(self, time: ArrayLike, lat: ArrayLike, lon: ArrayLike) -> NDArray[np.complex128]:
        """Reads a layer that has been cut, by linear interpolation."""
        times, lats, lons = np.broadcast_arrays(*np.atleast_1d(time, lat, lon))
        if period := self.period:
            times = times - period * np.ceil(np.maximum(times - self.ends, 0) / period)
        corners = product(
            either_side(self.times if self.times.size else [0.0], times),
            either_side(self.lats, lats),
            either_side(self.lons, lons),
        )
        blend = (a * b * c * self.values[k, i, j] for (k, a), (i, b), (j, c) in corners)
        return np.asarray(sum(blend), np.complex128)

    def at_times(self, times: Reals) -> Self:
        """Gives a layer that has been cut with its values at other times."""
        around = either_side(self.times if self.times.size else [0.0], times)
        values = sum(share[:, None, None] * self.values[index] for index, share in around)
        return replace(self, times=times, values=np.asarray(values, np.complex64))

    @property
    def _lap(self) -> int:
        """This many columns go once round the world. It is 0 if they do not."""
        step = np.ptp(self.lons) / (self.lons.size - 1)
        return round(360 / step) if np.ptp(self.lons) + 1.01 * step >= 360 > 2 * step else 0


def _named(degrees: float, sides: str) -> str:
    return f"{round(abs(degrees), 2):g}°{sides[degrees < 0]}"


def _round(axis: Reals, low: float, high: float) -> slice:
    """Gives the points of an axis that enclose a range. There are always two at least."""
    first = min(max(int(np.searchsorted(axis, low, "right")) - 1, 0), axis.size - 2)
    return slice(first, max(int(np.searchsorted(axis, high)) + 1, first + 2))


def _unmasked(values: NDArray[Any], quantity: Quantity) -> NDArray[Any]:
    """Gives each masked point the value of the nearest that is not."""
    if not (masks := np.isnan(values)).any():
        return values
    from scipy.ndimage import distance_transform_edt

    filled = np.nan_to_num(values)
    for plane, mask in zip(filled, masks, strict=True):
        if mask.any() and not mask.all():
            cells, nearest = distance_transform_edt(mask, return_indices=True)
            reached = (cells <= CURRENT_REACHES) | (quantity is not Quantity.CURRENT)
            plane[:] = plane[tuple(nearest)] * reached
    return np.asarray(filled)


def _evened(axis: Reals, values: NDArray[Any], along: int) -> tuple[Reals, NDArray[Any]]:
    steps = np.diff(axis)
    if np.ptp(steps) < 0.01 * steps.mean():
        return np.linspace(axis[0], axis[-1], axis.size), values
    count = min(round(np.ptp(axis) / steps.min()) + 1, max(MOST_EVENED, axis.size), 4 * axis.size)
    even, last = np.linspace(axis[0], axis[-1], count), np.moveaxis(values, along, -1)
    blended = sum(share * last[..., index] for index, share in either_side(axis, even))
    return even, np.moveaxis(np.asarray(blended), -1, along)
