"""Gives a scenario's orders to a running pilot, as a team would from the shore."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from autopilot.hosts.advice_reader import client_for
from hil.crew import SimulatedCrew
from hil.world import World
from policies.files.errors import InputError


class ShoreStation:
    """Its clock starts when the pilot first answers, so the pilot may be started at leisure."""

    def __init__(self, world: World, boat_file: Path) -> None:
        self.modes: list[str] = []
        """The pilot has been in each of these in turn."""
        self._world, self._crew = world, SimulatedCrew(world.scenario)
        self._connect = client_for(boat_file)
        self._began_at: float | None = None
        self._doing = ""

    def look(self) -> Iterator[str]:
        """Sends whatever is due, and says what the pilot is doing whenever that changes."""
        with suppress(ConnectionError, InputError):
            pilot = self._connect()
            status, state = pilot.request("GET", "/api/state")
            if status != 200:
                return
            self._began_at = self._world.t if self._began_at is None else self._began_at
            t, faults = self._world.t - self._began_at, self._world.scenario.faults
            self._crew.look(t, state)
            orders = self._crew.orders(t, [f.kind for f in faults if 0 <= t - f.at_s < f.for_s])
            self._crew.note_obeyed(t, [pilot.order(**order)[0] == 200 for order in orders])
            if self.modes[-1:] != [mode := state["mode"]]:
                self.modes.append(mode)
            bound_for = (
                f", for {state['mark']['name']}" if mode == "route" and state["mark"] else ""
            )
            alarms = [f"; {alarm['code']}" for alarm in state["alarms"] if alarm["active"]]
            before, self._doing = self._doing, "".join([mode, bound_for, *alarms])
            if self._doing != before:
                yield self._doing
