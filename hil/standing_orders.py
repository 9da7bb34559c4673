"""Judges what an uncrewed boat has been told beforehand: to obey the radio, and her failsafes."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from hil.lockstep import HOST_FAULTS, Moment
from hil.world import World
from policies.units import DEGREE, HOUR

LAPSES_S = 1.15
"""A takeover lasts this long after its last order, with a tick to notice."""
FULL_RUDDER = 30 * DEGREE
ALARMS_WITHIN_S = 2.0
VOLTS_WITHIN_S = 30.0
USUAL_SILENCE_S = 60.0
CLEARLY_LOW = 0.99
ACTS_WITHIN_S = 60.0
"""A failsafe has this long to act on sound instruments, since a tack may have to finish first."""


class TakeoverWatch:
    """The sticks must have the rudder in the tick that hears them, and must lapse."""

    def __init__(self, world: World) -> None:
        self._world, self._until = world, -math.inf

    @property
    def has_her(self) -> bool:
        return self._world.t <= self._until

    def watch(self, moment: Moment, last_order: float | None) -> Iterator[str]:
        wanted = None
        for order in moment.obeyed:
            if order["command"] == "standby" or (order["command"], order.get("on")) == (
                "manual",
                False,
            ):
                self._until, wanted = -math.inf, None
            elif order["command"] == "manual":
                self._until, wanted = self._world.t + LAPSES_S, order["rudder"] * FULL_RUDDER
        if wanted is not None and not HOST_FAULTS & self._world.faults:
            miss = math.inf if moment.rudder is None else abs(moment.rudder - wanted)
            if miss > 1e-6 and miss >= (
                math.inf if last_order is None else abs(last_order - wanted)
            ):
                yield "the rudder did not follow the sticks at once"
        if moment.state and moment.state["mode"] == "manual" and not self.has_her:
            yield "a takeover did not lapse"


class FailsafeWatch:
    def __init__(self, world: World) -> None:
        self._world, self._settings = world, world.scenario.boat_file.get("failsafe", {})
        self._heard_at = self._looked_at = 0.0
        self._since: dict[str, float] = {}
        """Each trouble has stood since this time, with the pilot able to act on it."""
        self._answered: set[str] = set()

    @property
    def may_act(self) -> bool:
        return bool(self._settings or self._world.scenario.boat_file.get("station_at_end"))

    def note(self, moment: Moment) -> None:
        """An order that is refused is contact all the same."""
        if moment.obeyed or moment.refused:
            self._heard_at = self._world.t
        if any(order["command"] == "engage" for order in moment.obeyed):
            self._answered |= {"low-battery"}

    def watch(self, state: Mapping[str, Any], mode: str) -> Iterator[str]:
        t, showing = self._world.t, {each["code"] for each in state["alarms"] if each["active"]}
        if t - self._looked_at > 1 or "standby" in (mode, state["wanted_mode"]):
            self._heard_at, self._since = t, {}
        self._looked_at, troubles = t, dict(self._troubles())
        self._answered &= troubles.keys()
        self._since = {code: self._since.get(code, t) for code in troubles}
        for code, since in self._since.items():
            allowed = VOLTS_WITHIN_S if code == "low-battery" else ALARMS_WITHIN_S
            if code not in showing and t - since > allowed:
                yield f"no {code} alarm in time"
            homing = (state["mark"] or {}).get("name") == "Home" and state["wanted_mode"] == "route"
            at_home = state["route_finished"] and state["marks"] == 1
            on_station = state["wanted_mode"] == "station"
            done = {"carry-on": True, "station": on_station or homing, "home": homing or at_home}
            if done[troubles[code]]:
                self._answered.add(code)
            unable = mode == "manual" or state["mode"] != state["wanted_mode"] or state["motoring"]
            if unable or self._world.faults - {"radio-silent", "winch-jammed", "winch-slow"}:
                self._since[code] = max(since, t - allowed)
            elif code not in self._answered and t - since > allowed + ACTS_WITHIN_S:
                yield f"the action for {code} was not taken"

    def _troubles(self) -> Iterator[tuple[str, str]]:
        t, meter = self._world.t, self._world.scenario.instruments.battery
        contact = self._settings.get("lost_contact")
        if contact and t - self._heard_at > float(contact.get("after_s", USUAL_SILENCE_S)):
            yield "lost-contact", contact.get("action", "carry-on")
        battery, volts = self._settings.get("low_battery"), meter.volts - meter.falls_v_h * t / HOUR
        if battery and meter.hz and volts < CLEARLY_LOW * float(battery["volts"]):
            yield "low-battery", battery.get("action", "carry-on")
