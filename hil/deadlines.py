"""Works out from the simulator's truth which alarms are due, and reports any that are late."""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

from hil.boat import DRAWING
from hil.lockstep import HOST_FAULTS
from hil.shore import depth_at
from hil.world import World
from policies.units import DEGREE, KNOT, wrap

LOSS_S = 5.0
"""The pilot has this long to raise the alarm for a lost device, a restart or an accident."""
LOSS_PERIODS = 3
"""For a slow sensor, the pilot has this many of its periods instead, plus its delay."""
FROZEN_S = 60.0
"""The pilot has this long to notice a frozen sensor, from when the truth last agreed with it."""
LOOK_S = 0.5
"""The crew looks at the display this often, and that delay is not counted against the pilot."""
EARLY_S = 10.0
"""An alarm that the sails have gone over counts if it comes up to this long before they do."""
HEARD_FOR_S = 5.0
"""Faults that begin this soon after a start need no alarm.

A pilot cannot miss a sensor that it has never heard.
"""

SENSORS = ("gps", "compass", "wind", "log")
FEEDBACK_FAULTS = frozenset({"rudder-silent", "rudder-frozen", "rudder-jumped"})
STEERING_FAULTS = (
    HOST_FAULTS
    | FEEDBACK_FAULTS
    | ({"rudder-jammed"} | {"drive-silent", "drive-rebooted", "drive-overheated", "drive-voltage"})
)
OF_THE_FAILSAFE = frozenset({"lost-contact", "low-battery", "off-station", "sheet-silent"})
OF_THE_WATCH = (
    frozenset({"wind-shift", "shallow", "depth-silent", "watch", "man-overboard"}) | OF_THE_FAILSAFE
)
"""These alarms account for no accident and no turn."""
SHALLOW_S = 6.0
"""The pilot has this long to alarm, once the water is shallower than the crew's limit."""
CLEARLY_SHALLOW = 0.95
_HOST_ALARMS = ("restarted", "stalled")
_LOSSES = {f"{name}-silent" for name in (*SENSORS, "rudder", "drive", "sheet")}
_LOSSES |= {"drive-overheated", "drive-voltage"}

TURNED = 40 * DEGREE
"""A turn of more than this contradicts a frozen compass or vane."""
MOVED_M = 60.0
"""Moving further than this contradicts a frozen GPS."""
SPEED_CHANGED = 2 * KNOT
"""A change of speed of more than this contradicts a frozen log."""
RUDDER_MOVED = 6 * DEGREE
"""A movement of more than this contradicts a frozen rudder sensor."""
CONTRADICTED_FOR_S = 10.0
"""An alarm falls due once the truth has contradicted a frozen value for this long."""
DRIFTED = 10 * DEGREE
"""A compass that has drifted this far no longer agrees with another pilot's."""
MAKING_WAY = 2 * KNOT
NO_HEADING_S = 20.0
"""With every source of heading dead, an engaged pilot must raise the alarm within this long."""


class _Truth(NamedTuple):
    position: complex
    heading: float
    speed: float
    rudder: float


class AlarmDeadlines:
    def __init__(self, world: World) -> None:
        self._world = world
        self._faults: frozenset[str] = frozenset()
        self._due: dict[str, float] = {}
        """The time by which each alarm code must show."""
        self._any_due: dict[str, float] = {}
        self._frozen_at: dict[str, _Truth] = {}
        self._agreed_at: dict[str, float] = {}
        self._started_at = 0.0
        self._after_host: str | None = None
        self._had_heading_at = 0.0
        self._foretold_at = -math.inf
        self._showed_sails_over = False
        self._deep_at = 0.0
        self.wind_matters = True
        """It does not under motor, unless the crew has chosen a wind mode."""

    @property
    def blind(self) -> bool:
        """Whether the pilot cannot know where the wind is, or where the bow points."""
        # Another pilot has a compass of its own, so it makes nothing of bearings from a wrong one.
        compass_wrong = self._world.compass_drift > DRIFTED or "compass-jumped" in self._faults
        at_odds = self._world.scenario.drive.type == "nmea" and compass_wrong
        headless = not (self._sound("compass") or self._sound("gps"))
        return at_odds or headless or not self._sound("wind")

    def expect_later(self, code: str) -> None:
        """Makes an alarm fall due once the host runs again."""
        self._after_host = code

    def note_death(self) -> None:
        """A host that dies in a stall knows only that it has restarted."""
        self._after_host = self._after_host and "restarted"

    def note_answered(self) -> None:
        """Stops expecting alarms for a restart or a stall.

        A crew who goes to standby or engages has answered for it, whether or not they saw it.
        """
        self._after_host = None
        self._due = {code: by for code, by in self._due.items() if code not in _HOST_ALARMS}

    def expect_any(self, occasion: str) -> None:
        """Expects some alarm for an accident, unless one came just before it.

        A frozen vane hides an accident until it has been found out, so the pilot then has longer.
        """
        foretold, self._foretold_at = self._world.t - self._foretold_at < EARLY_S, -math.inf
        if foretold:
            return
        wait = FROZEN_S if "wind-frozen" in self._world.faults else LOSS_S
        self._any_due.setdefault(occasion, self._world.t + wait)

    def watch(self, showing: Collection[str], engaged: bool) -> Iterator[str]:
        t, faults = self._world.t, self._world.faults
        begun, self._faults = faults - self._faults, faults
        self._note_sails_over("sails-over" in showing)
        if HOST_FAULTS & faults:
            self._started_at = self._had_heading_at = t
            self._due, self._frozen_at = {}, {}
            self._any_due = dict.fromkeys(self._any_due, t + LOSS_S)
            return
        if self._after_host:
            self._due[self._after_host], self._after_host = t + LOSS_S, None
        if t - self._started_at > HEARD_FOR_S:
            for kind in begun:
                self._begin(kind)
        self._watch_frozen(engaged)
        if not (engaged and self._headless()) or "no-heading" in showing:
            self._had_heading_at = t
        elif t - self._had_heading_at > NO_HEADING_S + LOOK_S:
            yield "no no-heading alarm in time"
        for code, deadline in list(self._due.items()):
            over = code not in _HOST_ALARMS and not self._observable(code)
            if code in showing or over:
                del self._due[code]
            elif t > deadline + LOOK_S:
                yield f"no {code} alarm in time"
        for occasion, deadline in list(self._any_due.items()):
            if not OF_THE_WATCH.issuperset(showing):
                del self._any_due[occasion]
            elif t > deadline:
                yield f"no alarm for {occasion}"

    def watch_depth(self, showing: Collection[str], limit: float) -> Iterator[str]:
        """`limit` is the depth that the display says the alarm is set to."""
        world = self._world
        heard = self._sound("depth") and not {"line-noise", *HOST_FAULTS} & self._faults
        deep = depth_at(world.scenario.sea, world.boat.position) > CLEARLY_SHALLOW * limit
        if deep or not heard or "shallow" in showing or world.t - self._started_at < HEARD_FOR_S:
            self._deep_at = world.t
        elif world.t - self._deep_at > SHALLOW_S:
            yield "no shallow alarm in time"

    def _note_sails_over(self, shows: bool) -> None:
        """Notes an alarm that comes just before the sails go over, as it may be gone by then."""
        t, crossings = self._world.t, self._world.crossings
        for_the_last = crossings and t - crossings[-1].t < EARLY_S
        in_irons = abs(self._world.boat.wind_angle) < DRAWING and t - self._foretold_at < EARLY_S
        if in_irons or (shows and not self._showed_sails_over and not for_the_last):
            self._foretold_at = t
        self._showed_sails_over = shows

    def _begin(self, kind: str) -> None:
        world, name = self._world, kind.partition("-")[0]
        if kind in _LOSSES:
            sensor = getattr(world.scenario.instruments, name, None)
            periods = LOSS_PERIODS / sensor.hz + sensor.delay_s if sensor and sensor.hz else 0.0
            self._due[kind] = world.t + max(LOSS_S, periods)
        elif kind.endswith("-frozen"):
            if name == "wind":
                self._any_due = dict.fromkeys(self._any_due, world.t + FROZEN_S)
            boat = world.boat
            self._frozen_at[kind] = _Truth(
                boat.position, boat.heading, boat.speed, world.drive.rudder
            )
            self._agreed_at[kind] = world.t

    def _observable(self, code: str) -> bool:
        """Whether a fault lasts, in a device that the boat has, with no graver one hiding it."""
        world, name = self._world, code.partition("-")[0]
        if code not in world.faults:
            return False
        if name in SENSORS:
            fitted = self._fitted(name) and (self.wind_matters or name != "wind")
            return fitted and (code.endswith("silent") or f"{name}-silent" not in world.faults)
        if code == "sheet-silent":
            return bool(world.winch and world.winch.own_device)
        if code == "drive-silent":
            return world.scenario.drive.type != "nmea"
        if code in FEEDBACK_FAULTS and not world.scenario.drive.rudder_sensor:
            return False
        hidden = {"drive-silent", "drive-rebooted"} & world.faults
        return world.scenario.drive.type == "pypilot" and not hidden

    def _watch_frozen(self, engaged: bool) -> None:
        t = self._world.t
        for kind, then in list(self._frozen_at.items()):
            if kind not in self._faults:
                del self._frozen_at[kind]
            elif not self._contradicted(kind, then, engaged):
                self._agreed_at[kind] = t
            elif t - self._agreed_at[kind] > CONTRADICTED_FOR_S:
                self._due[kind] = self._agreed_at[kind] + FROZEN_S
                del self._frozen_at[kind]

    def _contradicted(self, kind: str, then: _Truth, engaged: bool) -> bool:
        boat, drive = self._world.boat, self._world.drive
        by_gps = self._sound("gps") and boat.speed > MAKING_WAY
        turned = abs(wrap(boat.heading - then.heading)) > TURNED
        match kind:
            case "gps-frozen":
                return self._sound("log") and abs(boat.position - then.position) > MOVED_M
            case "compass-frozen":
                return turned and by_gps
            case "wind-frozen":
                return turned and by_gps and self._sound("compass")
            case "log-frozen":
                return self._sound("gps") and abs(boat.speed - then.speed) > SPEED_CHANGED
        driven = engaged and drive.holding and STEERING_FAULTS & self._faults == {kind}
        return driven and abs(drive.rudder - then.rudder) > RUDDER_MOVED

    def _headless(self) -> bool:
        """Whether the boat is under way with every instrument that could give a heading dead."""
        world = self._world
        return world.boat.speed > MAKING_WAY and all(
            not self._fitted(name) or {f"{name}-frozen", f"{name}-silent"} & self._faults
            for name in ("compass", "gps", "wind")
        )

    def _sound(self, name: str) -> bool:
        return self._fitted(name) and not any(kind.startswith(name) for kind in self._faults)

    def _fitted(self, name: str) -> bool:
        fitted = self._world.scenario.instruments
        return getattr(fitted, name).hz > 0 or (name == "compass" and fitted.imu is not None)
