"""Takes the crew's orders, settles the mode, and says when a manoeuvre starts and ends."""

import math
from collections.abc import Sequence
from copy import copy
from typing import Any

from autopilot.config.boat import Boat
from autopilot.control.helm import Helm, Steering
from autopilot.drives.interface import DriveReport
from autopilot.frame.advice import CourseChange, Turn
from autopilot.frame.estimate import Estimate, HeadingSource
from autopilot.guidance.setpoint import Conn, WindCourse
from autopilot.manoeuvres.consent import Consent
from autopilot.manoeuvres.progress import Manoeuvre, Phase, swings_through_wind
from autopilot.manoeuvres.zigzag import Zigzag, has_room
from autopilot.messages import Memory, Mode, Order, RefusedError
from autopilot.navigation import route_editor as editor
from autopilot.navigation.navigator import Navigator
from autopilot.navigation.steadying import LARGE_TURN
from autopilot.supervisor.alarms import AlarmPanel
from autopilot.supervisor.behaviour import hindrances
from autopilot.supervisor.faults import BY_CODE, SAILING, STEERING
from autopilot.supervisor.modes import Modes
from autopilot.supervisor.restart import Interruption
from policies.units import DEGREE

MANOEUVRE_TIME_LIMIT_S = 30.0
"""For a 10 m boat."""
LEAST_TURN = 0.5 * DEGREE
STEPPING_UP_S = 1.0
"""After a fault has cleared, the course is known within this time."""

_NOT_STEERING = "The pilot is not steering. Engage it first."
_NEAR_DEAD_RUN = "The wind is so near the stern that the boom may be on either side. Head up first."


class Skipper:
    def __init__(self, boat: Boat, navigator: Navigator, helm: Helm, memory: Memory) -> None:
        self.panel = AlarmPanel()
        self.consent = Consent(boat.settings.manoeuvres)
        self._modes, self._conn = Modes(), Conn()
        self._settings, self._navigator, self._helm = boat.settings, navigator, helm
        limit = boat.settings.manoeuvres.time_limit_s
        self._time_limit = limit or MANOEUVRE_TIME_LIMIT_S * max(boat.time_scale, 0.6)
        self._interruption = Interruption(memory, boat.settings.resume)
        self._unattended_finish = self._turning_back = False
        self._stepped_up_at = -math.inf
        passage = navigator.passage
        if memory.route == passage.digest and memory.mark < len(passage.marks):
            passage.go_to(memory.mark, memory.aims_left)

    @property
    def wanted(self) -> Mode:
        return self._modes.wanted

    @property
    def in_force(self) -> Mode:
        return self._modes.in_force

    @property
    def steering(self) -> bool:
        return self.in_force not in (Mode.STANDBY, Mode.HOLD)

    @property
    def sailing(self) -> bool:
        return self.wanted in (Mode.WIND, Mode.ROUTE)

    @property
    def manoeuvre(self) -> Manoeuvre | None:
        return self._helm.manoeuvre

    @property
    def zigzag(self) -> Zigzag | None:
        return self._helm.zigzag

    @property
    def course_change(self) -> CourseChange | None:
        """The large turn that route mode has announced, unless a manoeuvre is taking its place."""
        advice = self._navigator.advice
        steering = self.in_force is Mode.ROUTE and not self.manoeuvre
        return advice.course_change if advice and steering and not advice.dodge else None

    def memory(self) -> Memory:
        conn, by_compass = self._conn, self.wanted is Mode.HEADING
        variation = conn.variation if by_compass else None
        return self._interruption.memory or Memory(
            mode=self.wanted,
            heading=round(conn.heading, 3) if by_compass else 0.0,
            variation=variation and round(variation, 3),
            wind_angle=conn.angle if self.wanted is Mode.WIND else 0.0,
            **self._progress(),
        )

    def obey(
        self, orders: Sequence[Order], estimate: Estimate, drive: DriveReport
    ) -> list[str | None]:
        """Gives the reason for each refusal. Standby beats any order that arrives with it."""
        self._conn.follow_north(estimate)
        if self._interruption.memory and self._interruption.resumes:
            self._resume(self._interruption.memory, estimate, drive)
        refusals: list[str | None] = []
        standby = any(order.command == "standby" for order in orders)
        for order in orders:
            try:
                if standby and order.command == "engage":
                    raise RefusedError("Standby was ordered at the same moment.")
                self._carry_out(order, estimate, drive)
            except RefusedError as reason:
                refusals.append(str(reason))
            else:
                refusals.append(None)
                if order.command not in ("zigzag", "acknowledge"):
                    self._helm.zigzag = None
                # An acknowledgement is for the alarms that the crew can see.
                if order.command != "acknowledge" or self.panel.shows("route-finished"):
                    self._unattended_finish = False
        return refusals

    def review(self, dt: float, estimate: Estimate, symptoms: dict[str, str]) -> None:
        """Lets the faults have their say on the mode, and the mode its say on the manoeuvre."""
        t, before = estimate.t, self.in_force
        if self.wanted is Mode.ROUTE and self._navigator.passage.finished:
            self._modes.select(Mode.WIND)
            self._unattended_finish = True
        elif self.wanted is not Mode.ROUTE and self._navigator.plotter:
            self._navigator.plotter.accept()
        if "stalled" in symptoms and self._settings.resume and self._modes.engaged:
            self._interruption.begin(t, self.memory())
        self.panel.review(t, symptoms | self._own_symptoms(t))
        if self.sailing:
            self.panel.supersede("nearly-by-the-lee", by="sails-over")
        self._modes.review(self.panel)
        if self.in_force is not Mode.ROUTE:
            self.consent.spend()
            if before is Mode.ROUTE:
                self._conn.take_over(estimate, self._navigator.breeze)
        elif before is not Mode.ROUTE:
            self._navigator.take_over(estimate, ordered=False)
        if self._modes.is_above(before):
            self._stepped_up_at = t

        advice = self._navigator.advice
        switch = advice.switch if advice and self.in_force is Mode.ROUTE else None
        if self.manoeuvre and self._pointless(t, self.manoeuvre, switch is not None):
            self._helm.manoeuvre = None
        self.consent.review(t, dt, None if self.manoeuvre else switch)
        if (proposal := self.consent.proposal) and proposal.turn and proposal.cleared:
            self.consent.spend()
            self._helm.manoeuvre = Manoeuvre(proposal.turn, proposal.onto, t, self._time_limit)

    def steer(self, estimate: Estimate, rate: float) -> Steering | None:
        """None in standby, and when there is nothing to steer by."""
        if not self.steering:
            self._helm.zigzag = None
            return None
        navigator, manoeuvring = self._navigator, self.manoeuvre is not None
        # Wind that is measured and yet ruled out is a calm, in which it comes from anywhere.
        becalmed = self.sailing and self.in_force is Mode.HEADING and estimate.wind is not None
        breeze = None if becalmed and not manoeuvring else navigator.breeze
        course = self._conn.course(
            self.wanted, self.in_force, breeze, navigator.advice, manoeuvring
        )
        steering = self._helm.steer(estimate, course, rate)
        if self.zigzag and (self.zigzag.done or self._against_zigzag(estimate, steering.error)):
            self._helm.zigzag = None
        if self.sailing and isinstance(course, WindCourse):
            self._conn.heading = steering.course
        # The crew has seen the fault and silenced it, so nothing else would tell them of this turn.
        self._turning_back = (
            estimate.t - self._stepped_up_at < STEPPING_UP_S
            and not self.panel.sounding
            and (abs(steering.error) > LARGE_TURN or self.course_change is not None)
        )
        return steering

    def _carry_out(self, order: Order, estimate: Estimate, drive: DriveReport) -> None:
        match order.command:
            case "standby":
                self._modes.select(Mode.STANDBY)
                self._interruption.end()
            case "engage":
                self._engage(Mode(order.mode or ""), estimate, drive)
            case "adjust":
                self._adjust((order.degrees or 0.0) * DEGREE, estimate)
            case "tack" | "gybe":
                self._go_round(Turn(order.command), estimate)
            case "confirm":
                self.consent.confirm(estimate.t, Turn(order.turn) if order.turn else None)
            case "cancel":
                self._cancel(estimate)
            case command if command in editor.COMMANDS:
                self._change_route(order, estimate.t)
            case "response":
                self._helm.law.response = order.response or 0.0
            case "sail":
                self._navigator.set_sail(order.number or 1)
            case "zigzag":
                if objection := self._against_zigzag(estimate):
                    raise RefusedError(objection)
                self._helm.zigzag = Zigzag(estimate.t)
            case "recalibrate":
                if self._modes.engaged:
                    raise RefusedError("Go to standby first: every bearing may change.")
            case "acknowledge":
                self.panel.acknowledge()
                if self.panel.shows("restarted"):
                    self._interruption.end()

    def _engage(
        self, mode: Mode, estimate: Estimate, drive: DriveReport, any_mode: bool = False
    ) -> None:
        """With `any_mode`, it is enough that some mode can be steered."""
        passage = self._navigator.passage
        if self._settings.drive is None:
            raise RefusedError("The boat file names no `drive`, so the pilot only advises.")
        if mode is Mode.ROUTE and not passage.marks:
            if self._navigator.plotter:
                raise RefusedError("The plotter sends no waypoint (RMB). Make one active.")
            raise RefusedError("There is no route. Load one, or drop a mark.")
        for code in hindrances(mode, estimate, drive):
            ruled_out = BY_CODE[code].rules_out
            if ruled_out >= STEERING if any_mode else mode in ruled_out:
                raise RefusedError(f"Cannot engage {mode} mode. {BY_CODE[code].cause}")
        if not drive.ready:
            raise RefusedError("The drive is not ready yet. Check its power and cable.")
        if mode is not self.wanted:
            self._helm.manoeuvre = self._way_in(mode, estimate, drive.rate, any_mode)
            self._conn.take_over(estimate, self._navigator.breeze)
        if mode is Mode.ROUTE and passage.finished:
            passage.go_to(0)
        if mode is Mode.ROUTE and self.in_force is not mode:
            self._navigator.take_over(estimate, ordered=True)
        self._modes.select(mode)
        self._interruption.end()
        self.panel.note_engaging()

    def _way_in(
        self, mode: Mode, estimate: Estimate, rate: float, urgent: bool
    ) -> Manoeuvre | None:
        """The manoeuvre, if any, that a new mode starts with. Raises RefusedError.

        Heading up from a dead run is a gybe if the boom is not on the side that it seems to be.
        """
        if (under_way := self.manoeuvre) and under_way.phase is Phase.TURNING and self.steering:
            raise RefusedError(f"A {under_way.turn} is under way. Cancel it or let it finish.")
        if mode is Mode.HEADING or self.in_force in SAILING:
            return None
        if swings_through_wind(estimate, rate) and not urgent:
            raise RefusedError("The boat is swinging toward a tack or a gybe. Steady her first.")
        if estimate.tack_certain:
            return None
        if estimate.wind and self.consent.is_free(estimate.t, Turn.GYBE):
            return Manoeuvre(Turn.GYBE, estimate.tack, estimate.t, self._time_limit, needed=True)
        if urgent:
            return None
        raise RefusedError(f"Cannot engage {mode} mode. {_NEAR_DEAD_RUN}")

    def _change_route(self, order: Order, t: float) -> None:
        navigator, broken_off = self._navigator, self._interruption.memory
        resuming = broken_off and broken_off.mode is Mode.ROUTE and self._interruption.resumes
        on_route, before = self.wanted is Mode.ROUTE or bool(resuming), navigator.passage.mark
        navigator.editor.obey(order, under_way=on_route)
        after = navigator.passage.mark
        if not (before and after and before.position.offset_to(after.position) == 0):
            self.consent.spend()
            navigator.note_new_mark(t, on_route)
        if broken_off:
            self._interruption.memory = broken_off.model_copy(update=self._progress())

    def _progress(self) -> dict[str, Any]:
        passage = self._navigator.passage
        return {"mark": passage.index, "aims_left": passage.aims_left, "route": passage.digest}

    def _resume(self, memory: Memory, estimate: Estimate, drive: DriveReport) -> None:
        passage, mode = self._navigator.passage, memory.mode
        if mode is Mode.ROUTE and self._navigator.plotter and memory.route != passage.digest:
            return
        # The boat may have carried its way over the finish meanwhile.
        if mode is Mode.ROUTE and passage.finished:
            mode, self._unattended_finish = Mode.WIND, True
        try:
            self._engage(mode, estimate, drive, self._interruption.urgent(estimate.t))
        except RefusedError:
            return
        if memory.mode is Mode.HEADING:
            self._conn.restore(memory.heading, memory.variation, estimate)
        elif memory.mode is Mode.WIND:
            self._conn.angle = memory.wind_angle

    def _adjust(self, turn: float, estimate: Estimate) -> None:
        if not self.steering:
            raise RefusedError(_NOT_STEERING)
        if self.manoeuvre:
            raise RefusedError(f"A {self.manoeuvre.turn} is under way. Cancel it or let it finish.")
        breeze, mode = self._navigator.breeze, self.wanted
        if self.sailing:
            # The crew may be dodging something, so their turn counts and the route waits.
            mode = Mode.HEADING if self.in_force is Mode.HEADING else Mode.WIND
        conn = copy(self._conn)
        if mode is not self.wanted:
            conn.take_over(estimate, breeze)
        angle = conn.angle
        conn.adjust(turn, estimate.tack, breeze)
        if mode is Mode.WIND and abs(conn.angle - angle) < LEAST_TURN < abs(turn):
            raise RefusedError("Wind mode goes no nearer the wind or a dead run. Use heading mode.")
        self._conn = conn
        if mode is not self.wanted:
            self._modes.select(mode)

    def _go_round(self, turn: Turn, estimate: Estimate) -> None:
        breeze = self._navigator.breeze
        if not self.steering:
            raise RefusedError(_NOT_STEERING)
        if self.consent.forbids(turn):
            raise RefusedError(f"The boat file says `{turn}: never`.")
        if self.manoeuvre:
            raise RefusedError(f"A {self.manoeuvre.turn} is under way already.")
        if breeze is None or estimate.wind is None:
            raise RefusedError(f"The true wind is not known, so the pilot cannot {turn}.")
        if turn is Turn.TACK and not estimate.tack_certain:
            raise RefusedError(_NEAR_DEAD_RUN)
        onto = estimate.tack.other
        self._helm.manoeuvre = Manoeuvre(turn, onto, estimate.t, self._time_limit, by_crew=True)
        self.consent.stand_off(estimate.t)

    def _cancel(self, estimate: Estimate) -> None:
        if not (self.manoeuvre or self.consent.proposal or self.zigzag):
            raise RefusedError("There is no tack or gybe to cancel.")
        if (under_way := self.manoeuvre) and (under_way.crossed or under_way.committed):
            where = "through the wind" if under_way.crossed else "swinging too fast to stop"
            raise RefusedError(f"The boat is {where}, so the {under_way.turn} stands.")
        self._helm.manoeuvre = None
        self.consent.stand_off(estimate.t)

    def _against_zigzag(self, estimate: Estimate, turn_to_course: float = 0.0) -> str | None:
        if self.wanted not in (Mode.HEADING, Mode.WIND) or self.in_force is not self.wanted:
            return "A zigzag needs heading or wind mode."
        if self.manoeuvre:
            return f"A {self.manoeuvre.turn} is under way."
        if estimate.rudder is None or estimate.heading_source is not HeadingSource.COMPASS:
            return "A zigzag needs a compass and the rudder's angle."
        if not has_room(estimate, self._navigator.breeze, turn_to_course):
            return "A zigzag needs room to swing. Come to a beam reach."
        return None

    def _pointless(self, t: float, manoeuvre: Manoeuvre, advised: bool) -> bool:
        """Once the boat is turning, the safest thing is to finish."""
        if not self.steering and manoeuvre.is_overdue(t):
            return True
        wanted = self.steering and (manoeuvre.by_crew or manoeuvre.needed or advised)
        return not self._modes.engaged or (manoeuvre.phase is Phase.BUILDING_SPEED and not wanted)

    def _own_symptoms(self, t: float) -> dict[str, str]:
        proposal, plotter = self.consent.proposal, self._navigator.plotter
        showing = {
            "new-waypoint": plotter and plotter.offered and self.wanted is Mode.ROUTE,
            "turning-back": self._turning_back and self.steering,
            "restarted": self._interruption.alarming(t),
            "route-finished": self._unattended_finish and self._modes.engaged,
            "manoeuvre-failed": self._close_manoeuvre(t),
            "manoeuvre-waiting": proposal and proposal.needs_confirming and self.consent.overdue,
            "manoeuvre-barred": proposal and proposal.turn is None and not proposal.due_in,
        }
        return {code: "" for code, shows in showing.items() if shows}

    def _close_manoeuvre(self, t: float) -> bool:
        """Puts away one that has ended, and says whether its failure needs the crew."""
        manoeuvre, breeze = self.manoeuvre, self._navigator.breeze
        if manoeuvre is None or manoeuvre.phase not in (Phase.DONE, Phase.FAILED):
            return False
        self._helm.manoeuvre = None
        if manoeuvre.phase is Phase.FAILED:
            return manoeuvre.by_crew or self.consent.failed(t, manoeuvre.turn)
        self.consent.succeeded(manoeuvre.turn)
        if self.wanted is Mode.HEADING and breeze:
            self._conn.mirror(breeze)
        return False
