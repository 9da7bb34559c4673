"""Gathers the symptoms of every stage, raises the alarms, and settles the mode."""

import math
from collections.abc import Iterable, Sequence

from autopilot.config.boat import Boat
from autopilot.frame.advice import Navigation
from autopilot.frame.codes import Code
from autopilot.frame.drive import DriveReport
from autopilot.frame.estimate import Condition, Estimate
from autopilot.frame.modes import MANUAL, STANDBY, ModeSpec, Need, Status
from autopilot.frame.tick import Frame
from autopilot.messages import Choices, Memory, Mode, News, RefusedError
from autopilot.supervisor.alarms import AlarmPanel
from autopilot.supervisor.behaviour import BehaviourCheck
from autopilot.supervisor.crew_settings import CrewSettings
from autopilot.supervisor.failsafe import Failsafe
from autopilot.supervisor.faults import BY_CODE
from autopilot.supervisor.health import hindrances, host_symptoms, lets_go
from autopilot.supervisor.lookout import Lookout
from autopilot.supervisor.overboard import Overboard
from autopilot.supervisor.restart import Interruption, RememberedSails, RememberedWind
from autopilot.supervisor.route_check import RouteCheck
from autopilot.supervisor.takeover import Takeover
from autopilot.supervisor.traffic_check import TrafficCheck
from policies.units import DEGREE

STEPPING_UP_S = 1.0
"""After a fault has cleared, the course is known within this time."""
LARGE_TURN_BACK = 25 * DEGREE
"""A turn of this size back to the course is worth an alarm, if none is sounding."""
VOUCHED_FOR_S = 1800.0
"""A crew who says that she is not motoring is not asked again for this long."""
FREEZE_FOUND_S = 40.0
"""A vane that is found frozen this soon after the engine starts froze while she sailed by it."""
_NOTHING = Need.NOTHING


class Supervisor:
    """Keeps the mode that the crew wants apart from the one that the faults leave in force.

    The pilot steps down the wanted mode's fallbacks as faults come, and back up as they clear.
    Standby is for good.
    """

    def __init__(
        self, boat: Boat, modes: Iterable[ModeSpec], memory: Memory, choices: Choices | None = None
    ) -> None:
        self.modes = {mode.name: mode for mode in modes}
        self.interruption = Interruption(memory, boat.settings.resume)
        self._wind = RememberedWind(memory, boat.settings.resume)
        self._sails = RememberedSails(memory, boat.settings.resume)
        self._panel, self._resumes = AlarmPanel(), boat.settings.resume
        self._behaviour, self._route = BehaviourCheck(boat), RouteCheck(boat)
        self._traffic = TrafficCheck()
        self.takeover, self.failsafe = Takeover(), Failsafe(boat.settings.failsafe)
        self._wanted = self._in_force = STANDBY
        self._sailing_on = False
        """The route has ended, and the crew has set no course since."""
        self._left_route = False
        self._unattended = False
        """The route has ended, and the crew has given no sign of knowing it."""
        self._stepped_up_at = self._vouched_until = self._sailed_until = -math.inf
        self.crew_settings = CrewSettings(boat.settings.preferences, choices or Choices())
        self.overboard, self._lookout = Overboard(memory.overboard), Lookout()
        self.motoring = memory.motoring and memory.mode != Mode.STANDBY and self._resumes
        """A pilot that does not resume forgets it, since it may next start under sail."""
        self._t = 0.0

    def update(
        self,
        estimate: Estimate,
        drive: DriveReport,
        nav: Navigation,
        news: Sequence[News],
        last: Frame,
    ) -> Status:
        t, before, self._t = estimate.t, self._in_force, estimate.t
        if self._wanted.follows_route and nav.route.finished:
            self._select(self.modes[self._wanted.fallbacks[0]])
            self._sailing_on = self._unattended = True
        symptoms = self._symptoms(estimate, drive, nav, last)
        of_traffic, renewed = self._traffic.update(last.vetted.encounters, estimate)
        symptoms.update(of_traffic)
        self._panel.note_helm(self._wanted.steers)
        self._panel.review(t, symptoms | host_symptoms(news) if news else symptoms)
        for code in renewed:
            self._panel.sound_again(code)
        if self._wanted.under_sail:
            self._panel.supersede(Code.NEARLY_BY_THE_LEE, by=Code.SAILS_OVER)
        self._step_to_what_is_left(t, before)
        return self.status()

    def status(self) -> Status:
        wanted, in_force, panel = self._wanted, self._in_force, self._panel
        own = wanted.chooses_course or self._sailing_on or in_force is not wanted
        interrupted = self.interruption.memory is not None
        return Status(
            wanted,
            in_force,
            own,
            panel.alarms,
            panel.sounding,
            interrupted,
            self._sailing_on,
            self.motoring,
            self._t < self._vouched_until,
            self.crew_settings.preferences,
            self._lookout.watch_ends,
            self.overboard.casualty,
            self._left_route,
            self.takeover.sticks if wanted is MANUAL else None,
        )

    def mode_named(self, name: str, motoring: bool | None = None) -> ModeSpec:
        """Gives the mode that the crew means by a name, by default with the engine as it is."""
        mode, motoring = self.modes[name], self.motoring if motoring is None else motoring
        return self.modes[mode.under_motor] if motoring and mode.under_motor else mode

    def progress(self) -> dict[str, object]:
        """Gives the mode, as the keys of a `Memory`."""
        return {"mode": self._wanted.shown, "own_course": self._sailing_on}

    def circumstances(self) -> dict[str, object]:
        """Gives the keys of a `Memory` that hold in any mode."""
        return {
            "motoring": self.motoring,
            "overboard": self.overboard.remembered(),
            "wind": self._wind.direction,
            "tack": self._sails.tack,
        }

    def check_needs(
        self, mode: ModeSpec, estimate: Estimate, drive: DriveReport, or_fallback: bool
    ) -> None:
        """Raises RefusedError if a mode cannot be steered, or with `or_fallback` if none can."""
        needs = Need.DRIVE | Need.STEERING if or_fallback else mode.needs
        for code in hindrances(mode, estimate, drive, self.motoring):
            if BY_CODE[code].denies & needs:
                raise RefusedError(f"Cannot engage {mode.shown} mode. {BY_CODE[code].cause}")
        self.check_drive(drive)

    def check_drive(self, drive: DriveReport) -> None:
        """Raises RefusedError if the drive cannot move the rudder."""
        for code in drive.symptoms:
            if Need.STEERING in BY_CODE[code].denies:
                raise RefusedError(BY_CODE[code].cause)
        if not drive.ready:
            raise RefusedError("The drive is not ready yet. Check its power and cable.")

    def engage(self, mode: ModeSpec) -> None:
        self._select(mode)
        self.interruption.end()
        self._panel.note_engaging()

    def stand_by(self) -> None:
        self._select(STANDBY)
        self.interruption.end()

    def note_engine(self, t: float, running: bool, mode: ModeSpec) -> None:
        """The crew has said whether she is motoring, which makes `mode` the one that they want."""
        self._vouched_until = -math.inf if running or self.motoring else t + VOUCHED_FOR_S
        if running and not self.motoring and self._wanted.under_sail:
            self._sailed_until = t + FREEZE_FOUND_S
        self.motoring = running
        if mode is not self._wanted:
            self._select(mode)

    def note_overboard(self, estimate: Estimate) -> None:
        self.overboard.mark(estimate)
        self._panel.sound_again(Code.MAN_OVERBOARD)

    def note_crews_course(self, mode: ModeSpec) -> None:
        """The crew has turned the boat, so the course is now theirs, in this mode."""
        left_route = self._left_route or self._wanted.follows_route
        if mode is not self._wanted:
            self._select(mode)
        self._sailing_on, self._left_route = False, left_route

    def note_sailing_on(self, unattended: bool) -> None:
        """The mode that has just been resumed is the one that followed the end of a route."""
        self._sailing_on = True
        self._unattended |= unattended

    def note_order(self, t: float, may_turn: bool, sets_course: bool = False) -> None:
        """The crew has given an order, so they are present, and perhaps expect a turn."""
        self._unattended = False
        self._lookout.note_crew()
        if may_turn:
            self._behaviour.turns.note_cause(t)
        if sets_course:
            self._lookout.wind_shift.reset()

    def note_turn(self, t: float) -> None:
        """The pilot has taken up a new course, on the boat file's order."""
        self._unattended = False
        self._behaviour.turns.note_cause(t)

    def acknowledge(self) -> None:
        """It answers only for the alarms that the crew can see."""
        self._panel.acknowledge()
        self._lookout.note_crew()
        if self._panel.shows(Code.WIND_SHIFT):
            self._lookout.wind_shift.reset()
        if self._panel.shows(Code.RESTARTED):
            self.interruption.end()
        if self._panel.shows(Code.ROUTE_FINISHED):
            self._unattended = False

    def _select(self, mode: ModeSpec) -> None:
        self._wanted = self._in_force = mode
        self._sailing_on = self._left_route = False

    def _step_to_what_is_left(self, t: float, before: ModeSpec) -> None:
        wanted, denied = self._wanted, self._panel.denied
        if self._in_force is wanted and denied is _NOTHING:
            return
        ladder = [wanted, *(self.modes[name] for name in wanted.fallbacks)]
        best = next((mode for mode in ladder if not mode.needs & denied), None)
        if best is None:
            self._select(STANDBY)
            return
        self._in_force = best
        if best is not before:
            self._behaviour.turns.note_cause(t)
        if before in ladder and ladder.index(best) < ladder.index(before):
            self._stepped_up_at = t
            if not self._panel.sounding:
                self._behaviour.turns.forget_cause()

    def _symptoms(
        self, estimate: Estimate, drive: DriveReport, nav: Navigation, last: Frame
    ) -> dict[Code, str]:
        t, wanted = estimate.t, self._wanted
        codes = hindrances(wanted, estimate, drive, self.motoring)
        if self.motoring and t < self._sailed_until and estimate.sensors.wind is Condition.FROZEN:
            codes.append(Code.WIND_FROZEN)
        codes += self._behaviour.update(wanted, estimate, last)
        if self.overboard.casualty:
            self.overboard.drift(estimate)
            codes.append(Code.MAN_OVERBOARD)
        # On an uncrewed boat nobody would engage again, so there the pilot waits for the drive.
        # So does somebody who has the sticks, and wants the rudder the moment that it answers.
        if wanted.engaged and not (self._resumes or wanted is MANUAL) and lets_go(drive):
            codes.append(Code.DRIVE_LOST)
        if self.interruption.alarming(t):
            codes.append(Code.RESTARTED)
        if estimate.heading_source is None and self._is_meant_to_steer_again(t):
            codes.append(Code.NO_HEADING)
        broken_off = self.interruption.memory
        meant = self.modes[broken_off.mode] if broken_off else wanted
        if self._wind.has_leapt(estimate, meant.engaged) and meant.under_sail:
            codes.append(Code.WIND_LEAPT)
        if self._sails.went_over(estimate, meant.engaged and not self.motoring):
            codes.append(Code.SAILS_OVER)
        if self._unattended and wanted.engaged:
            codes.append(Code.ROUTE_FINISHED)
        if self.takeover.lapsed_at == t:
            codes.append(Code.TAKEOVER_LAPSED)
        if (station := last.vetted.demand.station) and station.strayed:
            codes.append(Code.OFF_STATION)
        if self._is_turning_back(last):
            codes.append(Code.TURNING_BACK)
            self._behaviour.turns.note_cause(t)
        symptoms = dict.fromkeys(codes, "") if codes else {}
        on_route = self._route.update(t, nav, wanted, last.vetted.encounters.waits_for_ship)
        seen = self._lookout.update(estimate, wanted, last.turning, self.crew_settings.preferences)
        volts = drive.volts if estimate.volts is None else estimate.volts
        failing = self.failsafe.update(t, estimate.dt, volts, wanted.engaged)
        of_stages = drive.symptoms, last.vetted.symptoms, last.turning.symptoms
        for others in (on_route, seen, failing, *of_stages):
            if others:
                symptoms.update(others)
        return symptoms

    def _is_meant_to_steer_again(self, t: float) -> bool:
        """Says whether the pilot takes her back after the sticks, or should have done by now."""
        if self._wanted is MANUAL:
            return self.takeover.interrupted.mode != Mode.STANDBY
        return self.interruption.memory is not None and self.interruption.is_urgent(t)

    def _is_turning_back(self, last: Frame) -> bool:
        """The crew has seen a fault and silenced it, so nothing else would tell them of this."""
        steering = last.controls.steering
        if steering is None or last.estimate.t - self._stepped_up_at >= STEPPING_UP_S:
            return False
        large = abs(steering.error) > LARGE_TURN_BACK or last.turning.course_change is not None
        return large and self._in_force.steers and not last.status.sounding
