"""Hands each of the crew's orders to the stages that it concerns.

Most concern one. Engaging concerns four, and each may refuse it before any of them has changed.
Resuming after a restart is the same order, given by the boat file.
"""

from dataclasses import dataclass
from functools import lru_cache

from autopilot.avoidance.guard import Guard
from autopilot.config.boat import BoatFile
from autopilot.control.controller import Controller
from autopilot.estimation.stage import Estimation
from autopilot.frame.advice import Turn
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import ModeSpec
from autopilot.frame.tick import Frame
from autopilot.guidance.stage import Guidance
from autopilot.manoeuvres.sequencer import ManoeuvreSequencer
from autopilot.messages import Inbox, Memory, Mishap, Order, RefusedError
from autopilot.navigation import route_editor
from autopilot.navigation.navigator import Navigator
from autopilot.racing import start
from autopilot.supervisor.supervisor import Supervisor
from autopilot.traffic import tracker
from policies.units import DEGREE

_TURN_NOTHING = (
    *("response", "sail", "add-mark", "confirm", "man-overboard", "forecast", "silence-target"),
    *start.COMMANDS,
)
"""These orders do not turn the boat. A manoeuvre that is confirmed is announced as it starts."""
_SET_A_COURSE = ("engage", "adjust", "tack", "gybe")
_JOG_WAYS = {"port": -1, "starboard": 1, None: 0}

_as_memory = lru_cache(maxsize=1)(Memory)
"""The daemon asks in every tick, and the answer seldom changes."""


@dataclass(frozen=True)
class OrderDispatcher:
    """It is part of the pilot's wiring, and has no state of its own."""

    settings: BoatFile
    estimation: Estimation
    navigator: Navigator
    supervisor: Supervisor
    guidance: Guidance
    manoeuvres: ManoeuvreSequencer
    controller: Controller
    starter: start.Starter
    traffic: tracker.TrafficTracker
    guard: Guard

    def dispatch(
        self, inbox: Inbox, estimate: Estimate, drive: DriveReport, last: Frame
    ) -> tuple[list[str | None], Frame]:
        """Gives the reason for each refusal, and the last frame as the orders have left it."""
        interruption = self.supervisor.interruption
        if not (inbox.orders or inbox.news or interruption.memory):
            return [], last
        if interruption.memory and self.settings.resume:
            self._resume(interruption.memory, estimate, drive)
        standby = any(order.command == "standby" for order in inbox.orders)
        refusals = [self._answer(order, standby, estimate, drive) for order in inbox.orders]
        stalled = any(isinstance(each, Mishap) and each.code == "stalled" for each in inbox.news)
        if stalled and self.settings.resume and self.supervisor.status().wanted.engaged:
            interruption.begin(estimate.t, self.memory(estimate))
        status, turning = self.supervisor.status(), self.manoeuvres.result()
        return refusals, last._replace(status=status, turning=turning)

    def memory(self, estimate: Estimate) -> Memory:
        """Gives what would have to be ordered again after a restart."""
        circumstances = self.supervisor.circumstances()
        if broken_off := self.supervisor.interruption.memory:
            return broken_off.model_copy(update=circumstances)
        mode = self.guidance.modes[self.supervisor.status().wanted.name]
        parts = self.supervisor.progress() | mode.save(estimate) | self.navigator.progress()
        return _as_memory(**parts, **circumstances)

    def _answer(
        self, order: Order, with_standby: bool, estimate: Estimate, drive: DriveReport
    ) -> str | None:
        if with_standby and order.command in ("engage", "jog"):
            return "Standby was ordered at the same moment."
        try:
            self._carry_out(order, estimate, drive)
        except RefusedError as reason:
            return str(reason)
        if order.command == "obstacle":
            # It comes from a program, and so is no sign that the crew is awake.
            return None
        if order.command != "acknowledge":
            turns, sets_course = order.command not in _TURN_NOTHING, order.command in _SET_A_COURSE
            self.supervisor.note_order(estimate.t, turns, sets_course)
        if order.command not in ("zigzag", "acknowledge"):
            self.manoeuvres.end_zigzag()
        return None

    def _carry_out(self, order: Order, estimate: Estimate, drive: DriveReport) -> None:
        match order.command:
            case "standby":
                self.supervisor.stand_by()
                self.controller.bar_jog(estimate.t)
            case "engage":
                self._engage(self.supervisor.mode_named(order.mode or ""), estimate, drive)
            case "adjust":
                self._adjust((order.degrees or 0.0) * DEGREE, estimate)
            case "tack" | "gybe":
                if not self._mode_steering().under_sail and self.supervisor.motoring:
                    raise RefusedError(
                        f"There is no {order.command} under motor. Turn her by degrees."
                    )
                ship = self.guard.danger_on_other_tack()
                self.manoeuvres.go_round(Turn(order.command), estimate, ship)
            case "confirm":
                self.manoeuvres.confirm(estimate.t, Turn(order.turn) if order.turn else None)
            case "cancel":
                self.manoeuvres.cancel(estimate.t)
            case command if command in route_editor.COMMANDS:
                self._change_route(order, estimate.t)
            case command if command in start.COMMANDS:
                self._at_the_start(order, estimate)
            case command if command in tracker.COMMANDS:
                self.traffic.obey(order, estimate)
            case "response":
                self.controller.set_response(order.response or 0.0)
            case "sail":
                self.navigator.set_sail(order.number or 1)
            case "forecast":
                self.navigator.use_forecast(bool(order.on))
            case "zigzag":
                self._zigzag(estimate)
            case "recalibrate":
                self._check_standby("every bearing may change")
                self.estimation.forget_calibration()
            case "level-compass" | "swing-compass":
                # The host owns the compass, and acts on the order once it has been let through.
                if not self.settings.imu:
                    raise RefusedError("The boat file names no `imu`.")
                if order.on is not False:
                    self._check_standby("every bearing may change")
            case "forget-polar":
                self.estimation.forget_polar()
            case "jog":
                self._jog(_JOG_WAYS[order.side], estimate, drive)
            case "motoring":
                self._note_engine(bool(order.on), estimate, drive)
            case "set":
                self.supervisor.settings.set(order.settings or {})
            case "man-overboard" if order.on is False:
                self.supervisor.overboard.end()
            case "man-overboard":
                self.supervisor.note_overboard(estimate)
            case "acknowledge":
                self.supervisor.acknowledge()

    def _engage(
        self, mode: ModeSpec, estimate: Estimate, drive: DriveReport, urgent: bool = False
    ) -> None:
        """With `urgent`, it is enough that one of the mode's fallbacks can be steered."""
        status = self.supervisor.status()
        if self.settings.drive is None:
            raise RefusedError("The boat file names no `drive`, so the pilot only advises.")
        if mode.follows_route:
            self.navigator.check_route()
        self.supervisor.check_needs(mode, estimate, drive, or_fallback=urgent)
        if mode is not status.wanted:
            self.manoeuvres.change_mode(status.in_force, mode, estimate, drive.rate, urgent)
        if self._starts_afresh(mode):
            self.guidance.modes[mode.name].enter(estimate)
        if mode.follows_route:
            self.navigator.begin_route(already_steered=mode is status.in_force)
        self.supervisor.engage(mode)
        self.controller.jog(estimate.t, 0)

    def _jog(self, way: int, estimate: Estimate, drive: DriveReport) -> None:
        if way:
            self._check_standby("the pilot is steering")
            if self.settings.drive is None or self.settings.drive.type == "nmea":
                raise RefusedError("The boat file names no `drive` that moves the rudder itself.")
            self.supervisor.check_drive(drive)
        self.controller.jog(estimate.t, way)

    def _note_engine(self, running: bool, estimate: Estimate, drive: DriveReport) -> None:
        """A route goes on along the same leg, under motor or under sail."""
        status = self.supervisor.status()
        mode = self.supervisor.mode_named(status.wanted.shown, running)
        if running != status.motoring and status.wanted.engaged:
            self.manoeuvres.check_none_under_way()
        if mode is not status.wanted:
            if not running:
                self._check_sailable(mode, estimate, drive)
            self.manoeuvres.change_mode(status.in_force, mode, estimate, drive.rate, urgent=False)
            self.guidance.modes[mode.name].enter(estimate)
        self.supervisor.note_engine(estimate.t, running, mode)

    def _check_sailable(self, mode: ModeSpec, estimate: Estimate, drive: DriveReport) -> None:
        """The wind raises no alarm under motor, so the crew may not know that it is lost."""
        try:
            self.supervisor.check_needs(mode, estimate, drive, or_fallback=False)
        except RefusedError as reason:
            raise RefusedError(f"{reason} Engage heading mode, and then stop motoring.") from None

    def _check_standby(self, reason: str) -> None:
        if self.supervisor.status().wanted.engaged:
            raise RefusedError(f"Go to standby first: {reason}.")

    def _resume(self, memory: Memory, estimate: Estimate, drive: DriveReport) -> None:
        supervisor = self.supervisor
        mode = supervisor.mode_named(memory.mode)
        if mode.follows_route and not self.navigator.has_route_of(memory):
            return
        # The boat may have carried her way over the finish meanwhile.
        if finished := mode.follows_route and self.navigator.result().route.finished:
            mode = supervisor.modes[mode.fallbacks[0]]
        try:
            self._engage(mode, estimate, drive, supervisor.interruption.is_urgent(estimate.t))
        except RefusedError:
            return
        if not finished:
            self.guidance.modes[mode.name].restore(memory, estimate)
        if finished or memory.own_course:
            supervisor.note_sailing_on(unattended=finished)

    def _adjust(self, turn: float, estimate: Estimate) -> None:
        in_force = self._mode_steering()
        self.manoeuvres.check_none_under_way()
        mode = self.supervisor.modes[in_force.adjusts_as or in_force.name]
        self.guidance.modes[mode.name].adjust(turn, estimate, self._starts_afresh(mode))
        self.supervisor.note_crews_course(mode)

    def _zigzag(self, estimate: Estimate) -> None:
        status = self.supervisor.status()
        mode = status.wanted
        if not mode.steers or mode.follows_route or mode is not status.in_force:
            raise RefusedError("A zigzag needs heading or wind mode.")
        self.manoeuvres.start_zigzag(estimate)
        if self._starts_afresh(mode):
            self.guidance.modes[mode.name].enter(estimate)
        self.supervisor.note_crews_course(mode)

    def _change_route(self, order: Order, t: float) -> None:
        supervisor, broken_off = self.supervisor, self.supervisor.interruption.memory
        on_route = supervisor.status().wanted.follows_route
        if broken_off and self.settings.resume:
            on_route |= supervisor.modes[broken_off.mode].follows_route
        if self.navigator.change_route(order, t, on_route, self.starter.middle):
            self.manoeuvres.forget_proposal()
        supervisor.interruption.note_progress(self.navigator.progress())

    def _at_the_start(self, order: Order, estimate: Estimate) -> None:
        """A new start is for the first mark, though she has rounded it in practice or in a race."""
        self.starter.obey(order, estimate)
        by_hand = not (self.supervisor.status().wanted.follows_route or self.settings.resume)
        racing = order.seconds is not None and self.starter.middle
        if racing and by_hand and self.navigator.result().route.next_mark:
            self._change_route(Order(command="go-to-mark", number=1), estimate.t)

    def _starts_afresh(self, mode: ModeSpec) -> bool:
        """Says whether a course that the crew sets in a mode starts from the way the boat is going.

        It does after the last mark too, since the guard may have turned her from the mode's course.
        """
        status = self.supervisor.status()
        return mode is not status.wanted or (status.sailing_on and mode is status.in_force)

    def _mode_steering(self) -> ModeSpec:
        """Gives the mode in force, or raises RefusedError if that steers no course."""
        if not (mode := self.supervisor.status().in_force).steers:
            raise RefusedError("The pilot is not steering. Engage it first.")
        return mode
