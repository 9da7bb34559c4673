"""Made-up weather, as layers and as GRIB files."""

import numpy as np

from hil.grib import Message, write_grib
from policies.files.times import read_time
from policies.routing.layer import Layer
from policies.units import DEGREE, HOUR, KNOT, vector

ISSUED = read_time("2026-06-21T06:00Z")
"""The simulator's clock starts five hours after this."""


def flow(degrees, knots):
    return vector(degrees * DEGREE, knots * KNOT)


def layer(quantity, value, lats=(-3, 3), lons=(-3, 3), hours=(0, 240), **more):
    """`value` takes arrays of hours, latitudes and longitudes."""
    axes = [np.array(each, float) for each in (hours, lats, lons)]
    values = value(*np.meshgrid(*axes, indexing="ij")) + np.zeros([each.size for each in axes])
    return Layer(quantity, "made up", ISSUED + axes[0] * HOUR, *axes[1:], values, **more)


def grib(path, wind, current=None, hours=range(0, 25, 3), around=(50.6, -1.9), issued=ISSUED):
    """The wind and the current are each the same everywhere, and a function of the hour."""
    lats, lons = (round(middle) + np.arange(-2.0, 2.5, 1) for middle in around)
    flows = {"wind": lambda hour: -wind(hour)} | ({"current": current} if current else {})
    messages = (
        Message(f"{name} {part}", hour, np.full((lats.size, lons.size), getattr(at(hour), axis)))
        for hour in hours
        for name, at in flows.items()
        for part, axis in (("east", "imag"), ("north", "real"))
    )
    return write_grib(path, issued, lats, lons, messages)
