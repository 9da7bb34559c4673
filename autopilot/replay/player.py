"""Ticks the core through a log, as the daemon would have on the day."""

import math
from collections.abc import Iterable, Iterator

from autopilot.hosts.supplied import SuppliedPilot, Supplies
from autopilot.messages import TICK_S, Inbox, Order
from autopilot.pilot import Pilot
from autopilot.readout.units import State
from autopilot.replay.timeline import Burst

_ACKNOWLEDGE: tuple[Order, ...] = (Order(command="acknowledge"),)
_TICKS_PER_SECOND = round(1 / TICK_S)
_ROUNDING_S = 1e-7
"""A sentence that is due at a tick is not left to the next for an error of rounding."""


def play(
    bursts: Iterable[Burst],
    pilot: Pilot,
    supply: Supplies | None,
    waiting: list[Order] | None = None,
) -> Iterator[tuple[float, Pilot]]:
    """Gives the pilot after each tick. Alarms are acknowledged, so each shows while it lasts.

    An order that is put in `waiting` is given in the next tick.
    """
    supplied = SuppliedPilot(pilot, supply)
    for number, data, after_gap in _ticks(bursts):
        t = number / _TICKS_PER_SECOND
        orders = _ACKNOWLEDGE if number % _TICKS_PER_SECOND == 1 else ()
        if waiting:
            orders, waiting[:] = (*orders, *waiting), []
        supplied.tick(Inbox(t, [data], b"", orders, after_gap=after_gap))
        yield t, pilot


def each_second(ticks: Iterable[tuple[float, Pilot]]) -> Iterator[State]:
    """The state at the first tick of each second."""
    shown = None
    for t, pilot in ticks:
        if math.floor(t) != shown:
            shown = math.floor(t)
            yield pilot.state()
    # Or it would have nothing to show for a log of under a second.
    if shown == 0 and t > 0:
        yield pilot.state()


def _ticks(bursts: Iterable[Burst]) -> Iterator[tuple[int, bytes, bool]]:
    """Each tick's number, what has arrived for it, and whether it is the first after a gap."""
    number, held, after_gap = 0, list[str](), False
    for burst in bursts:
        if burst.after_gap:
            due = math.ceil((burst.t - _ROUNDING_S) * _TICKS_PER_SECOND)
            if number < due:
                yield number, _lines(held), after_gap
                number, held = due, []
            after_gap = True
        sentences, taken = burst.sentences, 0
        while (come := burst.arrived_by(number / _TICKS_PER_SECOND + _ROUNDING_S)) < len(sentences):
            yield number, _lines(held + sentences[taken:come]), after_gap
            number, held, after_gap, taken = number + 1, [], False, come
        held += sentences[taken:]
    yield number, _lines(held), after_gap


def _lines(sentences: list[str]) -> bytes:
    return ("\n".join(sentences) + "\n").encode("latin-1") if sentences else b""
