"""Puts the pilot's core aboard the simulator's boat, for lockstep runs."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from autopilot.config.boat import Boat, load_boat
from autopilot.daemon.clock import STALL_S
from autopilot.estimation.calibration.stored import Calibration
from autopilot.hosts.supplied import SuppliedPilot, Supplies
from autopilot.hosts.supply import supplies
from autopilot.messages import Inbox, Mishap, Mode, Order
from autopilot.pilot import Pilot
from hil.boat_file import write_boat_file
from hil.lockstep import Reply, Voyage
from hil.scenario import Scenario

if TYPE_CHECKING:
    from autopilot.hosts.simulated_imu import SimulatedImu


def set_sail(
    scenario: Scenario,
    policies: bool = True,
    calibration: Calibration | None = None,
    **settings: Any,
) -> Voyage:
    boat = fit_out(scenario, **settings)
    aboard = LockstepPilot(Pilot(boat, None, calibration), supplies(boat) if policies else None)
    voyage = Voyage(scenario, aboard)
    if boat.settings.imu and voyage.world.imu:
        from autopilot.hosts.simulated_imu import SimulatedImu

        aboard.imu = SimulatedImu(boat.settings.imu, voyage.world.imu)
    return voyage


def fit_out(scenario: Scenario, **settings: Any) -> Boat:
    """The pilot reads a boat file, as it would on a boat. `settings` are further keys of it."""
    with TemporaryDirectory() as folder:
        return load_boat(write_boat_file(scenario, Path(folder), "nmea", "drive", **settings))


class LockstepPilot:
    def __init__(self, pilot: Pilot, supply: Supplies | None) -> None:
        self.imu: SimulatedImu | None = None
        self._supply = supply
        self._started_at = self._ticked_at = math.inf
        self._start(pilot)

    @property
    def pilot(self) -> Pilot:
        return self._supplied.pilot

    def tick(
        self,
        t: float,
        nmea: bytes,
        drive: bytes,
        orders: Sequence[Mapping[str, Any]],
        sheet: bytes = b"",
    ) -> Reply:
        self._started_at = min(self._started_at, t)
        checked = [Order.model_validate(order) for order in orders]
        heard, news = (
            ([nmea, self.imu.read(t)], self.imu.compass.news()) if self.imu else ([nmea], [])
        )
        inbox = Inbox(round(t - self._started_at, 3), heard, drive, checked, news, from_sheet=sheet)
        if t - self._ticked_at > STALL_S:
            steering = self.pilot.memory().mode != Mode.STANDBY
            inbox = Inbox(inbox.t, [b""], b"", checked, [Mishap("stalled")] * steering, True)
        out, self._ticked_at = self._supplied.tick(inbox), t
        obeyed = [refusal is None for refusal in out.refusals]
        for order, done in zip(checked, obeyed, strict=True):
            if done and self.imu:
                self.imu.compass.obey(order)
        return Reply(out.to_inputs[0], out.to_drive, out.rudder, obeyed, out.to_sheet)

    def state(self) -> Mapping[str, Any]:
        state = self.pilot.state()
        if self.imu:
            self.imu.compass.follow(state)
            state["imu"] = self.imu.compass.describe()
        return state

    def restart(self) -> None:
        old = self.pilot
        self._start(Pilot(old.boat, old.memory(), old.calibration(), old.choices()))

    def _start(self, pilot: Pilot) -> None:
        self._supplied = SuppliedPilot(pilot, self._supply)
        self._started_at = self._ticked_at = math.inf
