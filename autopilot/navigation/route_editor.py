"""Carries out the crew's changes to the route, and to their place in it."""

from collections import deque
from collections.abc import Sequence

from autopilot.config.marks import GivenMark, Mark
from autopilot.messages import MOST_MARKS, Choices, Order, RefusedError
from autopilot.navigation.naming import describes, find_mark
from autopilot.navigation.plotter import PlotterWatch
from autopilot.navigation.progress import RouteProgress
from autopilot.navigation.rejoining import first_ahead, is_filed, rejoins_for
from policies.geodesy import Position

COMMANDS = (
    "next-mark",
    "go-to-mark",
    "drop-mark",
    "add-mark",
    "remove-mark",
    "route",
    "restore-route",
)
REMOVALS_KEPT = 16
"""No phone falls further behind the others than this many removed marks."""

_NO_ROUTE_LEFT = "That would leave no route to sail. Leave route mode first."


class RouteEditor:
    """Applies route orders to the `RouteProgress`, and can restore the boat file's route."""

    def __init__(
        self, passage: RouteProgress, plotter: PlotterWatch | None, choices: Choices
    ) -> None:
        """Starts from the boat file's route, and replaces it with any that the crew has saved."""
        self.given: tuple[GivenMark, ...] | None = None
        """The crew's route, while they have one."""
        self.filed_digest = passage.digest
        self._passage, self._plotter, self._filed = passage, plotter, passage.marks
        self._rejoins: Sequence[int] = tuple(range(len(self._filed)))
        """For each mark, the index of the boat file's mark that it is or stands for."""
        self._departure: tuple[int, Position | None] = (0, None)
        """The index and the boat's position at the last order given on the way to a filed mark."""
        self._removed: deque[tuple[int, Mark]] = deque(maxlen=REMOVALS_KEPT)
        saved = choices.marks
        if saved is not None and choices.instead_of_route == self.filed_digest and not plotter:
            self._give(saved, place=0)
            rejoins = [mark.rejoin - 1 for mark in saved if mark.rejoin]
            if len(rejoins) == len(saved):
                self._rejoins = [min(index, len(self._filed)) for index in rejoins]
            self.given = saved

    @property
    def source(self) -> str | None:
        if self._plotter:
            return "plotter"
        return "crew" if self.given is not None else "boat file" if self._filed else None

    def obey(self, order: Order, under_way: bool) -> None:
        """Carries out an order, or raises RefusedError.

        `under_way` says that the pilot is to sail the route.
        """
        passage = self._passage
        if self._bound_for_filed_mark():
            self._departure = self._place(), passage.position
        if order.command == "next-mark":
            self._skip(order)
        elif order.command == "go-to-mark":
            passage.go_to(find_mark(order, passage.marks, self._removed))
        elif self._plotter:
            raise RefusedError("The boat file says `follow_plotter`, so set the waypoint there.")
        elif order.command == "route" and order.marks:
            self._give(order.marks, self._place())
        elif order.command == "drop-mark" and order.mark:
            self._insert(order.mark, passage.index, aims_left=0)
        elif order.command == "add-mark" and order.mark:
            self._insert(order.mark, len(passage.marks), passage.aims_left)
        elif order.command == "remove-mark":
            self._remove(find_mark(order, passage.marks, self._removed), under_way)
        else:
            self._restore(under_way)

    def _skip(self, order: Order) -> None:
        offered = self._plotter.offered if self._plotter else None
        if (mark := offered or self._passage.mark) is None:
            raise RefusedError("There is no mark left to skip.")
        fits, passage = describes(order, mark), self._passage
        if fits and not offered and order.number and (order.name or order.mark):
            fits = find_mark(order, passage.marks, self._removed) == passage.index
        if not fits:
            raise RefusedError(f"That mark is no longer next: {mark.name!r} is.")
        if self._plotter and offered:
            self._plotter.accept()
        else:
            passage.go_to(passage.index + 1)

    def _give(self, given: Sequence[GivenMark], place: int) -> None:
        marks = [mark.place(number) for number, mark in enumerate(given, 1)]
        self._keep(marks, rejoins_for(marks, self._filed, place))
        self._removed.clear()

    def _insert(self, mark: GivenMark, at: int, aims_left: int) -> None:
        marks, rejoins, index = list(self._passage.marks), list(self._rejoins), self._passage.index
        if len(marks) >= MOST_MARKS:
            raise RefusedError(f"The route has {MOST_MARKS} marks or more. Load a shorter one.")
        number, names = len(marks) + 1, {each.name for each in marks}
        while not mark.name and mark.place(number).name in names:
            number += 1
        marks.insert(at, mark.place(number))
        rejoins.insert(at, self._rejoin_at(at))
        self._keep(marks, rejoins)
        self._passage.go_to(index, aims_left)

    def _remove(self, at: int, under_way: bool) -> None:
        passage = self._passage
        marks, rejoins = list(passage.marks), list(self._rejoins)
        if len(marks) > MOST_MARKS:
            raise RefusedError(f"The route has over {MOST_MARKS} marks. Change it in its file.")
        if under_way and len(marks) == 1:
            raise RefusedError(_NO_ROUTE_LEFT)
        index, aims_left = passage.index, 0 if at == passage.index else passage.aims_left
        self._removed.append((at + 1, marks.pop(at)))
        del rejoins[at]
        self._keep(marks, rejoins)
        passage.go_to(index - 1 if at < index else index, aims_left)

    def _keep(self, marks: Sequence[Mark], rejoins: Sequence[int]) -> None:
        pairs = zip(marks, rejoins, strict=True)
        given = tuple(GivenMark.of(mark, rejoin=index + 1) for mark, index in pairs)
        self.given, self._rejoins = given if given or self._filed else None, rejoins
        self._passage.replace(tuple(marks))

    def _restore(self, under_way: bool) -> None:
        if self.given is None:
            raise RefusedError("The route is the boat file's already.")
        if under_way and not self._filed:
            raise RefusedError(_NO_ROUTE_LEFT)
        passage, place, aims_left = self._passage, self._place(), 0
        if self._bound_for_filed_mark():
            aims_left = passage.aims_left if passage.mark == self._filed[place] else 0
        elif passage.position:
            bound_for, start = self._departure
            start = start if bound_for == place else None
            place = first_ahead(self._filed, place, start, passage.position)
        self.given, self._rejoins = None, tuple(range(len(self._filed)))
        self._removed.clear()
        passage.replace(self._filed)
        passage.go_to(place, aims_left)

    def _bound_for_filed_mark(self) -> bool:
        mark = self._passage.mark
        return bool(mark and not self._plotter and is_filed(mark, self._filed, self._place()))

    def _place(self) -> int:
        """The index that has been reached in the boat file's route."""
        return self._rejoin_at(self._passage.index)

    def _rejoin_at(self, index: int) -> int:
        """Maps an index in the present route, or one past its end, to one in the boat file's."""
        marks, rejoins = self._passage.marks, self._rejoins
        if index < len(marks):
            return rejoins[index]
        return rejoins[-1] + is_filed(marks[-1], self._filed, rejoins[-1]) if marks else 0
