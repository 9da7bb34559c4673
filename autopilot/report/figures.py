"""The report's track and time lines, as SVG."""

import io
import math
import warnings
from collections.abc import Sequence

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator
from numpy.typing import NDArray

from autopilot.config.marks import Mark
from autopilot.debrief.logbook import Logbook, Series
from autopilot.debrief.series import smoothed
from autopilot.debrief.turns import Turn
from policies.units import DEGREE

INK = "#06121f"
DIM = "#6b7884"
BLUE = "#1673c4"
ORANGE = "#ff9500"
STYLE = {
    "axes.edgecolor": DIM,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "font.size": 10,
    "grid.color": "#e3e8ec",
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "report",
    "text.parse_math": False,
}
WIDTH_IN = 4.3
"""A figure is this wide, so that its text can be read on a phone."""
MOST_POINTS = 3000
"""A line is thinned to no more points than this."""
MOST_LABELS = 40
"""No more marks than this are drawn, and turns or calls go unnumbered if there are more."""
SMOOTHING_S = 9
SLOWEST_POLAR_KN = 1.0
"""Below this a share of the polar means nothing."""
SLACK_KN = 0.15
"""In less current than this, its set is left out."""
CALM_KN = 4.0
"""In less wind than this, and under half the voyage's median, its direction is left out."""


def share_of_polar(logbook: Logbook) -> Series:
    """Gives the boat's speed in each second, as a percentage of the polar's."""
    target = logbook["polar_kn"]
    return 100 * logbook.speed_kn / np.where(target > SLOWEST_POLAR_KN, target, np.nan)


@mpl.rc_context(STYLE)  # type: ignore[arg-type]
def track(logbook: Logbook, turns: Sequence[Turn], marks: Sequence[Mark]) -> str | None:
    fixed = np.flatnonzero(~np.isnan(logbook["lat"]))
    if not fixed.size:
        return None
    lat, lon = np.median(logbook["lat"][fixed]), logbook["lon"][fixed[fixed.size // 2]]

    def miles(lats: Series, lons: Series) -> Series:
        east = ((lons - lon + 180) % 360 - 180) * math.cos(lat * DEGREE)
        return 60 * np.column_stack([east, lats - lat])

    places = miles(logbook["lat"], logbook["lon"])
    width, height = np.ptp(places[fixed], axis=0) + 1e-3
    figure = Figure(figsize=(WIDTH_IN, float(np.clip(WIDTH_IN * height / width + 1.5, 4.5, 7))))
    axes = figure.add_subplot(aspect="equal", adjustable="datalim")
    axes.set(xlabel="Nautical miles east", ylabel="Nautical miles north")
    _coloured(axes, logbook, places)
    _events(axes, logbook, turns, places, fixed[0])
    if marks:
        near = miles(*np.array([mark.position for mark in marks]).T)
        shown = np.flatnonzero(np.hypot(*near.T) < 2 * max(width, height, 0.5))[:MOST_LABELS]
        axes.plot(*near[shown].T, "o", mfc=ORANGE, mec=INK, ms=9, label="Mark")
        for at in shown:
            _label(axes, marks[at].name[:30], near[at], (0, 9), ha="center", weight="bold")
    axes.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncols=3, handletextpad=0.1, columnspacing=1
    )
    return _svg(figure)


@mpl.rc_context(STYLE)  # type: ignore[arg-type]
def time_lines(logbook: Logbook) -> str | None:
    drift = logbook["current_drift_kn"]
    blowing = np.where(logbook["tws_kn"] > min(CALM_KN, _median(logbook["tws_kn"]) / 2), 0, np.nan)
    wind, mean = _about_usual(*(logbook[key] + blowing for key in ("twd_deg", "mean_deg")))
    (current,) = _about_usual(np.where(drift > SLACK_KN, logbook["current_set_deg"], np.nan))
    panels = {
        "Wind from": {"wind": wind, "mean": mean},
        "True wind, knots": {"wind": logbook["tws_kn"]},
        "Speed, knots": {"boat": logbook.speed_kn, "polar": logbook["polar_kn"]},
        "Current, knots": {"drift": drift},
        "Current's set": {"set": current},
    }
    known = {
        title: {name: values for name, values in lines.items() if _any(values)}
        for title, lines in panels.items()
        if any(map(_any, lines.values()))
    }
    if not known:
        return None
    figure = Figure(figsize=(WIDTH_IN, 0.5 + 1.3 * len(known)))
    stack = figure.subplots(len(known), sharex=True, squeeze=False)[:, 0]
    for axes, (title, lines) in zip(stack, known.items(), strict=True):
        _panel(axes, title, lines, logbook)
    _clock(stack[-1], logbook)
    return _svg(figure)


def _coloured(axes: Axes, logbook: Logbook, places: Series) -> None:
    """Draws the track coloured by speed. One line for each band keeps the SVG small."""
    values, title = share_of_polar(logbook), "Speed, as a percentage of the polar"
    if not _any(values):
        values, title = logbook.speed_kn, "Speed in knots"
    rows = _rows(logbook)
    points, values = _broken(logbook, places, rows), smoothed(values, SMOOTHING_S)[rows]
    axes.plot(*points.T, color="#c5ccd3", lw=1.2)
    if not _any(values):
        return
    low, high = np.nanpercentile(values, [4, 96])
    edges = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, max(high, low + 0.5))
    scale = ScalarMappable(BoundaryNorm(edges, 256, clip=True), "viridis")
    bands = np.where(np.isnan(values), -1, np.digitize(values, edges[1:-1]))
    for band, edge in enumerate(edges[:-1]):
        drawn = (bands == band) | np.roll(bands == band, 1)
        colour = scale.to_rgba(np.array([edge]))[0]
        axes.plot(*np.where(drawn[:, None], points, np.nan).T, color=colour, lw=2.6)
    axes.figure.colorbar(scale, ax=axes, location="bottom", label=title, shrink=0.9, aspect=30)


def _events(
    axes: Axes, logbook: Logbook, turns: Sequence[Turn], places: Series, first: int
) -> None:
    axes.plot(*places[first], "s", color=INK, ms=7, label="Start")
    for kind, shape in (("tack", "o"), ("gybe", "D")):
        if rows := [turn.row for turn in turns if turn.kind == kind]:
            axes.plot(*places[rows].T, shape, mfc="white", mec=INK, ms=4.5, label=kind.capitalize())
    if rows := [call.row for call in logbook.calls]:
        axes.plot(*places[rows].T, "x", color="#c8102e", mew=2, label="Policy's call")
    if len(turns) <= MOST_LABELS:
        for number, turn in enumerate(turns, 1):
            _label(axes, str(number), places[turn.row], (4, 4), size=8)
    if len(logbook.calls) <= MOST_LABELS:
        for number, call in enumerate(logbook.calls, 1):
            _label(
                axes, f"P{number}", places[call.row], (-5, -10), size=8, color="#c8102e", ha="right"
            )


def _label(axes: Axes, text: str, place: Series, offset: tuple[int, int], **looks: object) -> None:
    if not np.isnan(place).any():
        label = axes.annotate(text, (place[0], place[1]), offset, textcoords="offset points")
        label.set(**looks)


def _panel(axes: Axes, title: str, lines: dict[str, Series], logbook: Logbook) -> None:
    rows, is_bearing = _rows(logbook), "knots" not in title
    for (name, values), colour in zip(lines.items(), (INK, BLUE), strict=False):
        shown = _broken(logbook, values if is_bearing else smoothed(values, SMOOTHING_S), rows)
        if is_bearing:
            shown[np.abs(np.diff(shown, prepend=np.nan)) > 180] = np.nan
        axes.plot(rows, shown, color=colour, lw=0.8 if colour == INK else 1.1, label=name)
    axes.set_title(title)
    if len(lines) > 1:
        axes.legend(
            loc="lower right",
            bbox_to_anchor=(1, 0.95),
            ncols=2,
            borderaxespad=0,
            handlelength=1,
            columnspacing=0.8,
        )
    if is_bearing:
        low, high = np.nanpercentile(next(iter(lines.values())), [2, 98])
        margin = (high - low) / 4 + 2
        span = np.ptp(axes.set_ylim(low - margin, high + margin))
        axes.yaxis.set_major_locator(MultipleLocator(_step(span / 5, (2, 5, 10, 20, 30, 45, 90))))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda degrees, _: f"{degrees % 360:03.0f}°"))
    else:
        axes.set_ylim(bottom=0)


def _clock(axes: Axes, logbook: Logbook) -> None:
    """Labels the time axis. It counts the seconds of the log, so gaps take no room."""
    last, utc = logbook.seconds - 1, logbook["utc_s"]
    step = 60 * _step(last / 60 / 4, (1, 2, 5, 10, 15, 30, 60, 120, 240, 720, 1440))
    clock = np.where(np.isnan(utc), np.arange(last + 1), utc)
    ticks = [0] if last < 2 * step else []
    for row in np.flatnonzero(np.diff(clock // step) != 0) + 1:
        if clock[row] % step < 60 and (not ticks or row - ticks[-1] > 0.8 * step):
            ticks.append(int(row))
    axes.set_xticks(ticks, [logbook.time_of(row)[:-3] for row in ticks])
    axes.set(xlim=(0, max(last, 1)), xlabel="UTC" if _any(utc) else "From the start")


def _about_usual(bearings: Series, *others: Series) -> list[Series]:
    """Wraps bearings to within 180 degrees of their mean, so that a northerly is not cut in two."""
    usual = np.angle(np.nansum(np.exp(1j * bearings * DEGREE))) / DEGREE
    return [(each - usual + 180) % 360 - 180 + usual for each in (bearings, *others)]


def _rows(logbook: Logbook) -> NDArray[np.int_]:
    return np.arange(0, logbook.seconds, math.ceil(logbook.seconds / MOST_POINTS))


def _broken(logbook: Logbook, values: Series, rows: NDArray[np.int_]) -> Series:
    """Picks rows, and puts NaN after each gap so that no line is drawn across it."""
    shown = values[rows]
    shown[np.diff(np.cumsum(logbook.after_gap)[rows], prepend=0) > 0] = np.nan
    return shown


def _step(least: float, steps: Sequence[int]) -> int:
    return next((step for step in steps if step >= least), steps[-1])


def _median(values: Series) -> float:
    return float(np.nanmedian(values)) if _any(values) else math.nan


def _any(values: Series) -> bool:
    return not np.isnan(values).all()


def _svg(figure: Figure) -> str:
    drawing = io.StringIO()
    with warnings.catch_warnings():
        # The browser draws the text, in its own fonts.
        warnings.filterwarnings("ignore", "Glyph")
        figure.savefig(
            drawing, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type"))
        )
    return "<svg" + drawing.getvalue().partition("<svg")[2]
