"""Figures 2 to 6 of Miles and Vladimirsky (2021), from this project's solvers."""

import math
from collections.abc import Iterator, Sequence
from typing import get_args

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from numpy.typing import NDArray

from policies.figures.canvas import BLUE, GREEN, GREY, RED, new_figure
from policies.interface import Tack
from policies.polar import Polar
from policies.radial import RadialPolicy
from policies.solvers.paper import OUTER_RADIUS, TARGET_RADIUS, paper_problem, sample_track
from policies.solvers.radial import solve
from policies.solvers.reference import Scheme, iterate

CELLS = 800
ITERATED_CELLS = (40, 80, 120, 160, 200)
"""Iterations are counted on these grids, since Gauss-Jacobi takes minutes on much finer ones."""
DIFFUSING = ((0.0, 0.0), (0.05, 0.0), (0.1, 0.0))
DRIFTING = ((0.05, 0.05), (0.05, 0.1), (0.05, 0.15))
STARTS = ((1.8, 0.0), (1.93, 0.39), (1.93, -0.39))


def draw_figures(
    polar: Polar, cells: int = CELLS, iterated: Sequence[int] = ITERATED_CELLS
) -> Iterator[tuple[int, Figure]]:
    """Yields each figure with its number in the paper."""
    yield 2, _iterations(polar, iterated)
    for number, cases in ((3, DIFFUSING), (5, DRIFTING)):
        policies = [solve(paper_problem(polar, *case, cells, cells)) for case in cases]
        yield number, _switchgrids(policies)
        yield number + 1, _tracks(policies)


def _iterations(polar: Polar, sizes: Sequence[int]) -> Figure:
    figure = new_figure(6, 4.5)
    chart = figure.subplots()
    for scheme, colour in zip(get_args(Scheme), (RED, BLUE, GREEN), strict=True):
        counts = [
            iterate(paper_problem(polar, 0.05, 0.1, n, n), n, scheme).iterations for n in sizes
        ]
        chart.semilogy(sizes, counts, "o-", color=colour, label=scheme)
    chart.set(
        xlabel="cells along each axis", ylabel="iterations", title=_title(0.05, 0.1), xticks=sizes
    )
    chart.set_ylim(1, 1000)
    chart.legend()
    return figure


def _switchgrids(policies: Sequence[RadialPolicy]) -> Figure:
    figure = new_figure(13, 5)
    charts = figure.subplots(1, len(policies), subplot_kw={"projection": "polar"})
    for chart, policy in zip(charts, policies, strict=True):
        problem = policy.problem
        thetas, rings = np.linspace(0, math.tau, problem.bearings + 1), problem.rings()
        stilled = solve(problem, still_switch=True).switchgrid
        for grid, still, colour in zip(policy.switchgrid, stilled, (RED, BLUE), strict=True):
            chart.contourf(thetas, rings, _closed(grid), [0.5, 1.5], colors=[to_rgba(colour, 0.4)])
            chart.contour(thetas, rings, _closed(still), [0.5], colors=[colour], linewidths=1.2)
        chart.fill(thetas, np.full_like(thetas, TARGET_RADIUS), color="black")
        chart.set(title=_title(problem.sigma, -problem.veer), ylim=(0, OUTER_RADIUS), yticks=[1, 2])
    figure.supxlabel(
        "In (r, θ). Red: tack 1 switches. Blue: tack 2 switches."
        " Lines: the fronts if the wind stands still during a switch.",
        fontsize=10,
    )
    return figure


def _tracks(policies: Sequence[RadialPolicy]) -> Figure:
    figure = new_figure(13, 5)
    for chart, policy in zip(
        figure.subplots(1, len(policies), sharex=True, sharey=True), policies, strict=True
    ):
        for start in STARTS:
            for tack, style in zip(Tack, ("-", "--"), strict=True):
                track = sample_track(policy, *start, tack, seed=1)
                chart.plot(
                    np.imag(track.places), np.real(track.places), style, color=GREY, linewidth=1.2
                )
                chart.plot(
                    np.imag(track.switches), np.real(track.switches), "o", color=BLUE, markersize=4
                )
        chart.add_patch(Circle((0, 0), TARGET_RADIUS, color="black"))
        chart.set(
            title=_title(policy.problem.sigma, -policy.problem.veer), xlabel="x", aspect="equal"
        )
    figure.supxlabel("Solid: starts on tack 1. Dashed: on tack 2. Dots are switches.", fontsize=10)
    return figure


def _closed(grid: NDArray[np.bool_]) -> NDArray[np.bool_]:
    return np.hstack([grid, grid[:, :1]])


def _title(sigma: float, drift: float) -> str:
    return f"\N{GREEK SMALL LETTER SIGMA} = {sigma:g}, a = {drift + 0.0:g}"
