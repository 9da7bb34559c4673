"""A routed passage on Mercator's chart: isochrones, the wind and the tide that she meets."""

from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from policies.figures.canvas import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, new_figure
from policies.figures.chart import LAND, OUT_OF_BOUNDS, draw_shape
from policies.files.times import time_text
from policies.geodesy import from_mercator, to_mercator
from policies.interface import Tack
from policies.routing.itinerary import Activity, Isochrones, Itinerary, Step
from policies.routing.sea import Places, Sea
from policies.routing.weather import PassageWeather
from policies.units import HOUR, KNOT

BARBS = 14
"""About this many barbs are drawn across the chart."""
HEIGHT = 0.8
"""The chart is this share as high as it is wide."""
SLACK = 0.05 * KNOT
_COLOURS = {
    "on starboard": GREEN,
    "on port": RED,
    Activity.SHORT_TACKS: ORANGE,
    Activity.MOTORING: "black",
    Activity.WAITING: PURPLE,
}


def draw_routing(
    sea: Sea,
    weather: PassageWeather,
    itinerary: Itinerary,
    isochrones: Isochrones,
    others: Sequence[Itinerary] = (),
) -> Figure:
    """Each barb and arrow is for the time at which the boat could first be there."""
    figure = new_figure(10, 9)
    axes, track = figure.subplots(), _track(sea, itinerary)
    size = _frame(axes, np.concatenate([track, *(_track(sea, each) for each in others)]))
    draw_shape(axes, shapely.GeometryCollection([*shapely.get_parts(sea.land)]), 1.0, LAND)
    low, high = to_mercator(sea.box[:2], sea.box[2:])
    known = shapely.box(low.imag, low.real, high.imag, high.real)
    draw_shape(axes, known.buffer(size) - known, 1.0, OUT_OF_BOUNDS)
    _draw_isochrones(axes, isochrones, itinerary)
    keys = _draw_weather(axes, weather, isochrones, max(round(size / BARBS / sea.cell), 1))
    for other in others:
        line = _track(sea, other)
        axes.plot(line.imag, line.real, color=GREY, linewidth=0.7, alpha=0.7, zorder=4)
    doings = [_doing(step) for step in itinerary.steps[:-1]]
    for doing, start, end in zip(doings, track, track[1:], strict=False):
        ends = np.array([start, end])
        marker = "o" if doing is Activity.WAITING else ""
        axes.plot(ends.imag, ends.real, color=_COLOURS[doing], lw=2.4, marker=marker, zorder=5)
    axes.plot(track[0].imag, track[0].real, "s", color="black", markersize=5, zorder=6)
    axes.plot(track[-1].imag, track[-1].real, "o", color="orange", mec="black", zorder=6)
    keys += [
        Line2D([], [], color=c, lw=2.4, label=str(k)) for k, c in _COLOURS.items() if k in doings
    ]
    keys += [Line2D([], [], color=GREY, lw=0.7, label="if the forecast is wrong")] * bool(others)
    figure.legend(handles=keys, loc="outside lower center", ncols=4, frameon=False)
    axes.set_title(f"Leave {time_text(itinerary.departs)}, arrive {time_text(itinerary.arrives)}")
    return figure


def _doing(step: Step) -> str:
    return (
        f"on {Tack(step.tack).name.lower()}" if step.activity is Activity.SAILING else step.activity
    )


def _track(sea: Sea, itinerary: Itinerary) -> Places:
    lats, lons = np.array([sea.ends[0], *(step.position for step in itinerary.steps)]).T
    return to_mercator(lats, np.unwrap(lons, period=360))[1:]


def _frame(axes: Axes, shown: Places) -> float:
    """Sets the chart round some places, labels it in degrees, and gives its width."""
    size = 1.3 * max(np.ptp(shown.real) / HEIGHT, np.ptp(shown.imag))
    middle = complex(shown.real.min() + shown.real.max(), shown.imag.min() + shown.imag.max()) / 2
    corners = middle + np.array([-0.5, 0.5]) * size * complex(HEIGHT, 1)
    lats, lons = (np.array(MaxNLocator(7).tick_values(*each)) for each in from_mercator(corners))
    lats = lats[np.abs(lats) < 89]
    axes.set_yticks(to_mercator(lats, 0).real, [f"{abs(a):g}°{'NS'[int(a < 0)]}" for a in lats])
    named = (lons + 180) % 360 - 180
    axes.set_xticks(to_mercator(0, lons).imag, [f"{abs(a):g}°{'EW'[int(a < 0)]}" for a in named])
    axes.set(xlim=corners.imag, ylim=corners.real, aspect="equal")
    return float(size)


def _draw_isochrones(axes: Axes, isochrones: Isochrones, itinerary: Itinerary) -> None:
    hours = np.ma.masked_invalid((isochrones.times - itinerary.departs) / HOUR)
    levels = MaxNLocator(12, steps=[1, 2, 3, 6, 10]).tick_values(0, itinerary.seconds / HOUR)[1:-1]
    if hours.count() and min(hours.shape) > 1:
        places = isochrones.places
        lines = axes.contour(places.imag, places.real, hours, levels, colors=BLUE, linewidths=0.6)
        axes.clabel(lines, fmt="%g h", fontsize=8)


def _draw_weather(
    axes: Axes, weather: PassageWeather, isochrones: Isochrones, every: int
) -> list[Line2D]:
    def sampled(offset: int) -> tuple[Places, Places, Places]:
        kept = np.s_[offset::every, offset::every]
        places, times = isochrones.places[kept], isochrones.times[kept]
        known = np.isfinite(times)
        where = times[known], *from_mercator(places[known])
        return places[known], weather.wind.at(*where) / KNOT, weather.current.at(*where) / KNOT

    places, wind, _ = sampled(0)
    axes.barbs(places.imag, places.real, -wind.imag, -wind.real, length=5.5, lw=0.6, color="0.25")
    keys = [Line2D([], [], color=BLUE, lw=0.6, label="isochrones")]
    places, _, current = sampled(every // 2)
    if (most := np.abs(current).max(initial=0)) * KNOT > SLACK:
        arrows = current.imag, current.real
        axes.quiver(places.imag, places.real, *arrows, color=BLUE, scale=22 * most, width=0.003)
        label = f"current, up to {most:.1f} kn"
        keys.append(Line2D([], [], color=BLUE, marker=">", markersize=5, label=label))
    return keys
