"""Puts the pilot into a mode: on an order, after a restart or a takeover, or as a failsafe.

Engaging concerns four stages, and each may refuse it before any of them has changed. What the
pilot does unasked is the same order, given beforehand in the boat file.
"""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from autopilot.config.boat import BoatFile
from autopilot.config.failsafe import Action, Home
from autopilot.config.marks import GivenMark
from autopilot.control.controller import Controller
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import Estimate
from autopilot.frame.modes import MANUAL, ModeSpec, Status, Sticks
from autopilot.guidance.stage import Guidance
from autopilot.manoeuvres.sequencer import ManoeuvreSequencer
from autopilot.messages import Memory, Mode, RefusedError
from autopilot.navigation.navigator import Navigator
from autopilot.supervisor.failsafe import DOING
from autopilot.supervisor.supervisor import Supervisor

_as_memory = lru_cache(maxsize=1)(Memory)
"""The daemon asks in every tick, and the answer seldom changes."""


@dataclass(frozen=True)
class Engager:
    """It is part of the pilot's wiring, and has no state of its own."""

    settings: BoatFile
    navigator: Navigator
    supervisor: Supervisor
    guidance: Guidance
    manoeuvres: ManoeuvreSequencer
    controller: Controller

    def memory(self, estimate: Estimate) -> Memory:
        """Gives what would have to be ordered again after a restart."""
        supervisor = self.supervisor
        circumstances, wanted = supervisor.circumstances(), supervisor.status().wanted
        if broken_off := supervisor.interruption.memory:
            return broken_off.model_copy(update=circumstances)
        circumstances |= self.navigator.progress()
        if wanted is MANUAL:
            return supervisor.takeover.interrupted.model_copy(update=circumstances)
        saved = self.guidance.modes[wanted.name].save(estimate)
        return _as_memory(**supervisor.progress(), **saved, **circumstances)

    def engage(
        self, mode: ModeSpec, estimate: Estimate, drive: DriveReport, urgent: bool = False
    ) -> None:
        """With `urgent`, it is enough that one of the mode's fallbacks can be steered."""
        status = self.supervisor.status()
        if self.settings.drive is None:
            raise RefusedError("The boat file names no `drive`, so the pilot only advises.")
        if mode.follows_route:
            self.navigator.check_route()
        if mode.keeps_station and status.motoring:
            raise RefusedError("Station is kept under sail. Stop motoring first.")
        self.supervisor.check_needs(mode, estimate, drive, or_fallback=urgent)
        if mode is not status.wanted:
            self.manoeuvres.change_mode(status.in_force, mode, estimate, drive.rate, urgent)
        if self.starts_afresh(mode) or mode.keeps_station:
            self.guidance.modes[mode.name].enter(estimate)
        if mode.follows_route:
            self.navigator.begin_route(already_steered=mode is status.in_force)
        self.supervisor.engage(mode)
        self.controller.jog(estimate.t, 0)

    def keep_station(self, place: GivenMark | None, estimate: Estimate, drive: DriveReport) -> None:
        """With no place, it is where she is. Raises RefusedError."""
        mode = self.supervisor.modes[Mode.STATION]
        if place:
            self.navigator.check_station(place.place(1), estimate.position)
        self.engage(mode, estimate, drive)
        if place:
            self.guidance.modes[mode.name].restore(Memory(station=(place.lat, place.lon)), estimate)

    def starts_afresh(self, mode: ModeSpec) -> bool:
        """Says whether a course that the crew sets in a mode starts from the way the boat is going.

        It does after the last mark too, since the guard may have turned her from the mode's course.
        """
        status = self.supervisor.status()
        return mode is not status.wanted or (status.sailing_on and mode is status.in_force)

    def take_over(self, sticks: Sticks, estimate: Estimate, drive: DriveReport) -> None:
        """Gives the rudder to the sticks, whatever the boat is doing. Raises RefusedError."""
        supervisor, takeover = self.supervisor, self.supervisor.takeover
        takeover.admit(estimate.t)
        if (wanted := supervisor.status().wanted) is not MANUAL:
            supervisor.check_drive(drive)
            goes_on = wanted.engaged or self.settings.resume
            takeover.begin(self.memory(estimate) if goes_on else Memory())
            self.manoeuvres.abandon()
            supervisor.engage(MANUAL)
        takeover.hear(estimate.t, sticks)

    def hand_back(self, estimate: Estimate, drive: DriveReport) -> None:
        """A route or a station is taken up again, and any other course is the one that she has."""
        supervisor = self.supervisor
        supervisor.takeover.release()
        if supervisor.status().wanted is not MANUAL:
            return
        memory = self.memory(estimate)
        supervisor.stand_by()
        if memory.mode != Mode.STANDBY:
            supervisor.interruption.begin(estimate.t, memory, wait=0.0)
            self._resume(memory, estimate, drive, urgent=True, as_she_goes=True)

    def note_stall(self, estimate: Estimate) -> None:
        """Keeps what a pilot that resumes was doing, before the stall sends it to standby."""
        if self.settings.resume and self.supervisor.status().wanted.engaged:
            memory = self.memory(estimate)
            if memory.mode != Mode.STANDBY:
                self.supervisor.interruption.begin(estimate.t, memory)

    def act_unasked(self, status: Status, estimate: Estimate, drive: DriveReport) -> bool:
        """Does whatever has fallen due since the last tick, and says whether anything had."""
        supervisor, t = self.supervisor, estimate.t
        if status.wanted is MANUAL:
            if lapsed := supervisor.takeover.has_lapsed(t):
                supervisor.takeover.note_lapsed(t)
                self.hand_back(estimate, drive)
            return lapsed
        if (memory := supervisor.interruption.memory) and self.settings.resume:
            self._resume(memory, estimate, drive, supervisor.interruption.is_urgent(t))
            return True
        action = supervisor.failsafe.due if status.wanted.engaged else None
        if not (action or (status.sailing_on and self._stays_at_end(status))):
            return False
        # It is tried again in each tick, since a tack may be under way or the wind be lost.
        with suppress(RefusedError):
            if action:
                self.manoeuvres.check_none_under_way()
                self._take_action(action, status, estimate, drive)
            else:
                self._stay_at_end(estimate, drive)
            supervisor.note_turn(t)
        return True

    def _stays_at_end(self, status: Status) -> bool:
        home, marks = self.settings.failsafe.home, self.navigator.result().route.marks
        at_home = home and marks and marks[-1].position == (home.lat, home.lon)
        return bool(status.preferences.station_at_end or at_home)

    def _stay_at_end(self, estimate: Estimate, drive: DriveReport) -> None:
        """She stays where she is if the last mark was skipped, or is no place for a station."""
        route = self.navigator.result().route
        last = GivenMark.of(route.marks[-1]) if route.finished and route.arrived else None
        try:
            self.keep_station(last, estimate, drive)
        except RefusedError:
            self.keep_station(None, estimate, drive)

    def _take_action(
        self, action: Action, status: Status, estimate: Estimate, drive: DriveReport
    ) -> None:
        failsafe, home = self.supervisor.failsafe, self.settings.failsafe.home
        homing = home and status.wanted.follows_route and self._is_route(home)
        try:
            if home and (action == "home" or homing):
                failsafe.note_done(self._go_home(home, status, estimate, drive))
            else:
                self._stay_here(status, estimate, drive)
                failsafe.note_done(DOING["station"])
        except RefusedError as reason:
            failsafe.note_refused(str(reason))
            raise

    def _go_home(self, home: Home, status: Status, estimate: Estimate, drive: DriveReport) -> str:
        """Says what she is doing. If she cannot be sent home, she stays where she is."""
        mode = self.supervisor.mode_named(Mode.ROUTE)
        self.supervisor.check_needs(mode, estimate, drive, or_fallback=False)
        if not self._is_route(home):
            try:
                self.navigator.go_home(home.mark, estimate.t)
            except RefusedError as reason:
                self._stay_here(status, estimate, drive)
                return f"She cannot be sent home, and holds station. {reason}"
            self.manoeuvres.forget_proposal()
        self.engage(mode, estimate, drive)
        return DOING["home"]

    def _stay_here(self, status: Status, estimate: Estimate, drive: DriveReport) -> None:
        if not status.wanted.keeps_station:
            self.keep_station(None, estimate, drive)

    def _is_route(self, home: Home) -> bool:
        marks = self.navigator.result().route.marks
        return [mark.position for mark in marks] == [(home.lat, home.lon)]

    def _resume(
        self,
        memory: Memory,
        estimate: Estimate,
        drive: DriveReport,
        urgent: bool,
        as_she_goes: bool = False,
    ) -> None:
        supervisor = self.supervisor
        mode = supervisor.mode_named(memory.mode)
        if mode.follows_route and not self.navigator.has_route_of(memory):
            return
        # The boat may have carried her way over the finish meanwhile.
        if finished := mode.follows_route and self.navigator.result().route.finished:
            mode = supervisor.modes[mode.fallbacks[0]]
        try:
            self.engage(mode, estimate, drive, urgent)
        except RefusedError:
            return
        if mode.keeps_station or not (finished or as_she_goes):
            self.guidance.modes[mode.name].restore(memory, estimate)
        if finished or memory.own_course:
            supervisor.note_sailing_on(unattended=finished)
