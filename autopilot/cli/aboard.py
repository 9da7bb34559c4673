"""Puts the pilot's core aboard the simulator's boat, for lockstep runs."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from autopilot.cli.supply import supplier
from autopilot.config.boat import Boat, load_boat
from autopilot.messages import Inbox, Memory, Order
from autopilot.pilot import Pilot
from hil.boat_file import write_boat_file
from hil.lockstep import Reply, Voyage
from hil.scenario import Scenario
from policies.catalogue import Climate, Shelf, Solved


def set_sail(scenario: Scenario, **settings: Any) -> Voyage:
    """The pilot reads a boat file, as it would on a boat. `settings` are further keys of it."""
    with TemporaryDirectory() as folder:
        boat = load_boat(write_boat_file(scenario, Path(folder), "nmea", "drive", **settings))
    return Voyage(scenario, PilotAboard(boat))


class PilotAboard:
    def __init__(self, boat: Boat) -> None:
        self.supply: Callable[[Climate], Solved] | None = supplier(boat.catalogue)
        """With none, the pilot sails by laylines."""
        self._boat = boat
        self._wants: Climate | None = None
        self._started_at: float | None = None
        self._start(None)

    def tick(
        self, t: float, nmea: bytes, drive: bytes, orders: Sequence[Mapping[str, Any]]
    ) -> Reply:
        wants = self._wants
        news = [Shelf({wants: self.supply(wants)})] if wants and self.supply else []
        self._started_at = t if self._started_at is None else self._started_at
        checked = [Order.model_validate(order) for order in orders]
        out = self.pilot.tick(Inbox(round(t - self._started_at, 3), [nmea], drive, checked, news))
        self._wants = out.wants
        obeyed = [refusal is None for refusal in out.refusals]
        return Reply(out.to_inputs[0], out.to_drive, out.rudder, obeyed)

    def state(self) -> Mapping[str, Any]:
        return self.pilot.state()

    def restart(self) -> None:
        self._start(self.pilot.memory())

    def _start(self, memory: Memory | None) -> None:
        self.pilot = Pilot(self._boat, memory)
        self._started_at = None
