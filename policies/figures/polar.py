"""A boat's polar diagram, with its best angles and any suspect speeds."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.projections import PolarAxes

from policies.figures.canvas import GREY, RED, new_figure
from policies.polar import CLOSEST_ANGLE, Polar
from policies.units import KNOT

MOST_CURVES = 9
"""At most this many wind speeds are drawn, besides any that have a suspect speed."""
STRONGEST_DRAWN = 30.5 * KNOT
"""Stronger winds than this are left out, unless they are suspect or the only ones."""


def draw_polar(
    polar: Polar,
    title: str,
    measured: Sequence[Sequence[bool]] = (),
    beside: tuple[Polar, str] | None = None,
) -> Figure:
    """A learnt polar is drawn heavily where it was `measured`. `beside` is another, by name."""
    figure = new_figure(7, 6.4)
    chart = figure.add_subplot(projection="polar")
    assert isinstance(chart, PolarAxes)
    chart.set(theta_zero_location="N", theta_direction=-1, thetamin=0, thetamax=180)
    chart.set_thetagrids(range(0, 181, 15))
    chart.set_title(title, parse_math=False)

    usual = [wind for wind in polar.wind_speeds[1:] if wind < STRONGEST_DRAWN]
    if measured:
        tried = [any(column) for column in zip(*measured, strict=True)]
        usual = [wind for wind, sailed in zip(polar.wind_speeds, tried, strict=True) if sailed]
    usual = usual or list(polar.wind_speeds[1:])
    winds = {*usual[:: -(-len(usual) // MOST_CURVES)], *(wind for _, wind in polar.suspects)}
    angles, best = np.linspace(0, np.pi, 181), []
    for wind, shade in zip(sorted(winds), np.linspace(0.9, 0, len(winds)), strict=True):
        curve = polar.curve(wind)
        speeds = np.interp(angles, curve.angles, curve.speeds) / KNOT
        colour, label = colormaps["viridis"](shade), f"{wind / KNOT:g} kn"
        if measured:
            column = np.array(measured, float)[:, polar.wind_speeds.index(wind)]
            known = np.interp(angles, polar.angles, column) > 0.5
            chart.plot(angles, speeds, color=colour, linewidth=0.6)
            chart.plot(
                angles, np.where(known, speeds, np.nan), color=colour, linewidth=3, label=label
            )
        else:
            chart.plot(angles, speeds, color=colour, label=label)
        if beside:
            theirs = beside[0].speeds_at(angles, np.full(len(angles), wind)) / KNOT
            chart.plot(angles, theirs, "--", color=colour, linewidth=1.2)
        best += [(angle, curve.speed(angle) / KNOT) for angle in (curve.beat, curve.run)]
    if measured:
        chart.plot([], [], color="black", linewidth=3, label="measured")
        chart.plot([], [], color="black", linewidth=0.6, label="guessed")
    if beside:
        chart.plot([], [], "--", color="black", label=beside[1].replace("$", r"\$"))
    chart.plot(*np.array(best).T, "o", color="black", markersize=4, label="best angles")
    if polar.suspects:
        cells = [(angle, polar.speed(angle, wind) / KNOT) for angle, wind in polar.suspects]
        chart.plot(*np.array(cells).T, "x", color=RED, markersize=7, label="suspect")
    chart.axvspan(0, CLOSEST_ANGLE, color=GREY, alpha=0.12, label="no-go zone")
    chart.set_ylim(0)
    chart.yaxis.set_major_formatter("{x:g} kn")
    figure.legend(loc="outside right center", frameon=False)
    return figure
