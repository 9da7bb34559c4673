"""The figures of Festa and Ferretti's three tests."""

from collections.abc import Callable, Iterator

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from policies.coastal.chart import ChartPolicy
from policies.coastal.tracks import best_start, sail_chart
from policies.coastal.waters import Waters
from policies.figures.canvas import BLUE, RED, new_figure
from policies.figures.chart import (
    draw_passage,
    draw_switching,
    draw_time_to_go,
    draw_tracks,
    switching_keys,
)
from policies.solvers.festa_ferretti import ELBA_STARTS, LEG, SIGMAS, TARGET_RADIUS

TRACKS = 6

Solver = Callable[[float, float], ChartPolicy]
"""A function that solves the race for a given sigma and drift."""


def draw_races(solved: Solver) -> Iterator[tuple[str, Figure]]:
    figure = new_figure(15, 8)
    above, below = figure.subplots(2, len(SIGMAS), sharex=True, sharey=True)
    for sigma, regions, tracks in zip(SIGMAS, above, below, strict=True):
        draw_time_to_go(regions, solved(sigma, 0), 1, 1, "%g", mode=0)
        draw_switching(regions, solved(sigma, 0))
        _frame(regions, f"sigma {sigma:g}")
        _draw_samples(tracks, solved, sigma, 0)
    figure.suptitle("Test 1: time to go on starboard, the tacking triangle, and sample tracks")
    figure.legend(handles=switching_keys(), loc="outside lower center", ncols=2, frameon=False)
    yield "test-1", figure

    figure = new_figure(15, 8)
    cases = [(0.05, drift) for drift in (0, 0.05, 0.15, 0.3)] + [(each, 0.15) for each in SIGMAS]
    for axes, case in zip(figure.subplots(2, 4, sharex=True, sharey=True).flat, cases, strict=True):
        _draw_samples(axes, solved, *case)
    figure.suptitle("Test 2: the wind turns counter-clockwise")
    yield "test-2", figure


def draw_elba(policy: ChartPolicy, waters: Waters) -> Figure:
    starts = [best_start(policy, waters.plane.place(each)) for each in ELBA_STARTS]
    routes = [sail_chart(policy, start, None) for start in starts]
    figure = draw_passage(policy, waters, routes, ())
    figure.suptitle("Test 3: round Elba")
    return figure


def _draw_samples(axes: Axes, solved: Solver, sigma: float, drift: float) -> None:
    policy = solved(sigma, drift)
    tracks = [sail_chart(policy, best_start(policy, -LEG + 0j), seed) for seed in range(TRACKS)]
    draw_tracks(axes, tracks, color=BLUE, linewidth=0.9, alpha=0.7)
    _frame(axes, f"sigma {sigma:g}, drift {drift:g}")


def _frame(axes: Axes, title: str) -> None:
    axes.add_patch(Circle((0, 0), TARGET_RADIUS, color=RED, zorder=5))
    axes.set(title=title, aspect="equal", xlim=(-1.35, 1.35), ylim=(-2.0, 0.5))
