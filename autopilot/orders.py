"""Hands each of the crew's orders to the stages that it concerns."""

from dataclasses import dataclass

from autopilot.avoidance.guard import Guard
from autopilot.config.boat import BoatFile
from autopilot.control.controller import Controller
from autopilot.engaging import Engager
from autopilot.estimation.stage import Estimation
from autopilot.frame.advice import Turn
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import MANUAL, ModeSpec, Sticks
from autopilot.frame.tick import Frame
from autopilot.guidance.stage import Guidance
from autopilot.manoeuvres.sequencer import ManoeuvreSequencer
from autopilot.messages import Inbox, Mishap, Order, RefusedError
from autopilot.navigation import route_editor
from autopilot.navigation.lanes import lay_lanes
from autopilot.navigation.navigator import Navigator
from autopilot.racing import start
from autopilot.supervisor.supervisor import Supervisor
from autopilot.traffic import tracker
from policies.geodesy import Position
from policies.outlook import Expectation
from policies.units import DEGREE

_TURN_NOTHING = (
    *("response", "sail", "add-mark", "confirm", "man-overboard", "forecast", "silence-target"),
    *start.COMMANDS,
    "expect",
)
"""These orders do not turn the boat. A manoeuvre that is confirmed is announced as it starts."""
_SET_A_COURSE = ("engage", "adjust", "tack", "gybe")
_JOG_WAYS = {"port": -1, "starboard": 1, None: 0}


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
    engager: Engager

    def dispatch(
        self, inbox: Inbox, estimate: Estimate, drive: DriveReport, last: Frame
    ) -> tuple[list[str | None], Frame]:
        """Gives the reason for each refusal, and the last frame as the orders have left it.

        The boat file's standing orders, to resume or for a failsafe, come before the crew's.
        """
        acted = self.engager.act_unasked(last.status, estimate, drive)
        if not (inbox.orders or inbox.news or acted):
            return [], last
        standby = any(order.command == "standby" for order in inbox.orders)
        refusals = [self._answer(order, standby, estimate, drive) for order in inbox.orders]
        if any(isinstance(each, Mishap) and each.code == "stalled" for each in inbox.news):
            self.engager.note_stall(estimate)
        status, turning = self.supervisor.status(), self.manoeuvres.result()
        return refusals, last._replace(status=status, turning=turning)

    def _answer(
        self, order: Order, with_standby: bool, estimate: Estimate, drive: DriveReport
    ) -> str | None:
        if order.command != "obstacle":
            self.supervisor.failsafe.note_contact(estimate.t)
        if with_standby and order.command in ("engage", "jog", "manual"):
            return "Standby was ordered at the same moment."
        try:
            self._carry_out(order, estimate, drive)
        except RefusedError as reason:
            return str(reason)
        if order.command in ("obstacle", "heartbeat"):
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
                self.supervisor.takeover.bar(estimate.t)
            case "engage":
                self._engage(order, estimate, drive)
            case "manual" if order.rudder is None:
                self.engager.hand_back(estimate, drive)
            case "manual":
                self._check_own_rudder()
                self.engager.take_over(Sticks(order.rudder or 0.0, order.sheet), estimate, drive)
            case "survey":
                self._change_route(self._as_route(order, estimate), estimate.t)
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
            case "expect":
                self._expect(order, estimate)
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
                self.supervisor.crew_settings.set(order.settings or {})
            case "man-overboard" if order.on is False:
                self.supervisor.overboard.end()
            case "man-overboard":
                self.supervisor.note_overboard(estimate)
            case "acknowledge":
                self.supervisor.acknowledge()
            case "heartbeat":
                pass
            case unknown:
                raise RefusedError(f"This pilot cannot carry out `{unknown}`.")

    def _engage(self, order: Order, estimate: Estimate, drive: DriveReport) -> None:
        if self.supervisor.status().wanted is MANUAL:
            raise RefusedError("The boat has been taken over by hand. Hand her back first.")
        mode = self.supervisor.mode_named(order.mode or "")
        if mode.keeps_station:
            self.engager.keep_station(order.mark, estimate, drive)
        else:
            self.engager.engage(mode, estimate, drive)
        self.supervisor.failsafe.note_overruled()

    def _as_route(self, survey: Order, estimate: Estimate) -> Order:
        breeze, position = estimate.breeze, estimate.trusted_position
        if not (breeze and position and estimate.wind and estimate.north_known):
            raise RefusedError("Lanes are laid by the wind and the position, which are not known.")
        area = [Position(corner.lat, corner.lon) for corner in survey.area or ()]
        tacks = not self.manoeuvres.result().leave.forbids(Turn.TACK)
        wind = breeze.outlook.mean if breeze.outlook else breeze.direction
        marks = lay_lanes(area, survey.lane_m or 0.0, wind, position, estimate.hull, tacks)
        return Order(command="route", marks=marks)

    def _expect(self, order: Order, estimate: Estimate) -> None:
        said = None
        if order.degrees is not None and order.seconds:
            if not (estimate.wind and estimate.breeze and estimate.breeze.outlook):
                raise RefusedError("The pilot must watch the wind for three minutes first.")
            said = Expectation.of_crew(order.degrees * DEGREE, order.seconds)
        self.estimation.expect(estimate.t, said)

    def _check_own_rudder(self) -> None:
        if self.settings.drive is None or self.settings.drive.type == "nmea":
            raise RefusedError("The boat file names no `drive` that moves the rudder itself.")

    def _jog(self, way: int, estimate: Estimate, drive: DriveReport) -> None:
        if way:
            self._check_standby("the pilot is steering")
            self._check_own_rudder()
            self.supervisor.check_drive(drive)
        self.controller.jog(estimate.t, way)

    def _note_engine(self, running: bool, estimate: Estimate, drive: DriveReport) -> None:
        """A route goes on along the same leg, under motor or under sail."""
        status = self.supervisor.status()
        if running and any(mode.keeps_station for mode in self._modes_meant()):
            raise RefusedError("Station is kept under sail. Engage another mode first.")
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

    def _adjust(self, turn: float, estimate: Estimate) -> None:
        in_force = self._mode_steering()
        self.manoeuvres.check_none_under_way()
        mode = self.supervisor.modes[in_force.adjusts_as or in_force.name]
        self.guidance.modes[mode.name].adjust(turn, estimate, self.engager.starts_afresh(mode))
        self.supervisor.note_crews_course(mode)

    def _zigzag(self, estimate: Estimate) -> None:
        status = self.supervisor.status()
        mode = status.wanted
        if not mode.steers or mode.chooses_course or mode is not status.in_force:
            raise RefusedError("A zigzag needs heading or wind mode.")
        self.manoeuvres.start_zigzag(estimate)
        if self.engager.starts_afresh(mode):
            self.guidance.modes[mode.name].enter(estimate)
        self.supervisor.note_crews_course(mode)

    def _change_route(self, order: Order, t: float) -> None:
        on_route = any(mode.follows_route for mode in self._modes_meant())
        if self.navigator.change_route(order, t, on_route, self.starter.middle):
            self.manoeuvres.forget_proposal()
        self.supervisor.interruption.note_progress(self.navigator.progress())

    def _modes_meant(self) -> list[ModeSpec]:
        """Gives the wanted mode, and any that the pilot will go back to by itself."""
        supervisor = self.supervisor
        modes = [supervisor.status().wanted]
        if modes[0] is MANUAL:
            modes.append(supervisor.modes[supervisor.takeover.interrupted.mode])
        if (broken_off := supervisor.interruption.memory) and self.settings.resume:
            modes.append(supervisor.modes[broken_off.mode])
        return modes

    def _at_the_start(self, order: Order, estimate: Estimate) -> None:
        """A new start is for the first mark, though she has rounded it in practice or in a race."""
        self.starter.obey(order, estimate)
        by_hand = not (self.supervisor.status().wanted.follows_route or self.settings.resume)
        racing = order.seconds is not None and self.starter.middle
        if racing and by_hand and self.navigator.result().route.next_mark:
            self._change_route(Order(command="go-to-mark", number=1), estimate.t)

    def _mode_steering(self) -> ModeSpec:
        """Gives the mode in force, or raises RefusedError if that steers no course."""
        if not (mode := self.supervisor.status().in_force).steers:
            raise RefusedError("The pilot is not steering. Engage it first.")
        return mode
