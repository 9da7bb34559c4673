"""The core of the autopilot: its stages, and the order in which one tick runs them.

The pilot does no I/O. It is handed the time, bytes and orders, and hands back bytes, so the daemon,
a replay and the simulator all get the same decisions from the same inputs.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from autopilot.avoidance.guard import Guard
from autopilot.config.boat import Boat
from autopilot.control.controller import Controller
from autopilot.drives import make_drive
from autopilot.drives.interface import Drive
from autopilot.drives.winch import Winch
from autopilot.engaging import Engager
from autopilot.estimation.calibration.stored import Calibration
from autopilot.estimation.stage import Estimation
from autopilot.frame.drive import DriveReport
from autopilot.frame.tick import Controls, Frame
from autopilot.guidance.stage import Guidance
from autopilot.inputs.reader import InputReader
from autopilot.manoeuvres.sequencer import ManoeuvreSequencer
from autopilot.messages import Choices, Inbox, Memory, Mode, Outbox
from autopilot.navigation.navigator import Navigator
from autopilot.orders import OrderDispatcher
from autopilot.racing.start import Starter
from autopilot.readout.chart import Scene, scene_of
from autopilot.readout.nmea_output import NmeaOutput
from autopilot.readout.state import describe
from autopilot.supervisor.supervisor import Supervisor
from autopilot.traffic.tracker import TrafficTracker
from policies.catalogue import Climate, Solved
from policies.coastal.leg import SolvedLeg


class Pilot:
    """Call `tick` ten times a second. After a restart, give it back what it last remembered."""

    def __init__(
        self,
        boat: Boat,
        memory: Memory | None = None,
        calibration: Calibration | None = None,
        choices: Choices | None = None,
    ) -> None:
        settings, memory, choices = boat.settings, memory or Memory(), choices or Choices()
        response = settings.response
        if choices.response is not None and choices.instead_of_response == response:
            response = choices.response
        self.boat, self.given_calibration = boat, calibration

        self._inputs = InputReader([each.checksums == "optional" for each in settings.inputs])
        self._drive = drive = self._make_drive()
        self._winch = Winch.fit(settings)
        self._navigator = Navigator(boat, choices, memory)
        self._guidance = Guidance(trims=settings.sheet is not None)
        self._supervisor = Supervisor(boat, self._guidance.specs, memory, choices)
        in_mid_voyage, preferences = (
            memory.mode != Mode.STANDBY,
            self._supervisor.crew_settings.preferences,
        )
        self._estimation = Estimation(boat, calibration, in_mid_voyage, preferences)
        self._tracker, self._guard = TrafficTracker(boat), Guard(boat)
        self._manoeuvres = ManoeuvreSequencer(boat)
        self._controller = Controller(response, drive.max_rudder, drive.max_rate, settings.sheet)
        self._starter = Starter(boat, choices)
        self._output = NmeaOutput(settings)
        self._engager = Engager(
            settings,
            self._navigator,
            self._supervisor,
            self._guidance,
            self._manoeuvres,
            self._controller,
        )
        self._orders = OrderDispatcher(
            settings,
            self._estimation,
            self._navigator,
            self._supervisor,
            self._guidance,
            self._manoeuvres,
            self._controller,
            self._starter,
            self._tracker,
            self._guard,
            self._engager,
        )
        self._last = Frame(
            self._estimation.first,
            nav=self._navigator.result(),
            status=self._supervisor.status(),
            turning=self._manoeuvres.result(),
            controls=Controls(response=response),
        )

    def tick(self, inbox: Inbox) -> Outbox:
        last = self._last
        samples = self._inputs.read(inbox, last)
        drive = self._hear_drives(inbox)
        estimate = self._estimation.update(samples, drive, last)
        refusals, last = self._orders.dispatch(inbox, estimate, drive, last)
        giving_way = last.vetted.encounters.off_course
        nav = self._navigator.update(estimate, samples, inbox.news, last.status, giving_way)
        busy = nav is not last.nav
        traffic = self._tracker.update(samples.reports, estimate, last, busy)
        status = self._supervisor.update(estimate, drive, nav, inbox.news, last)
        demand = self._guidance.demand(status, estimate, nav, last.turning)
        vetted = self._guard.vet(demand, estimate, nav, last.turning, traffic, busy)
        turning = self._manoeuvres.update(vetted, estimate, drive, last.controls)
        controls = self._controller.update(turning, estimate, drive, status)
        start = self._starter.update(estimate, nav)
        self._last = Frame(estimate, drive, nav, status, vetted, turning, controls, start)
        return self._outbox(self._last, refusals)

    def state(self) -> dict[str, Any]:
        """Gives the object that `GET /api/state` serves."""
        return describe(self._last, self.boat, self._estimation.knowledge(), self._inputs.counts())

    def scene(self) -> Scene:
        """Gives what the chart is drawn from. Another thread may keep it."""
        performance, rehearsal = self._estimation.performance(), self._navigator.rehearsal()
        return scene_of(self._last, self.boat, performance, rehearsal)

    def memory(self) -> Memory:
        """Gives what the pilot is doing, to be carried over a restart."""
        return self._engager.memory(self._last.estimate)

    def choices(self) -> Choices:
        """Gives what the crew has overruled in the boat file."""
        response, filed = self._controller.response, self.boat.settings.response
        return Choices(
            **self._navigator.choices(),
            **self._supervisor.crew_settings.choices(),
            **self._starter.choices(),
            response=None if response == filed else response,
            instead_of_response=filed,
        )

    def calibration(self) -> Calibration:
        """Gives what has been learnt about the boat and her instruments."""
        return self._estimation.calibration()

    def policies(self) -> Mapping[Climate, Solved]:
        """Gives the open-water policies that are on board."""
        return self._navigator.policies()

    def solved_legs(self) -> Sequence[SolvedLeg]:
        """Gives the solved legs that are on board."""
        return self._navigator.solved_legs()

    def _make_drive(self) -> Drive:
        return make_drive(self.boat.settings.drive)

    def _hear_drives(self, inbox: Inbox) -> DriveReport:
        report = self._drive.hear(inbox.t, inbox.from_drive)
        return self._winch.hear(inbox.t, inbox.from_sheet, report) if self._winch else report

    def _outbox(self, frame: Frame, refusals: Sequence[str | None]) -> Outbox:
        to_inputs, to_outputs = self._output.write(frame, self._inputs.apparent_wind)
        if sent := b"".join(to_inputs + to_outputs):
            self._inputs.expect_echo(sent)
        order, nav = frame.controls.order, frame.nav
        to_drive = self._drive.command(frame.estimate.t, order)
        shared, to_sheet = self._winch.command(frame.controls.trim) if self._winch else (b"", b"")
        rudder = order.rudder if order else None
        rest = to_outputs, nav.coastal.wants, nav.passage.wants, to_sheet
        return Outbox(to_inputs, to_drive + shared, rudder, refusals, nav.wants, *rest)
