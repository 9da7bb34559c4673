"""Ticks the core through a log, as the daemon would have on the day."""

import math
from collections.abc import Iterable, Iterator

from autopilot.messages import TICK_S, Inbox, Order
from autopilot.pilot import Pilot
from autopilot.readout.units import State
from autopilot.replay.timeline import Arrival
from autopilot.supplied import SuppliedPilot, Supplies

_ACKNOWLEDGE = (Order(command="acknowledge"),)
_TICKS_PER_SECOND = round(1 / TICK_S)


def play(
    arrivals: Iterable[Arrival], pilot: Pilot, supply: Supplies | None
) -> Iterator[tuple[float, Pilot]]:
    """Gives the pilot after each tick. Alarms are acknowledged, so each shows while it lasts."""
    supplied = SuppliedPilot(pilot, supply)
    for number, data, after_gap in _ticks(arrivals):
        t = number / _TICKS_PER_SECOND
        orders = _ACKNOWLEDGE if number % _TICKS_PER_SECOND == 1 else ()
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


def _ticks(arrivals: Iterable[Arrival]) -> Iterator[tuple[int, bytes, bool]]:
    number, text, after_gap = 0, "", False
    for t, sentence, resumed in arrivals:
        due = math.ceil(t * _TICKS_PER_SECOND - 1e-6)
        while number < due:
            yield number, text.encode("latin-1"), after_gap
            number, text, after_gap = due if resumed else number + 1, "", False
        text += sentence + "\n"
        after_gap |= resumed
    yield number, text.encode("latin-1"), after_gap
