"""Carries out the crew's changes to the route, and to their place in it."""

from collections import deque
from collections.abc import Sequence
from copy import copy

from autopilot.config.boat import Boat
from autopilot.config.marks import GivenMark, Mark
from autopilot.messages import MOST_MARKS, Choices, Order, RefusedError
from autopilot.navigation.naming import describes, find_mark
from autopilot.navigation.plotter import PlotterWatch
from autopilot.navigation.progress import RouteProgress
from autopilot.navigation.race_course import lay_out
from autopilot.navigation.rejoining import first_ahead, is_filed, rejoins_for
from policies.geodesy import Position
from policies.units import NAUTICAL_MILE

COMMANDS = (
    "next-mark",
    "go-to-mark",
    "drop-mark",
    "add-mark",
    "remove-mark",
    "route",
    "restore-route",
    "undo-route",
    "course",
)
LINE_WITHIN_M = 2 * NAUTICAL_MILE
"""A start line that is further off is another day's."""
FURTHEST_M = 1000 * NAUTICAL_MILE
"""A route that starts further off than this is far likelier to be the wrong file than the way."""
REMOVALS_KEPT = 16
"""No phone falls further behind the others than this many removed marks."""

_NO_ROUTE_LEFT = "That would leave no route to sail. Leave route mode first."


class RouteEditor:
    """Applies route orders to the `RouteProgress`, and can restore the boat file's route."""

    def __init__(
        self, boat: Boat, progress: RouteProgress, plotter: PlotterWatch | None, choices: Choices
    ) -> None:
        """Starts from the boat file's route, and replaces it with any that the crew has saved."""
        self.given: tuple[GivenMark, ...] | None = None
        """The crew's route, while they have one."""
        self.filed_digest, self._boat = progress.digest, boat
        self.progress, self.plotter, self._filed = progress, plotter, progress.marks
        self._rejoins: Sequence[int] = tuple(range(len(self._filed)))
        """For each mark, the index of the boat file's mark that it is or stands for."""
        self._departure: tuple[int, Position | None] = (0, None)
        """The index and the boat's position at the last order given on the way to a filed mark."""
        self._removed: deque[tuple[int, Mark]] = deque(maxlen=REMOVALS_KEPT)
        saved = choices.marks
        if saved is not None and choices.instead_of_route == self.filed_digest and not plotter:
            self._give(_placed(saved), place=0)
            rejoins = [mark.rejoin - 1 for mark in saved if mark.rejoin]
            if len(rejoins) == len(saved):
                self._rejoins = [min(index, len(self._filed)) for index in rejoins]
            self.given = saved

    @property
    def source(self) -> str | None:
        if self.plotter:
            return "plotter"
        return "crew" if self.given is not None else "boat file" if self._filed else None

    @property
    def ahead(self) -> Sequence[Mark]:
        return self.progress.marks[self.progress.index :]

    def copy(self) -> "RouteEditor":
        """Gives an editor with a route of its own, which starts as this one's is now."""
        twin, progress = copy(self), copy(self.progress)
        twin.progress, twin.plotter = progress, self.plotter and self.plotter.copy(progress)
        twin._removed = self._removed.copy()
        return twin

    def obey(self, order: Order, under_way: bool, line: Position | None = None) -> str:
        """Carries out an order and says what it did, or raises RefusedError.

        `under_way` says that the pilot is to sail the route. A course is laid from `line`.
        """
        progress = self.progress
        if self._bound_for_filed_mark():
            self._departure = self._place(), progress.position
        if order.command == "next-mark":
            return f"skipping {self._skip(order).name}"
        if order.command == "go-to-mark":
            progress.go_to(at := find_mark(order, progress.placed, self._removed))
            return f"going to {progress.marks[at].name}"
        if self.plotter:
            raise RefusedError("The boat file says `follow_plotter`, so set the waypoint there.")
        if order.command == "route" and order.marks:
            self._load(_placed(order.marks), under_way)
            return "loading a route"
        if order.command == "course" and order.course:
            if not (line := line or progress.position):
                raise RefusedError("Ping the start line first: the position is not known.")
            if progress.position and (away := abs(progress.position.toward(line))) > LINE_WITHIN_M:
                raise RefusedError(
                    f"The start line is {away / NAUTICAL_MILE:,.1f} nm away. Ping it, or clear it."
                )
            self._load(lay_out(order.course, line, self._boat), under_way)
            return "setting the course"
        if order.command == "drop-mark" and order.mark:
            return f"dropping {self._insert(order.mark, progress.index, aims_left=0).name}"
        if order.command == "add-mark" and order.mark:
            added = self._insert(order.mark, len(progress.marks), progress.aims_left)
            return f"adding {added.name}"
        if order.command == "remove-mark":
            gone = progress.marks[at := find_mark(order, progress.placed, self._removed)]
            self._remove(at, under_way)
            return f"removing {gone.name}"
        self._restore(under_way)
        return "going back to the boat file's route"

    def go_back_to(self, earlier: "RouteEditor", passed: Sequence[Mark], under_way: bool) -> None:
        """Takes up an earlier route and the place in it, less the marks `passed` since."""
        then, progress = earlier.progress, self.progress
        if under_way and not then.marks:
            raise RefusedError(_NO_ROUTE_LEFT)
        index = then.index
        for mark in passed:
            index = then.marks.index(mark, index) + 1 if mark in then.marks[index:] else index
        aims_left = progress.aims_left if then.marks[index : index + 1] == self.ahead[:1] else 0
        self.given, self._rejoins = earlier.given, earlier._rejoins
        self._departure, self._removed = earlier._departure, earlier._removed.copy()
        progress.laid = {**then.laid, **progress.laid}
        progress.replace(then.marks)
        progress.go_to(index, aims_left)

    def _load(self, marks: Sequence[Mark], under_way: bool) -> None:
        for at in range(len(marks)):
            self._check_rounding(marks, at)
        position, first = self.progress.position, marks[0]
        away = abs(position.toward(first.position)) if position and under_way else 0.0
        if away > FURTHEST_M:
            raise RefusedError(
                f"{first.name} is {away / NAUTICAL_MILE:,.0f} nm away, and the boat would turn"
                " for it. If that is right, leave route mode and load the route again."
            )
        self.progress.lay({})
        self._give(marks, self._place())

    def _skip(self, order: Order) -> Mark:
        offered = self.plotter.offered if self.plotter else None
        if (mark := offered or self.progress.mark) is None:
            raise RefusedError("There is no mark left to skip.")
        fits, progress = describes(order, mark), self.progress
        if fits and not offered and order.number and (order.name or order.mark):
            fits = find_mark(order, progress.placed, self._removed) == progress.index
        if not fits:
            raise RefusedError(f"That mark is no longer next: {mark.name!r} is.")
        if self.plotter and offered:
            self.plotter.accept()
        else:
            progress.go_to(progress.index + 1)
        return mark

    def _give(self, marks: Sequence[Mark], place: int) -> None:
        self._keep(marks, rejoins_for(marks, self._filed, place))
        self._removed.clear()

    def _insert(self, mark: GivenMark, at: int, aims_left: int) -> Mark:
        marks, rejoins, index = (
            list(self.progress.marks),
            list(self._rejoins),
            self.progress.index,
        )
        if len(marks) >= MOST_MARKS:
            raise RefusedError(f"The route has {MOST_MARKS} marks or more. Load a shorter one.")
        number, names = len(marks) + 1, {each.name for each in marks}
        while not mark.name and mark.place(number).name in names:
            number += 1
        marks.insert(at, mark.place(number))
        self._check_rounding(marks, at)
        rejoins.insert(at, self._rejoin_at(at))
        self._keep(marks, rejoins)
        self.progress.go_to(index, aims_left)
        return marks[at]

    def _remove(self, at: int, under_way: bool) -> None:
        progress = self.progress
        marks, rejoins = list(progress.marks), list(self._rejoins)
        if len(marks) > MOST_MARKS:
            raise RefusedError(f"The route has over {MOST_MARKS} marks. Change it in its file.")
        if under_way and len(marks) == 1:
            raise RefusedError(_NO_ROUTE_LEFT)
        index, aims_left = progress.index, 0 if at == progress.index else progress.aims_left
        self._removed.append((at + 1, progress.placed[at]))
        del marks[at], rejoins[at]
        self._keep(marks, rejoins)
        progress.go_to(index - 1 if at < index else index, aims_left)

    def _check_rounding(self, marks: Sequence[Mark], at: int) -> None:
        """A plain mark on land is let through. It can be seen there, and raises `no-way`."""
        rounded = marks[at].leave_to or marks[at].gate
        if rounded and (problem := self._boat.objection_to_mark(marks, at)):
            raise RefusedError(f"Cannot take that route: {problem}")

    def _keep(self, marks: Sequence[Mark], rejoins: Sequence[int]) -> None:
        pairs = zip(marks, rejoins, strict=True)
        given = tuple(GivenMark.of(mark, rejoin=index + 1) for mark, index in pairs)
        self.given, self._rejoins = given if given or self._filed else None, rejoins
        self.progress.replace(tuple(marks))

    def _restore(self, under_way: bool) -> None:
        if self.given is None:
            raise RefusedError("The route is the boat file's already.")
        if under_way and not self._filed:
            raise RefusedError(_NO_ROUTE_LEFT)
        progress, place, aims_left = self.progress, self._place(), 0
        if self._bound_for_filed_mark():
            aims_left = progress.aims_left if progress.mark == self._filed[place] else 0
        elif progress.position:
            bound_for, start = self._departure
            start = start if bound_for == place else None
            place = first_ahead(self._filed, place, start, progress.position)
        self.given, self._rejoins = None, tuple(range(len(self._filed)))
        self._removed.clear()
        progress.replace(self._filed)
        progress.go_to(place, aims_left)

    def _bound_for_filed_mark(self) -> bool:
        ahead = () if self.plotter else self.ahead[:1]
        return any(is_filed(mark, self._filed, self._place()) for mark in ahead)

    def _place(self) -> int:
        """The index that has been reached in the boat file's route."""
        return self._rejoin_at(self.progress.index)

    def _rejoin_at(self, index: int) -> int:
        """Maps an index in the present route, or one past its end, to one in the boat file's."""
        marks, rejoins = self.progress.marks, self._rejoins
        if index < len(marks):
            return rejoins[index]
        return rejoins[-1] + is_filed(marks[-1], self._filed, rejoins[-1]) if marks else 0


def _placed(given: Sequence[GivenMark]) -> list[Mark]:
    return [mark.place(number) for number, mark in enumerate(given, 1)]
