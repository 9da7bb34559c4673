"""Draws a policy on the water. It uses only the `Policy` interface, so any kind will do."""

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from policies.figures.canvas import GREEN, RED, new_figure
from policies.interface import Policy, Situation, Tack
from policies.units import DEGREE, KNOT

SAMPLES = 161


def draw_policy(policy: Policy, reach: float, shift: float) -> Figure:
    """Draws a policy out to `reach` metres from the mark, with the mean wind from the top."""
    axis = np.linspace(-reach, reach, SAMPLES)
    places = axis[:, None] + 1j * axis

    def decisions(tack: Tack) -> list[tuple[bool, float]]:
        each = (policy.decide(Situation(-place, 0.0, tack, shift, 0.0)) for place in places.flat)
        return [(decision.switch, decision.time_to_go) for decision in each]

    grids = {tack: np.reshape(decisions(tack), (SAMPLES, SAMPLES, 2)) for tack in Tack}
    figure = new_figure(12, 5.8)
    switching, timing = figure.subplots(1, 2, sharey=True)
    colours = {Tack.STARBOARD: to_rgba(GREEN, 0.55), Tack.PORT: to_rgba(RED, 0.55)}
    for tack, colour in colours.items():
        switching.contourf(axis, axis, grids[tack][..., 0], [0.5, 1.5], colors=[colour])
    keys = [
        Patch(color=colour, label=f"on {tack.name.lower()}, switch")
        for tack, colour in colours.items()
    ]
    switching.legend(handles=keys, loc="upper right")
    switching.set(title="Switchgrid", ylabel="metres to windward of the mark")

    minutes = np.minimum(*(grid[..., 1] for grid in grids.values())) / 60
    figure.colorbar(timing.contourf(axis, axis, minutes, 14, cmap="YlGnBu"), label="minutes")
    timing.set(title="Time to go, on the better tack")
    for chart in (switching, timing):
        chart.plot(0, 0, "o", color="black")
        chart.set(xlabel="metres to the right, looking upwind", aspect="equal")
    shifted = f", {'veered' if shift > 0 else 'backed'} {abs(shift) / DEGREE:g}°" if shift else ""
    figure.suptitle(f"The {policy.planner} policy in {policy.wind_speed / KNOT:g} knots{shifted}")
    return figure
