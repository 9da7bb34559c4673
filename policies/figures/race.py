"""The result of a series of races, and the tracks of a few."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from policies.figures.canvas import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, new_figure
from policies.racing.fleet import Course, Results
from policies.racing.regatta import Standing

COLOURS = {"layline": GREY, "headers": GREEN, "radial": BLUE, "policy": RED}
COLOURS |= {"policy-untold": ORANGE}
OTHER_COLOUR = PURPLE


def draw_race(
    standings: Mapping[str, Standing], results: Mapping[str, Results], course: Course
) -> Figure:
    figure, drawn = new_figure(12, 4.4), results["layline"].tracks
    gains, *charts = figure.subplots(1, 1 + len(drawn), width_ratios=[1.5] + [1] * len(drawn))
    rivals = [name for name in standings if name != "layline"][::-1]
    bars = gains.barh(
        rivals,
        [standings[name].gain_pct for name in rivals],
        xerr=[standings[name].gain_ci95_pct or 0 for name in rivals],
        color=[COLOURS.get(name, OTHER_COLOUR) for name in rivals],
        height=0.55,
    )
    gains.bar_label(bars, fmt="%+.2f%%", padding=4)
    gains.margins(x=0.35)
    gains.set(
        title=f"{len(results['layline'].times):,} races",
        xlabel="Faster than laylines, % (95% interval)",
    )
    for race, chart in zip(drawn, charts, strict=True):
        for name, each in results.items():
            track, label = each.tracks[race], f"{name}, {each.times[race]:.0f} s"
            chart.plot(
                track.imag,
                track.real,
                color=COLOURS.get(name, OTHER_COLOUR),
                label=label,
                linewidth=1.2,
            )
        chart.plot(0, course.mark.real, "o", color="black")
        reach = 0.55 * course.length
        chart.set(title=f"Race {race + 1}", xlabel="metres", xlim=(-reach, reach), aspect="equal")
        chart.legend(fontsize=8, frameon=False, loc="upper center", bbox_to_anchor=(0.5, -0.22))
    return figure
