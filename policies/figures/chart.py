"""A chart policy on the water: land, time to go, switching regions and tracks."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from shapely.plotting import patch_from_polygon

from policies.coastal.chart import ChartPolicy
from policies.coastal.tracks import Track
from policies.coastal.waters import Waters
from policies.figures.canvas import BLUE, GREEN, GREY, RED, new_figure
from policies.interface import Tack
from policies.radial import TACK_INDEX
from policies.units import DEGREE, KNOT, NAUTICAL_MILE

LAND = "#efe2b8"
SHORE = "#8a7a4a"
OUT_OF_BOUNDS = "#e5e7eb"
SWITCHING = {Tack.STARBOARD: to_rgba(GREEN, 0.22), Tack.PORT: to_rgba(RED, 0.22)}
SHORT_LEG = 2000.0
"""On a leg shorter than this many metres, the axes are in metres and not nautical miles."""


def draw_passage(
    policy: ChartPolicy, waters: Waters, routes: Sequence[Track], samples: Sequence[Track]
) -> Figure:
    """Draws a passage with north up. The contours and the regions are for the mean wind."""
    unit, name = (1.0, "metres") if abs(waters.start) < SHORT_LEG else (NAUTICAL_MILE, "nm")
    figure, problem = new_figure(10, 9), policy.problem
    axes = figure.subplots()
    draw_switching(axes, policy, unit)
    draw_time_to_go(axes, policy, unit, 60.0, "%g min")
    draw_shape(axes, waters.beyond_boundary | waters.beyond_corridor, unit, OUT_OF_BOUNDS)
    draw_shape(axes, waters.land, unit, LAND)
    draw_tracks(axes, samples, unit, color=BLUE, linewidth=0.7, alpha=0.45)
    draw_tracks(axes, routes, unit, color="black", linewidth=1.6)
    axes.plot(0, 0, "o", color="orange", markeredgecolor="black", zorder=5)

    sailed = np.concatenate([track.places for track in (*routes, *samples)]) / unit
    border = 0.15 * max(np.ptp(sailed.real), np.ptp(sailed.imag))
    high, wide = (np.ptp(part) + 2 * border for part in (sailed.real, sailed.imag))
    size = max(high / 0.85, wide)
    for limit, part, share in ((axes.set_ylim, sailed.real, 0.85), (axes.set_xlim, sailed.imag, 1)):
        middle = (part.min() + part.max()) / 2
        limit(middle - share * size / 2, middle + share * size / 2)
    wind = problem.at(problem.wind, waters.start)
    knots, degrees = abs(wind) / KNOT, round(np.angle(wind) / DEGREE) % 360
    title = f"{knots:.0f} knots from {degrees:03d}° at the start"
    axes.set(xlabel=f"{name} east of the mark", ylabel=f"{name} north", aspect="equal", title=title)
    keys = [Line2D([], [], color="black", label="in the expected wind"), *switching_keys()]
    if samples:
        keys.insert(1, Line2D([], [], color=BLUE, linewidth=0.7, label="in winds that might come"))
    figure.legend(handles=keys, loc="outside lower center", ncols=4, frameon=False)
    return figure


def draw_switching(axes: Axes, policy: ChartPolicy, unit: float = 1.0) -> None:
    """Shades the regions where each tack should switch, with the best sail for each place."""
    nodes, (value, wanted) = policy.problem.sheet.nodes / unit, policy.in_shift(0.0)
    sail = value.filled(np.inf).argmin(axis=2, keepdims=True) // 2
    for tack, colour in SWITCHING.items():
        mode = np.take_along_axis(wanted, 2 * sail + TACK_INDEX[tack], 2)[..., 0]
        switches = (mode % 2 != TACK_INDEX[tack]) & ~np.ma.getmaskarray(value).all(axis=2)
        axes.contourf(nodes.imag, nodes.real, switches, [0.5, 1.5], colors=[colour])


def draw_time_to_go(
    axes: Axes,
    policy: ChartPolicy,
    unit: float,
    seconds: float,
    label: str,
    mode: int | None = None,
) -> None:
    """Draws contours of the time to go in one mode, or by default in the best mode."""
    nodes, (value, _) = policy.problem.sheet.nodes / unit, policy.in_shift(0.0)
    times = (value.min(axis=2) if mode is None else value[..., mode]) / seconds
    levels = MaxNLocator(14).tick_values(0, np.percentile(times.compressed(), 95))[1:]
    lines = axes.contour(nodes.imag, nodes.real, times, levels, colors=GREY, linewidths=0.5)
    axes.clabel(lines, fmt=label, fontsize=7)


def draw_shape(axes: Axes, shape: shapely.Geometry, unit: float, colour: str) -> None:
    for part in shapely.get_parts(shapely.transform(shape, lambda xy: xy / unit)):
        if part.area:
            patch = patch_from_polygon(part, fc=colour, ec=SHORE, linewidth=0.6, zorder=3)
            axes.add_artist(patch)


def draw_tracks(axes: Axes, tracks: Sequence[Track], unit: float = 1.0, **style: Any) -> None:
    for track in tracks:
        line = np.array(track.places) / unit
        axes.plot(line.imag, line.real, zorder=4, **style)
        axes.plot(line[0].imag, line[0].real, "s", color="black", markersize=4, zorder=5)


def switching_keys() -> list[Patch]:
    return [
        Patch(color=colour, label=f"on {tack.name.lower()}, switch")
        for tack, colour in SWITCHING.items()
    ]
