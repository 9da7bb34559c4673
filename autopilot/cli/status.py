"""The demo's display: a live panel with the track on a terminal, and plain lines anywhere else."""

import math
from collections.abc import Mapping
from typing import Any, Self

from rich.console import Console, RenderableType
from rich.live import Live
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from autopilot.cli.state_text import state_rows
from autopilot.readout.phrases import duration
from hil.world import World

LINE_EVERY_S = 60.0
CHART_ROWS = 17
CHART_COLUMNS = 37
"""There are about twice as many columns as rows, as a character is twice as high as it is wide."""
ARROWS = "↑↗→↘↓↙←↖"


class StatusDisplay:
    """Shows the demo's progress on standard error while it is entered."""

    def __init__(self, world: World, live: bool) -> None:
        self._world, self._console = world, Console(stderr=True)
        self._live = Live(console=self._console) if live and self._console.is_terminal else None
        self._track: dict[tuple[int, int], tuple[str, str]] = {}
        self._said, self._said_at = "", -math.inf
        places = [0j, *(mark.offset for mark in world.scenario.marks)]
        self._centre = (places[0] + max(places, key=abs)) / 2
        self._row_m = 2.2 * max(abs(place - self._centre) for place in places) / (CHART_ROWS - 1)

    def __enter__(self) -> Self:
        if self._live:
            self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._live:
            self._live.stop()

    def show(self, state: Mapping[str, Any]) -> None:
        rows = state_rows(state)
        if self._live:
            self._live.update(self._panel(rows))
            return
        manoeuvre = state["manoeuvre"]
        doing = manoeuvre["text"] if manoeuvre and not manoeuvre["due_in_s"] else state["mode"]
        if doing != self._said or self._world.t - self._said_at > LINE_EVERY_S:
            self._said, self._said_at = doing, self._world.t
            line = f"{self._world.t:4.0f} s  {doing:<15} {rows['Boat']}; {rows['Mark']}"
            self._console.print(Text(line), soft_wrap=True)

    def _panel(self, rows: Mapping[str, str]) -> RenderableType:
        figures, both = Table.grid(padding=(0, 2)), Table.grid(padding=(0, 2))
        for label, value in rows.items():
            figures.add_row(Text(label, "dim"), Text(value, "bold red" if label == "Alarm" else ""))
        both.add_row(self._chart(), figures)
        return Panel(both, title=f"sail-autopilot  {duration(self._world.t)}", expand=False)

    def _chart(self) -> Text:
        boat = self._world.boat
        self._track[self._cell(boat.position)] = "·", "green" if boat.tack > 0 else "red"
        cells = self._track | {
            self._cell(mark.offset): ("◎", "yellow") for mark in self._world.scenario.marks
        }
        cells[self._cell(boat.position)] = ARROWS[round(boat.heading / math.tau * 8) % 8], "bold"
        lines = (
            Text.assemble(*(cells.get((row, column), " ") for column in range(CHART_COLUMNS)))
            for row in range(CHART_ROWS)
        )
        return Text("\n").join(lines)

    def _cell(self, place: complex) -> tuple[int, int]:
        rows = (place - self._centre) / self._row_m
        return round(CHART_ROWS // 2 - rows.real), round(CHART_COLUMNS // 2 + 2 * rows.imag)
