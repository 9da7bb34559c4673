"""Learning curves and sample tracks, as in Figures 5 to 10 of Suda and Nikovski (2022)."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from policies.figures.canvas import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, new_figure
from policies.learning.learned import LearnedPolicy
from policies.racing.fleet import Results
from policies.units import NAUTICAL_MILE

LEARNED_COLOURS = (BLUE, GREEN, ORANGE, PURPLE)
COLOURS = {"mpc-discrete": "#b8bcc4", "mpc-continuous": GREY, "dp": RED, "dp-discrete": "#e8a19c"}
HEADROOM = 1.15
"""The curves start far above the slowest rival, and are cut off at this many times its time."""


def draw_curves(policies: Sequence[LearnedPolicy], rivals: Mapping[str, float]) -> Figure:
    """Draws each policy's learning curve, with each rival's mean time as a level line."""
    figure = new_figure(9, 4.8)
    chart, least = figure.subplots(), min(rivals.values())
    for policy, colour in zip(policies, cycle(LEARNED_COLOURS)):
        _, seconds, times = np.array(policy.training.curve).T
        chart.plot(seconds / 60, times / 60, ".-", color=colour, label=policy.name)
        least = min(least, times.min())
    for name, time in rivals.items():
        chart.axhline(time / 60, linestyle="--", color=COLOURS.get(name, GREY), label=name)
    ends = [policy.training.curve[-1].mean_s for policy in policies]
    chart.set(xlabel="Minutes of training", ylabel="Mean minutes to the finish", xlim=0)
    chart.set_ylim(0.98 * least / 60, HEADROOM * max(*rivals.values(), *ends) / 60)
    figure.legend(loc="outside right upper", frameon=False)
    return figure


def draw_tracks(results: Mapping[str, Results], length: float) -> Figure:
    drawn = next(iter(results.values())).tracks
    figure, others = new_figure(3.6 * len(drawn), 7.6), cycle(LEARNED_COLOURS)
    colours = {name: COLOURS.get(name) or next(others) for name in results}
    charts = figure.subplots(1, len(drawn), sharex=True, sharey=True, squeeze=False)[0]
    for run, chart in zip(drawn, charts, strict=True):
        for name, each in results.items():
            track = each.tracks[run] / NAUTICAL_MILE
            label, width = f"{name}, {each.times[run] / 60:.0f} min", 2 if name == "dp" else 1.1
            chart.plot(track.imag, track.real, color=colours[name], label=label, linewidth=width)
        highest = max(each.tracks[run].real.max() for each in results.values())
        finish = np.array([length, max(highest, 1.1 * length)]) / NAUTICAL_MILE
        chart.plot([0, 0], finish, "--o", color="black", markevery=[0], linewidth=1)
        chart.set(title=f"Wind {run + 1}", xlabel="nautical miles", aspect="equal")
        chart.legend(
            fontsize=8, frameon=False, ncols=2, loc="upper center", bbox_to_anchor=(0.5, -0.1)
        )
    return figure
