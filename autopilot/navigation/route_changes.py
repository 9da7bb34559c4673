"""Takes back the crew's changes to the route, and tries one out without making it."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from autopilot.config.boat import Boat
from autopilot.config.marks import GivenMark, Mark
from autopilot.frame.advice import Undo
from autopilot.messages import Choices, Order, RefusedError, SetAside
from autopilot.navigation.progress import RouteProgress
from autopilot.navigation.route_editor import RouteEditor
from policies.geodesy import Position

_NEW_ROUTE = ("route", "course", "restore-route")
KEPT = 10
"""This many changes can be taken back, one at a time."""


class _Change(NamedTuple):
    undo: Undo
    before: RouteEditor
    ahead: Sequence[Mark]
    """These marks were still to be sailed once the change had been made."""
    unasked: bool = False


class RouteChanges:
    """Passes each order to the editor, and keeps the route as it was before."""

    def __init__(self, editor: RouteEditor) -> None:
        self.editor = editor
        self._changes: deque[_Change] = deque(maxlen=KEPT)
        self._made = 0

    @property
    def undo(self) -> Undo | None:
        return self._changes[-1].undo if self._changes else None

    def obey(self, order: Order, under_way: bool, line: Position | None) -> None:
        """Raises RefusedError. `line` is the middle of the start line, if that is known."""
        before, progress = self.editor.copy(), self.editor.progress
        if order.command == "undo-route":
            self._take_back(order.number, under_way)
        else:
            text = self.editor.obey(order, under_way, line)
            self._made += 1
            if order.command in _NEW_ROUTE:
                superseded = (each._replace(unasked=False) for each in self._changes)
                self._changes = deque(superseded, maxlen=KEPT)
            if not self.editor.plotter:
                self._changes.append(_Change(Undo(self._made, text), before, self.editor.ahead))
        if progress.finished and before.progress.finished:
            progress.arrived = before.progress.arrived

    def go_home(self, home: GivenMark) -> None:
        """Replaces the route for a failsafe. Raises RefusedError."""
        before = self.editor.copy()
        self.editor.obey(Order(command="route", marks=(home,)), under_way=True)
        self._set_aside(before)

    def restore(self, boat: Boat, choices: Choices) -> None:
        """Takes up a route that was set aside before a restart, so that undo brings it back."""
        if aside := choices.set_aside:
            settings = boat.settings
            earlier = RouteProgress(boat.route, settings.arrival_radius_m, settings.length_m)
            theirs = choices.model_copy(update={"marks": aside.marks})
            before = RouteEditor(boat, earlier, None, theirs)
            earlier.go_to(min(aside.mark, len(earlier.marks)))
            self._set_aside(before)

    def _set_aside(self, before: RouteEditor) -> None:
        """Nobody asked for this route to be replaced, so it is kept until the crew gives one."""
        self._made += 1
        undo = Undo(self._made, "going home")
        self._changes.append(_Change(undo, before, (), unasked=True))

    def stored(self) -> SetAside | None:
        """Gives the route that was set aside first, as it is kept over a restart."""
        kept = [change.before for change in self._changes if change.unasked]
        return SetAside(marks=kept[0].given, mark=kept[0].progress.index) if kept else None

    def forget(self) -> None:
        self._changes = deque((each for each in self._changes if each.unasked), maxlen=KEPT)

    def copy(self) -> "RouteChanges":
        twin = RouteChanges(self.editor.copy())
        twin._changes, twin._made = self._changes.copy(), self._made
        return twin

    def _take_back(self, number: int | None, under_way: bool) -> None:
        if not self._changes:
            raise RefusedError("There is no change to the route to take back.")
        undo, before, ahead, _ = self._changes[-1]
        if number not in (None, undo.number):
            raise RefusedError(
                f"The route has been changed again. The last change was {undo.text}."
            )
        passed = ahead[: max(len(ahead) - len(self.editor.ahead), 0)]
        self.editor.go_back_to(before, passed, under_way)
        self._changes.pop()


@dataclass(frozen=True)
class Rehearsal:
    """It holds a copy of the route that nothing changes, so any thread may call it."""

    changes: RouteChanges

    def __call__(
        self, order: Order, position: Position | None, line: Position | None, under_way: bool
    ) -> Mark | None:
        """Gives the mark that would be next after an order. Raises RefusedError as it would."""
        trial = self.changes.copy()
        trial.editor.progress.position = position
        trial.obey(order, under_way, line)
        return trial.editor.progress.mark
