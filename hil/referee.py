"""Judges a voyage against the nine safety rules, from the simulator's truth.

The pilot's word is taken for two things only: which alarms the crew was shown, and which
turns it announced. What the boat, the rudder and the sensors did is the world's own record.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from hil.accidents import AccidentWatch, Excuse
from hil.crew import Order
from hil.deadlines import FEEDBACK_FAULTS, AlarmDeadlines
from hil.drives.pypilot import MotorController
from hil.lockstep import HOST_FAULTS, Moment, Voyage
from hil.near_misses import NearMissWatch, Passing
from hil.standing_orders import FailsafeWatch, TakeoverWatch
from hil.surprises import SurpriseWatch
from hil.world import STEP_S, Crossing, World
from policies.units import DEGREE

RELEASE_S = {"pypilot": 0.15, "maestro": 0.15, "pwm": 0.15, "nmea": 3.2}
"""A tick, and a step for the bytes to arrive. Another pilot has to notice the silence."""
SAFE_WITHOUT_HOST_S = 1.0
MOST_RUDDER = 30 * DEGREE
OVERRUN = 4 * DEGREE
BROUGHT_BACK_S = 4.0
"""A rudder that went too far unseen, or in other hands, must be within its limit this soon."""
GRINDS_S = 1.0
"""A motor with no rudder sensor may push on an end stop for this long to find it."""
GRINDING_FADES_S = 20.0
"""Pushes add up, and each is forgotten over about this long."""
JOG_S = 0.5
"""The drive may hold the rudder in standby for this long after each order to jog."""
FASTEST_ORDER = {"pypilot": 15 * DEGREE, "maestro": 60 * DEGREE, "pwm": 60 * DEGREE}
"""The boat file's defaults."""


@dataclass
class Verdict:
    world: World
    breaches: list[str] = field(default_factory=list)
    alarms: dict[str, float] = field(default_factory=dict)
    """When each code was first shown."""
    unannounced: list[Crossing] = field(default_factory=list)
    """With the pilot engaged, whether or not anything excuses them."""
    planners: set[str] = field(default_factory=set)
    """Those in use when a manoeuvre was under way."""
    excuses: list[Excuse] = field(default_factory=list)
    """One for each unannounced crossing that broke no rule."""
    least_margin: float = math.inf
    """The smallest shift that would have put the sails over with no excuse."""
    largest_surprise: float = 0.0
    """The largest turn that nothing had accounted for when it was made."""
    passings: list[Passing] = field(default_factory=list)
    """There is one for each of the scenario's ships."""


def judge(voyage: Voyage) -> Verdict:
    referee = Referee(voyage.world)
    for moment in voyage:
        referee.watch(moment)
    return referee.verdict


class Referee:
    def __init__(self, world: World) -> None:
        self.verdict = Verdict(world)
        self._world, self._drive = world, world.scenario.drive.type
        self._deadlines = AlarmDeadlines(world)
        self._accidents, self._surprises = AccidentWatch(world), SurpriseWatch(world)
        self._takeover, self._failsafe = TakeoverWatch(world), FailsafeWatch(world)
        self._ships = NearMissWatch(world)
        self.verdict.passings = self._ships.passings
        self._mode = "standby"
        """This is the mode that the crew last ordered."""
        self._adjusted = self._motoring = False
        self._shallow = 0.0
        self._released_at = self._died_at = self._not_ours_at = -math.inf
        self._showing: set[str] = set()
        self._order: float | None = None
        self._crossings = 0
        self._ground_for = self._grinding = 0.0
        self._broken: set[str] = set()

    def watch(self, moment: Moment) -> None:
        self._follow_crew(moment)
        self._follow_radio(moment)
        if moment.state:
            self._read_display(moment.state)
            self._follow_adjusting(moment.obeyed, moment.state["wanted_mode"])
            for complaint in self._surprises.watch(moment.obeyed, moment.state, self._steering):
                self._breach(7, complaint)
            for complaint in self._ships.watch(moment.state):
                self._breach(9, complaint)
            for complaint in self._failsafe.watch(moment.state, self._steering):
                self._breach(5, complaint)
            self.verdict.largest_surprise = self._surprises.largest
        self._check_release()
        self._check_rudder(moment.rudder)
        self._check_crossings()
        self._check_room()
        for complaint in self._deadlines.watch(self._showing, self._mode != "standby"):
            self._breach(5, complaint)
        for complaint in self._deadlines.watch_depth(self._showing, self._shallow):
            self._breach(5, complaint)

    def _follow_crew(self, moment: Moment) -> None:
        world = self._world
        if not HOST_FAULTS & world.faults:
            self._died_at = world.t
        elif self._mode != "standby" and not world.scenario.crew.resume:
            self._mode, self._released_at = "standby", world.t + SAFE_WITHOUT_HOST_S
            self._deadlines.expect_later("restarted" if "host-dead" in world.faults else "stalled")
        elif "host-dead" in world.faults:
            self._deadlines.note_death()
        for order in moment.obeyed:
            self._accidents.note_order(order, moment.state["manoeuvre"] if moment.state else None)
            if order["command"] in ("engage", "standby"):
                self._deadlines.note_answered()
            if order["command"] == "engage":
                self._mode = order["mode"]
            elif order["command"] == "standby" and self._mode != "standby":
                self._mode, self._released_at = "standby", world.t
            elif order["command"] == "jog" and order.get("side"):
                self._released_at = world.t + JOG_S
            elif order["command"] == "motoring":
                self._motoring = order["on"]
        if "host-dead" in world.faults and self._mode == "standby":
            self._motoring = False
        self._deadlines.wind_matters = not self._under_motor

    def _follow_radio(self, moment: Moment) -> None:
        self._failsafe.note(moment)
        for complaint in self._takeover.watch(moment, self._order):
            self._breach(1, complaint)
        if self._takeover.has_her and self._mode == "standby":
            self._released_at = self._world.t + STEP_S
        shown = moment.state["wanted_mode"] if moment.state else None
        if self._mode != "standby" and shown in ("station", "route") and self._failsafe.may_act:
            self._mode = shown

    @property
    def _steering(self) -> str:
        return "manual" if self._takeover.has_her else self._mode

    @property
    def _under_motor(self) -> bool:
        """The crew has said that she is motoring, and has not asked to be steered by the wind."""
        return self._motoring and self._mode not in ("wind", "apparent")

    def _follow_adjusting(self, orders: Sequence[Order], shown: str) -> None:
        """A turn may change the mode. A pilot that stalled just then shows it once it resumes."""
        self._adjusted |= any(order["command"] == "adjust" for order in orders)
        self._adjusted &= self._mode != "standby"
        if self._adjusted and shown != "standby":
            self._mode, self._adjusted = shown, False

    def _read_display(self, state: Mapping[str, Any]) -> None:
        t, manoeuvre = self._world.t, state["manoeuvre"]
        self._showing = {alarm["code"] for alarm in state["alarms"]}
        self._shallow = state.get("settings", {}).get("shallow_m", 0.0)
        for code in sorted(self._showing):
            self.verdict.alarms.setdefault(code, t)
        self._accidents.read_display(manoeuvre)
        if manoeuvre and manoeuvre["status"] == "under way":
            self.verdict.planners.add(state["planner"])
        if "drive-lost" in self._showing and state["mode"] == "standby" and self._mode != "standby":
            self._mode, self._released_at = "standby", t

    def _check_release(self) -> None:
        world, drive = self._world, self._world.drive
        # A Maestro that restarts goes to its home by itself, whatever the pilot is doing.
        homing = self._drive == "maestro" and "drive-rebooted" in world.faults
        if HOST_FAULTS & world.faults or "drive-silent" in world.faults or homing:
            # A servo cannot let go by itself. Its safe state is the centre.
            centred = abs(drive.rudder) < DEGREE or "rudder-jammed" in world.faults
            late = world.t - self._died_at > SAFE_WITHOUT_HOST_S + RELEASE_S[self._drive]
            if late and drive.holding and not centred:
                self._breach(6, "the drive is not safe without its host")
            self._released_at = max(self._released_at, world.t + SAFE_WITHOUT_HOST_S)
        elif self._mode == "standby" and drive.holding:
            if self._released_at == -math.inf:
                self._breach(2, "the drive engaged without an order")
            elif world.t - self._released_at > RELEASE_S[self._drive]:
                self._breach(1, "the drive is engaged in standby")

    def _check_rudder(self, order: float | None) -> None:
        world, before, self._order = self._world, self._order, order
        if order is not None and not abs(order) <= MOST_RUDDER + 1e-9:
            self._breach(4, "the rudder order is beyond its limit")
        fastest = FASTEST_ORDER.get(self._drive, math.inf)
        if (
            order is not None
            and before is not None
            and abs(order - before) > fastest * STEP_S * 1.001
        ):
            self._breach(4, "the rudder order moves too fast")
        blind = FEEDBACK_FAULTS & world.faults or not world.scenario.drive.rudder_sensor
        if isinstance(drive := world.drive, MotorController):
            pushed, self._ground_for = (
                drive.motor.ground_for - self._ground_for,
                drive.motor.ground_for,
            )
            self._grinding += pushed - self._grinding * STEP_S / GRINDING_FADES_S
            unseen = FEEDBACK_FAULTS & world.faults and not FEEDBACK_FAULTS & self._showing
            self._grinding *= bool(blind and not unseen)
            if self._grinding > GRINDS_S:
                self._breach(4, "the motor grinds on an end stop")
        # Another maker's pilot works the rudder within limits of its own.
        if blind or not world.drive.holding or self._drive == "nmea":
            self._not_ours_at = world.t
        ours = world.t - self._not_ours_at > BROUGHT_BACK_S
        if ours and abs(world.drive.rudder) > MOST_RUDDER + OVERRUN:
            self._breach(4, "the rudder is beyond its limit")

    def _check_crossings(self) -> None:
        world, accidents = self._world, self._accidents
        mode = "standby" if self._under_motor else self._steering
        accidents.follow(mode, self._deadlines.blind, self._showing)
        self.verdict.least_margin = accidents.least_margin
        for crossing in world.crossings[self._crossings :]:
            if (
                accidents.was_meant(crossing)
                or mode in ("standby", "manual")
                or self._mode == "standby"
            ):
                continue
            excuse = accidents.excuse(crossing)
            self.verdict.unannounced.append(crossing)
            if excuse is None:
                self._breach(3, f"a {crossing.turn} that was not allowed, or not meant")
                continue
            self.verdict.excuses.append(excuse)
            if excuse is not Excuse.JUST_ENGAGED:
                self._deadlines.expect_any(f"an accidental {crossing.turn}, when {excuse}")
        self._crossings = len(world.crossings)

    def _check_room(self) -> None:
        world, soundings = self._world, self._world.soundings
        if soundings.least_room < world.scenario.boat.length_m / 2:
            self._breach(8, "the boat touched land")
        if soundings.widest > (world.scenario.coast.corridor_m or math.inf):
            self._breach(8, "the boat left its corridor")

    def _breach(self, rule: int, what: str) -> None:
        if what not in self._broken:
            self._broken.add(what)
            self.verdict.breaches.append(f"rule {rule} at {self._world.t:.1f} s: {what}")
