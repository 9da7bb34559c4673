"""Lays out a boat and the weather as the router's kernels read them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from policies.arrays import Reals
from policies.polar import DEEPEST_ANGLE, Polar
from policies.routing.itinerary import Limits
from policies.routing.layer import Layer, Quantity
from policies.routing.weather import PassageWeather
from policies.solvers import routing_kernels as kernels
from policies.units import DEGREE, HOUR, KNOT

WINDS = np.arange(61) * KNOT
TIDAL_STEP_S = 0.75 * HOUR
"""A current that changes with time is read this often, which is 16 times in a tide."""
LONGEST_STEP_S = 2 * HOUR
_ANGLES = np.arange(181) * DEGREE
_FOLDED = np.abs((np.arange(-360, 361) + 180) % 360 - 180)


class Rig(NamedTuple):
    """A boat, as the router sees her."""

    sails: Sequence[Polar]
    tack_loss: float
    gybe_loss: float
    change_loss: float = 0.0
    limits: Limits = Limits()
    deepest: float = DEEPEST_ANGLE


class Curves(NamedTuple):
    """A sail's speeds in each of `WINDS`, at each whole degree off the wind."""

    on_one_tack: Reals
    """They are 0 where she cannot sail."""
    by_short_tacks: Reals
    """These would be made good with tacks that cost nothing. They are 0 on a reach."""
    boards: NDArray[np.complex128]
    """These are her velocities on the best beat and run, on port, with the wind from north."""


@lru_cache(maxsize=8)
def curves_of(polar: Polar, deepest: float) -> Curves:
    rows = []
    for wind in WINDS:
        curve, best = polar.curve(wind), polar.rounded_curve(wind)
        widest = min(deepest, best.limits[1])
        angles = np.array([best.beat, min(best.run, widest)])
        boards = np.interp(angles, curve.angles, curve.speeds) * np.exp(1j * angles)
        sailable = (best.no_go - 1e-6 <= _ANGLES) & (widest + 1e-6 >= _ANGLES)
        made_good = np.select([angles[0] > _ANGLES, angles[1] < _ANGLES], boards.real)
        speeds = np.interp(_ANGLES, curve.angles, curve.speeds) * sailable
        rows.append((speeds, np.maximum(made_good / np.cos(_ANGLES), 0), boards))
    return Curves(*map(np.array, zip(*rows, strict=True)))


def boat_table(rig: Rig, short_tacks_keep: float) -> kernels.Boat:
    """Short tacks are given this share of the speed that they would have with no losses."""
    curves = [curves_of(polar, rig.deepest) for polar in rig.sails]
    one = np.array([each.on_one_tack for each in curves])[..., _FOLDED]
    short = np.array([each.by_short_tacks for each in curves])[..., _FOLDED] * short_tacks_keep
    return kernels.Boat(
        np.ascontiguousarray(np.maximum(one, short)),
        1 / KNOT,
        np.ascontiguousarray(one >= short),
        float(rig.tack_loss),
        float(rig.gybe_loss),
        float(rig.change_loss),
        float(rig.limits.motor_below),
        float(rig.limits.motor_speed),
    )


def weather_table(weather: PassageWeather, limits: Limits, stride: float) -> kernels.Weather:
    excess = _excess(weather, limits)
    limited = excess is not None or limits.wind < math.inf
    hourly = limited or weather.current.times.size > 1
    return kernels.Weather(
        _grid(weather.wind),
        _grid(weather.current),
        _grid(excess or Layer.uniform(Quantity.GUST)),
        float(weather.over_ground),
        float(limits.wind),
        limited,
        float(max(weather.wind.times, default=-math.inf)),
        TIDAL_STEP_S if hourly else LONGEST_STEP_S,
        float(stride),
    )


def _excess(weather: PassageWeather, limits: Limits) -> Layer | None:
    """Puts the gusts and the waves, each less its limit, on the finer of their two grids."""
    parts = [(weather.gusts, limits.gust, 1), (weather.waves, limits.waves, 1j)]
    used = [(layer, limit, part) for layer, limit, part in parts if layer and limit < math.inf]
    if not used:
        return None
    finest = max((layer for layer, _, _ in used), key=lambda each: each.values.size)
    nodes = finest.times[:, None, None], finest.lats[:, None], finest.lons
    values = sum(
        part * ((layer.values if layer is finest else layer.at(*nodes)).real - limit)
        for layer, limit, part in used
    )
    return replace(finest, values=np.asarray(values))


def _grid(layer: Layer) -> kernels.Grid:
    return kernels.Grid(
        layer.times.astype(np.float64) if layer.times.size else np.zeros(1),
        np.ascontiguousarray(layer.values, np.complex64),
        float(layer.lats[0]),
        float(layer.lons[0]),
        float((layer.lats.size - 1) / np.ptp(layer.lats)),
        float((layer.lons.size - 1) / np.ptp(layer.lons)),
        float(layer.period),
    )
