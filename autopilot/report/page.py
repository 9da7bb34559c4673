"""Fills in the report: one HTML file that needs nothing else."""

from importlib.resources import files

import jinja2
import numpy as np

from autopilot.debrief.findings import Debrief
from autopilot.debrief.logbook import Logbook
from autopilot.pilot import Pilot
from autopilot.readout.phrases import briefly, count, duration
from autopilot.replay.digest import CAUSES, Result, sides_in_words, tally, turn_costs
from autopilot.report import figures
from autopilot.report.calls import answer_to
from autopilot.report.leg_maps import leg_map

FOUND_SDS = 2.0
"""An error counts as found once it is this many of its standard deviations."""
ERRORS = {
    "vane_offset_deg": ("Vane offset", "The vane reads {size} to {side}.", "port", "starboard"),
    "upwash_deg": ("Upwash", "On a beat the wind angle reads {size} too {side}.", "narrow", "wide"),
    "compass_error_deg": ("Compass", "It reads {size} too {side}.", "low", "high"),
    "log_scale": ("Speed log", "It reads {size} too {side}.", "low", "high"),
}


def compose(
    name: str, result: Result, logbook: Logbook, debrief: Debrief, pilot: Pilot, own_polar: bool
) -> str:
    """Gives the report's HTML.

    `pilot` is as the voyage left it. Without `own_polar`, the boat's polar is the demo's.
    """
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"duration": duration, "count": count, "tally": tally, "figure": _figure}
    environment.filters |= {"briefly": briefly, "sides_in_words": sides_in_words}
    template = environment.from_string(files(__package__).joinpath("page.html").read_text("utf-8"))
    turns = [cost.turn for cost in debrief.costs]
    shares, marks, state = figures.share_of_polar(logbook), pilot.scene().marks, pilot.state()
    return template.render(
        name=name,
        result=result,
        time_of=logbook.time_of,
        polar=pilot.boat.settings.polar_name if own_polar else None,
        share=None if np.isnan(shares).all() else np.nanmedian(shares),
        track=figures.track(logbook, turns, marks),
        time_lines=figures.time_lines(logbook),
        account=result["debrief"],
        causes=CAUSES,
        maps=[leg_map(each, number, debrief) for number, each in enumerate(debrief.accounts, 1)],
        costs=debrief.costs,
        usual_costs=turn_costs(result["debrief"]),
        has_route=bool(marks),
        calls=[(call, answer_to(call, turns)) for call in logbook.calls],
        errors=[_error(key, result["calibration"][key], state["unknown"]) for key in ERRORS],
        skipped=state["sentences"]["skipped"],
    )


def _error(key: str, figure: Result | None, unknown: dict[str, str]) -> tuple[str, str, bool]:
    """Gives an instrument error's name, the finding in words, and whether an error was found."""
    name, words, *sides = ERRORS[key]
    if figure is None:
        why = unknown.get(key.removesuffix("_deg"), "This sailing did not show it.")
        return name, f"Not known. {why}", False
    error, sd, unit = figure["value"], figure["sd"], "°"
    if key == "log_scale":
        error, sd, unit = 100 * (error - 1), 100 * sd, "%"
    if abs(error) < FOUND_SDS * sd:
        return name, f"No clear error: {error:+z.1f}{unit} ± {sd:.1f}.", False
    return (
        name,
        words.format(size=f"{abs(error):.1f}{unit} ± {sd:.1f}", side=sides[error > 0]),
        True,
    )


def _figure(value: float | None, places: int = 1, unit: str = "") -> str:
    return "\N{EN DASH}" if value is None else f"{value:z.{places}f}{unit}"
