"""Carries out the crew's changes to the route, and to their place in it."""

from collections.abc import Sequence

from autopilot.config.marks import GivenMark, Mark
from autopilot.messages import MOST_MARKS, Choices, Order, RefusedError
from autopilot.tactics.passage import Passage
from autopilot.tactics.plotter import PlotterWatch

COMMANDS = ("next-mark", "go-to-mark", "drop-mark", "add-mark", "route", "restore-route")


class Itinerary:
    def __init__(self, passage: Passage, plotter: PlotterWatch | None, choices: Choices) -> None:
        """The passage holds the boat file's route, which the crew's may then replace."""
        self.given: tuple[GivenMark, ...] | None = None
        """The crew's route, while they have one."""
        self.filed_digest = passage.digest
        self._passage, self._plotter, self._filed = passage, plotter, passage.marks
        if choices.marks and choices.instead_of_route == self.filed_digest and not plotter:
            self._give(choices.marks)

    @property
    def source(self) -> str | None:
        if self._plotter:
            return "plotter"
        return "crew" if self.given else "boat file" if self._filed else None

    def obey(self, order: Order, under_way: bool) -> None:
        """`under_way` says that the pilot is to sail the route. Raises RefusedError."""
        passage = self._passage
        if order.command == "next-mark":
            self._skip()
        elif order.command == "go-to-mark" and order.number:
            if order.number > len(passage.marks):
                raise RefusedError(f"There is no mark {order.number} in this route.")
            passage.go_to(order.number - 1)
        elif self._plotter:
            raise RefusedError("The boat file says `follow_plotter`, so set the waypoint there.")
        elif order.command == "route" and order.marks:
            self._give(order.marks)
        elif order.command == "drop-mark" and order.mark:
            self._insert(order.mark, passage.index, aims_left=0)
        elif order.command == "add-mark" and order.mark:
            self._insert(order.mark, len(passage.marks), passage.aims_left)
        else:
            self._restore(under_way)

    def _skip(self) -> None:
        if self._plotter and self._plotter.offered:
            self._plotter.accept()
        elif self._passage.mark is None:
            raise RefusedError("There is no mark left to skip.")
        else:
            self._passage.go_to(self._passage.index + 1)

    def _give(self, marks: Sequence[GivenMark]) -> None:
        self._keep([mark.place(number) for number, mark in enumerate(marks, 1)])

    def _insert(self, mark: GivenMark, at: int, aims_left: int) -> None:
        marks, index = list(self._passage.marks), self._passage.index
        if len(marks) >= MOST_MARKS:
            raise RefusedError(f"The route has {MOST_MARKS} marks or more. Load a shorter one.")
        marks.insert(at, mark.place(len(marks) + 1))
        self._keep(marks)
        self._passage.go_to(index, aims_left)

    def _keep(self, marks: Sequence[Mark]) -> None:
        self.given = tuple(map(GivenMark.of, marks))
        self._passage.replace(tuple(marks))

    def _restore(self, under_way: bool) -> None:
        if self.given is None:
            raise RefusedError("The route is the boat file's already.")
        if under_way and not self._filed:
            raise RefusedError("That would leave no route to sail. Leave route mode first.")
        self.given = None
        self._passage.replace(self._filed)
