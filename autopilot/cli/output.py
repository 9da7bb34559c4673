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
