"""Sails a scenario with a pilot in the same process, as fast as the two can go."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from hil.crew import Order, SimulatedCrew
from hil.follower import Follower
from hil.scenario import Scenario
from hil.world import World

LOOKS_EVERY = 5
"""The crew looks at the pilot's state once in this many steps."""
HOST_FAULTS = frozenset({"host-dead", "host-stalled"})
"""The pilot does not tick during these faults."""


class Reply(NamedTuple):
    to_instruments: bytes
    to_drive: bytes
    rudder: float | None
    """The order that the drive was given."""
    obeyed: Sequence[bool]
    to_sheet: bytes = b""


class Aboard(Protocol):
    """A pilot, as a lockstep run needs it."""

    def tick(
        self, t: float, nmea: bytes, drive: bytes, orders: Sequence[Order], sheet: bytes = b""
    ) -> Reply:
        """`sheet` is given only to a pilot whose winch has answered on a line of its own."""

    def state(self) -> Mapping[str, Any]: ...

    def restart(self) -> None:
        """Starts the pilot again, as after a power cut."""


class Moment(NamedTuple):
    """What passed between crew and pilot in one step."""

    obeyed: Sequence[Order]
    rudder: float | None
    state: Mapping[str, Any] | None
    """The pilot's state if the crew looked in this step, and otherwise None."""
    refused: int = 0


class Voyage:
    """A voyage that sails as it is iterated, until the last mark or the scenario's time limit."""

    def __init__(self, scenario: Scenario, pilot: Aboard) -> None:
        self.world, self.pilot = World(scenario), pilot
        self._crew = SimulatedCrew(scenario)
        self._follower = Follower(self.world) if scenario.crew.steers else None

    def order(self, command: str, **details: Any) -> None:
        """Gives an order in the next step, beside those of the scenario."""
        self._crew.order({"command": command, **details})

    def __iter__(self) -> Iterator[Moment]:
        world, crew = self.world, self._crew
        reply, dead, steps = Reply(b"", b"", None, ()), False, 0
        while not world.over:
            world.to_sheet = reply.to_sheet
            nmea, drive = world.step(reply.to_instruments, reply.to_drive)
            if HOST_FAULTS & world.faults:
                reply, dead = Reply(b"", b"", None, ()), dead or "host-dead" in world.faults
                yield Moment((), None, None)
                continue
            if dead:
                self.pilot.restart()
            dead, steps, orders = False, steps + 1, crew.orders(world.t, world.faults)
            sheet = [world.from_sheet] if world.from_sheet else []
            reply = self.pilot.tick(world.t, nmea, drive, orders, *sheet)
            crew.note_obeyed(world.t, reply.obeyed)
            obeyed = [order for order, done in zip(orders, reply.obeyed, strict=True) if done]
            state = self.pilot.state() if steps % LOOKS_EVERY == 0 or obeyed else None
            if state:
                crew.look(world.t, state)
                if self._follower:
                    self._follower.look(state)
            yield Moment(obeyed, reply.rudder, state, len(orders) - len(obeyed))
