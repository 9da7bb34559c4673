"""The figures of Lindberg's thesis, with his +x up the page and the wind from there."""

import math
from collections.abc import Iterator, Mapping
from typing import get_args

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from policies.coastal.tracks import Track
from policies.coastal.turning import TurningPolicy
from policies.figures.canvas import BLUE, GREEN, GREY, RED, new_figure
from policies.figures.chart import LAND, draw_shape, draw_tracks
from policies.fits import Fit, fitted
from policies.polar import SpeedCurve
from policies.solvers.lindberg import CASES, CURVE, OBSTACLE
from policies.steady import one_tack, tangent
from policies.units import DEGREE, vector

_DOOMED = "#f3b9b4"


def draw_figures(
    policies: Mapping[str, TurningPolicy], tracks: Mapping[str, Track]
) -> Iterator[tuple[str, Figure]]:
    yield "polar", _draw_polar()

    figure = new_figure(10, 5.4)
    for axes, name in zip(figure.subplots(1, 2), ("upwind", "downwind"), strict=True):
        start = CASES[name].start
        best = one_tack(policies[name].problem.curve, -start)
        ways = np.array([start, start + best.corner, 0, start + best.corner.conjugate(), start])
        axes.plot(ways.imag, ways.real, "--", color=GREY, label=f"one tack, {best.seconds:.1f} s")
        _draw_track(axes, tracks[name], BLUE, "solved")
        axes.set(title=name.capitalize(), xlim=(-90, 90))
    yield "open-water", figure

    figure = new_figure(14, 5.4)
    ways, toward, away = figure.subplots(1, 3, sharex=True, sharey=True)
    draw_shape(ways, OBSTACLE, 1, LAND)
    _draw_track(ways, tracks["obstacle"], BLUE, "still water")
    _draw_track(ways, tracks["current"], GREEN, "in the current")
    ways.set(title="Round an obstacle", xlim=(-45, 45), ylim=(-20, 70))
    for axes, heading, words in ((toward, math.pi, "down"), (away, 0.0, "up")):
        _draw_slice(axes, policies["current"], heading)
        axes.set_title(f"In the current, heading {words}: seconds to go")
    yield "obstacle", figure


def _draw_polar() -> Figure:
    figure = new_figure(12, 5)
    fits, construction = figure.subplots(1, 2, width_ratios=(3, 2))
    for fit, colour in zip(get_args(Fit), (GREY, BLUE, RED), strict=True):
        curve = fitted(CURVE, fit)
        fits.plot(curve.angles / DEGREE, curve.speeds, color=colour, linewidth=1, label=fit)
    fits.plot(CURVE.angles / DEGREE, CURVE.speeds, "k.")
    fits.set(title="Three fits", xlabel="wind angle, degrees", ylabel="m/s")
    fits.legend()
    _draw_tangents(construction, fitted(CURVE, "linear"))
    return figure


def _draw_tangents(axes: Axes, curve: SpeedCurve) -> None:
    outline = curve.speeds * np.exp(1j * curve.angles)
    for side in (1, -1):
        axes.plot(side * outline.imag, outline.real, color=GREY)
    for degrees, colour in ((10, BLUE), (-170, RED)):
        course, toward = tangent(curve, degrees * DEGREE), vector(degrees * DEGREE, 1)
        best = vector(course, curve.speed(course))
        for line, style in (([0, 4.5 * toward], ":"), (best + 4j * toward * np.r_[-1, 1], "--")):
            axes.plot(np.imag(line), np.real(line), style, color=colour, linewidth=1)
        axes.plot([0, best.imag], [0, best.real], color=colour, marker="o", markevery=[1])
    axes.set(title="The course that gains most along each dotted line", aspect="equal")


def _draw_track(axes: Axes, track: Track, colour: str, label: str) -> None:
    draw_tracks(axes, [track], color=colour, label=f"{label}, {track.seconds:.1f} s")
    axes.plot(0, 0, "o", color="orange", markeredgecolor="black", zorder=5)
    axes.set(aspect="equal", xlabel="metres")
    axes.legend(loc="lower left", fontsize=8)


def _draw_slice(axes: Axes, policy: TurningPolicy, heading: float) -> None:
    sheet, layer = policy.problem.sheet, round(heading / math.tau * policy.problem.headings)
    axes.contourf(sheet.columns, sheet.rows, policy.doomed[layer], [0.5, 1.5], colors=[_DOOMED])
    times = np.ma.masked_greater(policy.value[layer], 60)
    lines = axes.contour(sheet.columns, sheet.rows, times, range(5, 45, 5), colors=GREY)
    axes.clabel(lines, fontsize=7)
    draw_shape(axes, OBSTACLE, 1, LAND)
    axes.legend(handles=[Patch(color=_DOOMED, label="cannot avoid it")], loc="lower left")
    axes.set(aspect="equal", xlabel="metres")
