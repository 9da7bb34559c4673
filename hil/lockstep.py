"""Sails a scenario with a pilot in the same process, as fast as the two can go."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from hil.scenario import Scenario
from hil.world import World

LOOKS_EVERY = 5
"""Steps between the crew's looks at the pilot's state."""
ENGAGES_WITHIN_S = 30.0
"""The crew repeats an engage order that is refused, for this long."""

Order = Mapping[str, Any]


class Reply(NamedTuple):
    to_instruments: bytes
    to_drive: bytes
    rudder: float | None
    """The order that the drive was given."""
    obeyed: Sequence[bool]


class Aboard(Protocol):
    """A pilot, as a lockstep run needs it."""

    def tick(self, t: float, nmea: bytes, drive: bytes, orders: Sequence[Order]) -> Reply: ...

    def state(self) -> Mapping[str, Any]: ...

    def restart(self) -> None:
        """As after a power cut."""


class Moment(NamedTuple):
    """What passed between crew and pilot in one step."""

    obeyed: Sequence[Order]
    rudder: float | None
    state: Mapping[str, Any] | None
    """Given when the crew looked."""


class Voyage:
    """Iterate to sail. It ends at the last mark or at the scenario's time limit."""

    def __init__(self, scenario: Scenario, pilot: Aboard) -> None:
        self.world, self.pilot = World(scenario), pilot
        self._script = deque(sorted(scenario.crew.orders, key=lambda order: order.at_s))
        self._orders: list[Order] = []

    def order(self, command: str, **details: Any) -> None:
        """Gives an order in the next step, beside those of the scenario."""
        self._orders.append({"command": command, **details})

    def __iter__(self) -> Iterator[Moment]:
        world, reply, dead, steps = self.world, Reply(b"", b"", None, ()), False, 0
        while world.t < world.scenario.duration_s and not world.finished:
            nmea, drive = world.step(reply.to_instruments, reply.to_drive)
            if "host-dead" in world.faults:
                reply, dead = Reply(b"", b"", None, ()), True
                yield Moment((), None, None)
                continue
            if dead:
                self.pilot.restart()
            dead, steps = False, steps + 1
            reply, obeyed = self._tick(nmea, drive)
            state = self.pilot.state() if steps % LOOKS_EVERY == 0 or obeyed else None
            asked = (
                state and state["manoeuvre"] and state["manoeuvre"]["status"] == "needs confirming"
            )
            if asked and world.scenario.crew.confirms:
                self.order("confirm")
            yield Moment(obeyed, reply.rudder, state)

    def _tick(self, nmea: bytes, drive: bytes) -> tuple[Reply, list[Order]]:
        t, orders, self._orders = self.world.t, self._orders, []
        scripted = self._script[0] if self._script and self._script[0].at_s <= t else None
        if scripted:
            orders.append(scripted.model_dump(exclude={"at_s"}, exclude_none=True))
        reply = self.pilot.tick(t, nmea, drive, orders)
        if scripted:
            insists = scripted.command == "engage" and t < scripted.at_s + ENGAGES_WITHIN_S
            if reply.obeyed[-1] or not insists:
                self._script.popleft()
        return reply, [order for order, obeyed in zip(orders, reply.obeyed, strict=True) if obeyed]
