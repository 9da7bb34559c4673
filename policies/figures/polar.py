"""A boat's polar diagram, with its best angles and any suspect speeds."""

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.projections import PolarAxes

from policies.figures.canvas import GREY, RED, new_figure
from policies.polar import CLOSEST_ANGLE, Polar
from policies.units import DEGREE, KNOT

MOST_CURVES = 9
"""At most this many wind speeds are drawn, besides any that have a suspect speed."""
STRONGEST_DRAWN = 30.5 * KNOT
"""Stronger winds than this are left out, unless they are suspect or the only ones."""


def draw_polar(polar: Polar, title: str) -> Figure:
    figure = new_figure(7, 6.4)
    chart = figure.add_subplot(projection="polar")
    assert isinstance(chart, PolarAxes)
    chart.set(theta_zero_location="N", theta_direction=-1, thetamin=0, thetamax=180)
    chart.set_thetagrids(range(0, 181, 15))
    chart.set_title(title, parse_math=False)

    usual = [wind for wind in polar.wind_speeds[1:] if wind < STRONGEST_DRAWN]
    usual = usual or list(polar.wind_speeds[1:])
    winds = {*usual[:: -(-len(usual) // MOST_CURVES)], *(wind for _, wind in polar.suspects)}
    angles, best = np.arange(181) * DEGREE, []
    for wind, shade in zip(sorted(winds), np.linspace(0.9, 0, len(winds)), strict=True):
        curve = polar.curve(wind)
        speeds = np.interp(angles, curve.angles, curve.speeds) / KNOT
        chart.plot(angles, speeds, color=colormaps["viridis"](shade), label=f"{wind / KNOT:g} kn")
        best += [(angle, curve.speed(angle) / KNOT) for angle in (curve.beat, curve.run)]
    chart.plot(*np.array(best).T, "o", color="black", markersize=4, label="best angles")
    if polar.suspects:
        cells = [(angle, polar.speed(angle, wind) / KNOT) for angle, wind in polar.suspects]
        chart.plot(*np.array(cells).T, "x", color=RED, markersize=7, label="suspect")
    chart.axvspan(0, CLOSEST_ANGLE, color=GREY, alpha=0.12, label="no-go zone")
    chart.set_ylim(0)
    chart.yaxis.set_major_formatter("{x:g} kn")
    figure.legend(loc="outside right center", frameon=False)
    return figure
