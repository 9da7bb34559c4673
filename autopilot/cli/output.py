"""What the commands share: their common options, and how they print."""

import json
import math
import os
import sys
import threading
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from autopilot.readout.phrases import duration

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PATH = click.Path(path_type=Path, allow_dash=True)
"""Unchecked, because the readers explain a bad path better."""

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


class Number(click.FloatRange):
    """In a range, and unlike click's own, never NaN."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value} is not a finite number.", param, ctx)
        return number


SPEED = Number(0.1, 100)
BOAT_TYPE = click.Choice(["heavy", "cruiser", "racer", "multihull"])


def print_json(result: Mapping[str, Any]) -> None:
    click.echo(json.dumps(result, allow_nan=False))


def save_figures(figures: Iterable[tuple[str, "Figure"]], folder: Path) -> None:
    from policies.figures.canvas import save

    for name, figure in figures:
        save(figure, path := folder / f"{name}.png")
        click.echo(f"Drew {path}", err=True)


def open_page(url: str) -> None:
    """Not where there is no desktop: a text browser would take over the terminal."""
    import webbrowser

    if sys.platform != "linux" or os.environ.keys() & {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"}:
        threading.Thread(target=webbrowser.open, args=[url]).start()


def print_rows(rows: Mapping[str, str | None]) -> None:
    """Labels and values in two columns. A row with no value is left out."""
    width = max(map(len, rows))
    for label, value in rows.items():
        if value:
            click.echo(f"{label:<{width}}  {value}".replace("\n", "\n" + " " * (width + 2)))


def _distance(metres: float) -> str:
    from policies.units import NAUTICAL_MILE

    return f"{metres:.0f} m" if metres < 1000 else f"{metres / NAUTICAL_MILE:,.2f} nm"


def _optional_rows(state: Mapping[str, Any]) -> dict[str, str]:
    """Gives the rows that only some boats, or some moments, have."""
    rows = {}
    if (off := state.get("cross_track_m")) is not None:
        rows["Off track"] = f"{_distance(abs(off))} to {'starboard' if off > 0 else 'port'}"
    if state["mode"] == "apparent" and state["awa_deg"] is not None:
        rows["Apparent"] = f"{state['aws_kn']:.1f} kn at {abs(state['awa_deg']):.0f}°"
    if state.get("depth_m") is not None:
        rows["Depth"] = f"{state['depth_m']:.1f} m"
    if state.get("watch_s") is not None:
        rows["Watch timer"] = duration(state["watch_s"])
    if state.get("imu"):
        rows["Compass"] = state["imu"]["text"]
    return rows


def state_rows(state: Mapping[str, Any], magnetic: bool = False) -> dict[str, str]:
    """Bearings are true, and say so, until the variation is known."""
    variation = state["variation_deg"] if magnetic else None

    def bearing(true: float | None) -> str:
        if true is None:
            return "not known"
        return f"{round(true - (variation or 0)) % 360:03}°{'T' if variation is None else 'M'}"

    def given(template: str, *keys: str) -> str:
        values = [state[key] for key in keys]
        return "not known" if None in values else template.format(*values)

    knots = state["sog_kn"] if state["stw_kn"] is None else state["stw_kn"]
    speed = "" if knots is None else f" at {knots:.1f} kn"
    side = f" on {state['tack']}" if state["tack"] else ""
    turn, mark, away = state["manoeuvre"], state["mark"], state["mark_distance_m"]
    asks = ": confirm or cancel" if turn and turn["status"] == "needs confirming" else ""
    change = state.get("course_change")
    otherwise = change["text"] if change else "stand on" if state["advice"] else "no advice"
    mode = "rudder held: nothing to steer by" if state["rudder_held"] else state["mode"]
    reckoned = state.get("rudder_source") == "reckoned"
    rows = {
        "Mode": f"{mode}, under motor" if state.get("motoring") else mode,
        "Boat": bearing(state["heading_deg"]) + speed + side,
        "Course": bearing(state["course_deg"]),
        "Rudder": given("{:+.0f}°", "rudder_deg") + ", reckoned" * reckoned,
        "Wind": given(f"{{:.1f}} kn from {bearing(state['twd_deg'])}", "tws_kn", "twd_deg"),
        "Outlook": given("{0[text]}", "outlook").replace("; ", "\n"),
        "Current": given(
            f"{{:.1f}} kn toward {bearing(state['current_set_deg'])}", "current_drift_kn"
        ),
        "Mark": "not known" if None in (mark, away) else f"{mark['name']} in {_distance(away)}",
        "To go": "not known" if state["eta_s"] is None else duration(state["eta_s"]),
        "Next": turn["text"] + asks if turn else otherwise,
        "Policy": given("{}", "planner"),
    }
    if casualty := state.get("man_overboard"):
        away = casualty["range_m"]
        way = (
            "no position"
            if away is None
            else f"{bearing(casualty['bearing_deg'])}, {_distance(away)}"
        )
        rows = {"Overboard": way} | rows
    return (
        rows
        | _optional_rows(state)
        | ({"Alarm": state["alarms"][0]["code"]} if state["alarms"] else {})
    )
