"""One tick of the autopilot: listen, estimate, plan, steer, check, drive.

The pilot does no I/O. It is handed the time, bytes and orders, and hands back bytes, so the daemon,
a replay and the simulator all get the same decisions from the same inputs.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from autopilot.avoidance.guard import Guard
from autopilot.config.boat import Boat
from autopilot.control.drive_order import steering_order
from autopilot.control.helm import Helm, Steering
from autopilot.control.limiter import RudderLimiter
from autopilot.drives import make_drive
from autopilot.drives.interface import DriveOrder, DriveReport
from autopilot.estimation.calibration.learner import Learner
from autopilot.estimation.calibration.stored import Calibration
from autopilot.estimation.estimator import Estimator
from autopilot.frame.estimate import Estimate
from autopilot.inputs.reader import InputReader
from autopilot.messages import TICK_S, Choices, Inbox, Memory, Mishap, Mode, Outbox
from autopilot.navigation.navigator import Navigator
from autopilot.nmea.writer import rudder_sentence
from autopilot.readout.chart import Scene
from autopilot.readout.nmea_output import NmeaOutput
from autopilot.readout.state import course_to_show, describe, describe_boat
from autopilot.supervisor.behaviour import Lookout
from autopilot.supervisor.supervisor import Skipper
from policies.catalogue import Climate, Solved
from policies.coastal.leg import Charted

LONGEST_GAP_S = 10.0
"""A longer wait between ticks is a gap, whether or not the host says so."""


class Pilot:
    """Call `tick` ten times a second. After a restart, give it back what it last remembered."""

    def __init__(
        self,
        boat: Boat,
        memory: Memory | None = None,
        calibration: Calibration | None = None,
        choices: Choices | None = None,
    ) -> None:
        choices, response = choices or Choices(), boat.settings.response
        if choices.response is not None and choices.instead_of_response == response:
            response = choices.response
        self.boat, self.given_calibration = boat, calibration
        self._learner = Learner(boat, calibration)
        self._listener = InputReader(
            [each.checksums == "optional" for each in boat.settings.inputs]
        )
        self._output = NmeaOutput()
        self._talks = bool(boat.settings.outputs) or any(each.send for each in boat.settings.inputs)
        self._navigator = Navigator(boat, choices)
        self._helm = Helm(response)
        self._skipper = Skipper(boat, self._navigator, self._helm, memory or Memory())
        self._estimator = self._new_estimator()
        self._lookout = Lookout(boat)
        self._guard = Guard(boat.charts.shore) if boat.charts else None
        self._drive = make_drive(boat.settings.drive)
        self._limiter = RudderLimiter(self._drive.max_rudder, self._drive.max_rate)

        self._t: float | None = None
        self._estimate = self._estimator.update(0.0, 0.0, (), None, sailing=False)
        self._report = DriveReport(None, 0.0, ready=False)
        self._steering: Steering | None = None

    def tick(self, inbox: Inbox) -> Outbox:
        t, skipper = inbox.t, self._skipper
        dt = self._advance(t, inbox.after_gap)

        readings = self._listener.listen(t, inbox.from_inputs)
        report = self._drive.hear(t, inbox.from_drive)
        estimate = self._estimator.update(t, dt, readings, report.rudder, skipper.sailing)
        self._listener.sources.note_frozen(t, estimate.sensors.frozen)
        if plotter := self._navigator.plotter:
            plotter.hear(t, readings)
        self._navigator.expect_losses(self._learner.tack_loss, self._learner.gybe_loss)
        on_route, steered = skipper.wanted is Mode.ROUTE, skipper.in_force is Mode.ROUTE
        self._navigator.update(estimate, self._helm.expected_wander(report.rate), on_route, steered)
        refusals = skipper.obey(inbox.orders, estimate, report)
        for asked, refusal in zip(inbox.orders, refusals, strict=True):
            if asked.command == "recalibrate" and refusal is None:
                self._learner.forget()

        manoeuvre = self._helm.manoeuvre
        steering = None if manoeuvre else self._steering
        seen = self._lookout.symptoms(
            skipper.wanted, estimate, report, self._navigator, steering, manoeuvre
        )
        skipper.review(dt, estimate, seen | self._take_news(inbox) | self._sound(estimate))
        self._steering = skipper.steer(estimate, report.rate)
        if skipper.zigzag:
            self._learner.zigzagged_at = t
        order = self._drive_order(dt, estimate)

        self._estimate, self._report = estimate, report
        to_inputs, to_outputs = self._sentences()
        return Outbox(
            to_inputs=to_inputs,
            to_drive=self._drive.command(t, order),
            rudder=order.rudder if order else None,
            refusals=refusals,
            wants=self._navigator.tactician.cache.wants,
            to_outputs=to_outputs,
            wants_leg=coastal_planner.wants
            if (coastal_planner := self._navigator.coastal_planner)
            else None,
        )

    def state(self) -> dict[str, Any]:
        """The object that `GET /api/state` serves."""
        state = describe(
            self._estimate,
            self._estimator,
            self._listener,
            self._navigator,
            self._skipper,
            self._steering,
        )
        return state | describe_boat(self.boat, self._estimate, self._report, self._helm)

    def scene(self) -> Scene:
        """What the chart is drawn from. Another thread may keep it."""
        navigator, passage = self._navigator, self._navigator.passage
        plan = navigator.advice.plan if navigator.advice else None
        radius = self.boat.settings.arrival_radius_m
        scene = Scene(passage.leg, passage.marks, passage.index, radius, navigator.position, plan)
        if (charts := self.boat.charts) and navigator.coastal_planner:
            return scene._replace(shore=charts.shore, corridor=navigator.coastal_planner.corridor)
        return scene

    def memory(self) -> Memory:
        return self._skipper.memory()

    def choices(self) -> Choices:
        """Where the crew has overruled the boat file."""
        editor, response = self._navigator.editor, self._helm.law.response
        filed = self.boat.settings.response
        return Choices(
            marks=editor.given,
            instead_of_route=editor.filed_digest,
            response=None if response == filed else response,
            instead_of_response=filed,
        )

    def calibration(self) -> Calibration:
        """What has been learnt about the boat and its instruments."""
        return self._learner.calibration()

    def policies(self) -> Mapping[Climate, Solved]:
        """Those on board."""
        return self._navigator.tactician.cache.policies

    def charted(self) -> Sequence[Charted]:
        """The solved legs that are on board."""
        coastal_planner = self._navigator.coastal_planner
        return [*coastal_planner.charted, *coastal_planner.in_use] if coastal_planner else ()

    def _new_estimator(self) -> Estimator:
        wary = self.memory().mode is not Mode.STANDBY
        return Estimator(self._learner, self.boat.polar, self.boat.settings.resume, wary)

    def _advance(self, t: float, after_gap: bool) -> float:
        dt, self._t = TICK_S if self._t is None else max(t - self._t, 0.0), t
        if after_gap or dt > LONGEST_GAP_S:
            earlier, self._estimator = self._estimator, self._new_estimator()
            self._estimator.carry_on_from(earlier)
            return TICK_S
        return dt

    def _take_news(self, inbox: Inbox) -> dict[str, str]:
        """Takes in new policies, and gives the symptoms that the host reports."""
        symptoms: dict[str, str] = {}
        for news in inbox.news:
            if isinstance(news, Mishap):
                symptoms[news.code] = news.detail
            elif isinstance(news, Charted):
                if coastal_planner := self._navigator.coastal_planner:
                    coastal_planner.stow(news)
            else:
                self._navigator.tactician.cache.stow(news.policies)
                if news.damage:
                    symptoms["policy-damaged"] = news.damage[0]
        return symptoms

    def _sound(self, estimate: Estimate) -> dict[str, str]:
        """Lets the guard overrule fresh advice, and gives the symptoms that come of the land."""
        navigator, guard, coastal_planner = (
            self._navigator,
            self._guard,
            self._navigator.coastal_planner,
        )
        if not (guard and coastal_planner):
            return {}
        if navigator.updated_at == estimate.t:
            guard.review(estimate, navigator, self._skipper)
        lost = coastal_planner.trouble and self._skipper.wanted is Mode.ROUTE
        return guard.symptoms | ({"no-way": coastal_planner.trouble} if lost else {})

    def _sentences(self) -> tuple[list[bytes], list[bytes]]:
        """For each input and each output."""
        inputs, outputs = self.boat.settings.inputs, self.boat.settings.outputs
        if not self._talks:
            return [b""] * len(inputs), []
        estimate, rudder, output = self._estimate, self._report.rudder, self._output
        course = course_to_show(estimate, self._navigator, self._skipper, self._steering)
        variation = self._estimator.variation.east
        output.write(estimate, course, rudder, variation, self._listener.apparent_wind)
        # A simulator on the bench needs the rudder angle in every tick.
        to_inputs = [
            output.read({*each.send} - {"RSA"}) + rudder_sentence(rudder) * ("RSA" in each.send)
            for each in inputs
        ]
        to_outputs = [output.read(each.send) for each in outputs]
        self._listener.expect_echo(b"".join(to_inputs + to_outputs))
        return to_inputs, to_outputs

    def _drive_order(self, dt: float, estimate: Estimate) -> DriveOrder | None:
        steering, variation = self._steering, self._estimator.variation.east
        if self._skipper.in_force is Mode.STANDBY:
            self._limiter.follow(estimate.rudder or 0.0)
            return None
        if steering is None:
            # Held where it keeps the boat straightest, not where a turn happened to leave it.
            return DriveOrder(self._limiter.limit(dt, estimate.helm), None, variation)
        rudder = self._limiter.limit(dt, steering.rudder)
        return steering_order(estimate, rudder, steering.error, variation)
