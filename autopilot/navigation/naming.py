"""Finds the mark that an order means. Another phone may have renumbered the route meanwhile."""

from collections.abc import Collection, Sequence

from autopilot.config.marks import Mark, plain_name
from autopilot.messages import Order, RefusedError
from policies.geodesy import Position

SAME_WITHIN_M = 2.0
"""This allows for a position that has been rounded to five decimal places."""
MOST_LISTED = 6
"""A refusal lists no more numbers than this, so that it fits on a phone."""


def describes(order: Order, mark: Mark) -> bool:
    """Whether the mark has the name and the position in the order, as far as those are given."""
    name = _name_in(order)
    if name is not None and name.casefold() != mark.name.casefold():
        return False
    place = Position(order.mark.lat, order.mark.lon) if order.mark else None
    return place is None or abs(place.offset_to(mark.position)) < SAME_WITHIN_M


def find_mark(order: Order, marks: Sequence[Mark], removed: Collection[tuple[int, Mark]]) -> int:
    """Gives the index of the mark that an order means. Raises RefusedError unless just one fits.

    The number is believed only if the mark that has it fits the rest of the order. `removed` holds
    the marks that were lately removed, each with the number that it had.
    """
    number, name = order.number, _name_in(order)
    if number and number <= len(marks) and describes(order, marks[number - 1]):
        return number - 1
    if name is None and order.mark is None:
        raise RefusedError(f"There is no mark {number} in this route.")
    if any(had == number and describes(order, mark) for had, mark in removed):
        # Another visit to the same place may be left, and is not the one that was meant.
        raise RefusedError("That mark has been removed already. Look at the route again.")
    found = [at for at, mark in enumerate(marks) if describes(order, mark)]
    if len(found) == 1:
        return found[0]
    if not found:
        which = ("" if name is None else f" {name!r}") + (" at that place" if order.mark else "")
        raise RefusedError(f"There is no mark{which} in this route. It may have been changed.")
    *first, last = [str(at + 1) for at in found[:MOST_LISTED]] + ["more"] * (
        len(found) > MOST_LISTED
    )
    raise RefusedError(
        f"That fits marks {', '.join(first)} and {last}. Look at the route, and say which."
    )


def _name_in(order: Order) -> str | None:
    given = order.name or (order.mark.name if order.mark else "")
    return plain_name(given) if given else None
