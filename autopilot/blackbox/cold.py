"""Replays a recording without the state, or without the code, of the pilot that made it."""

from dataclasses import replace
from typing import Any

from autopilot.blackbox.records import Header
from autopilot.config.marks import GivenMark
from autopilot.drives.interface import Drive
from autopilot.frame.drive import DriveOrder
from autopilot.hosts.supplied import SuppliedPilot, Supplies
from autopilot.messages import Inbox, Memory, Mode, Order, Outbox
from autopilot.pilot import Pilot
from policies.units import DEGREE, clamp, wrap

WARM_UP_S = 2.0
"""Every instrument has spoken by then, so the course is set with the variation and wind known."""
ANY_MODE_AFTER_S = 10.0
"""A mode that is still refused after this long lacks an instrument, and a heading is held."""
UNANSWERED_S = 60.0
"""A policy or leg that the recording has not brought in this long is one that it never had."""
LARGEST_ADJUSTMENT_DEG = 90.0
"""The most that one order may ask for."""
_NEED_THE_HELM = ("adjust", "tack", "gybe", "confirm", "zigzag")


class ColdReplay:
    """A new pilot, which joins the voyage where a file begins."""

    def __init__(self, header: Header, supply: Supplies, first: Inbox, steering: bool) -> None:
        """`steering` says whether the recorded pilot gave a rudder order in the `first` tick."""
        memory, self._takeover = header.memory, None
        # A pilot that remembers a mode and yet does nothing is one that really has restarted.
        restarted = not (steering or first.orders or first.news or header.boat.settings.resume)
        if not (header.from_start or restarted or memory.mode == Mode.STANDBY):
            self._takeover = _Takeover(memory, first.t)
            memory = memory.model_copy(update={"mode": Mode.STANDBY})
        self.pilot = _OpenLoopPilot(header.boat, memory, header.calibration, header.choices)
        self._supply = supply
        motoring = memory.motoring and not header.from_start
        self._first_orders = [Order(command="motoring", on=True)] if motoring else []
        # In mid-voyage it has missed the policies that came before this file.
        self._supplied = SuppliedPilot(self.pilot, None if header.from_start else supply)
        self._relies_on_recording, self._content_at = header.from_start, first.t

    def tick(self, inbox: Inbox, recorded: float | None) -> Outbox:
        if self._takeover and not self._takeover.done:
            orders = self._takeover.orders(inbox, recorded is not None, self.pilot)
            inbox = replace(inbox, orders=orders)
        if self._first_orders:
            inbox = replace(inbox, orders=[self._first_orders.pop(), *inbox.orders])
        self.pilot.drive.recorded = recorded
        outbox = self._supplied.tick(inbox)
        if not (outbox.wants or outbox.wants_leg):
            self._content_at = inbox.t
        elif self._relies_on_recording and inbox.t - self._content_at > UNANSWERED_S:
            self._relies_on_recording = False
            self._supplied = SuppliedPilot(self.pilot, self._supply)
        return outbox


class _Takeover:
    """Gives the orders that bring a pilot from standby to the recorded mode and course."""

    def __init__(self, memory: Memory, t: float) -> None:
        self.done = False
        self._memory, self._began = memory, t
        self._engaged = False
        self._held_back: list[Order] = []

    def orders(self, inbox: Inbox, steering: bool, pilot: Pilot) -> list[Order]:
        """The recorded ones, with its own. Those that need the helm wait until it has it."""
        waited, has = inbox.t - self._began, pilot.memory().mode
        self._engaged |= has == self._memory.mode
        if any(order.command in ("standby", "engage") for order in inbox.orders):
            self.done = True
            return [*inbox.orders]
        if self._engaged and waited >= WARM_UP_S:
            self.done = True
            return [*self._set_course(pilot), *self._held_back, *inbox.orders]
        own = self._engage(pilot, waited) if steering and not self._engaged else []
        if waited > ANY_MODE_AFTER_S:
            self._held_back = []
            return [*own, *inbox.orders]
        self._held_back += [order for order in inbox.orders if order.command in _NEED_THE_HELM]
        return own + [order for order in inbox.orders if order.command not in _NEED_THE_HELM]

    def _engage(self, pilot: Pilot, waited: float) -> list[Order]:
        modes, state = [self._memory.mode], pilot.state()
        if modes == [Mode.ROUTE] and state["marks"] and not state["mark"]:
            # The boat has finished meanwhile, and to engage the route would begin it again.
            afterwards = Mode.HEADING if self._memory.motoring else Mode.WIND
            modes, self._engaged = [afterwards], state["mode"] == afterwards
        if waited > ANY_MODE_AFTER_S and state["mode"] == Mode.STANDBY:
            modes.insert(0, Mode.HEADING)
        place = self._memory.station
        mark = GivenMark(lat=place[0], lon=place[1]) if place else None
        return [Order(command="engage", mode=mode, mark=mark) for mode in modes]

    def _set_course(self, pilot: Pilot) -> list[Order]:
        wanted, has, state = self._memory, pilot.memory(), pilot.state()
        if wanted.mode in (Mode.ROUTE, Mode.STATION) or state["mode"] != wanted.mode:
            return []
        turn = wrap(wanted.heading - has.heading)
        if wanted.mode in (Mode.WIND, Mode.APPARENT):
            luff = abs(has.wind_angle) - abs(wanted.wind_angle)
            turn = luff if (state["twa_deg"] or 0) > 0 else -luff
        degrees = clamp(turn / DEGREE, -LARGEST_ADJUSTMENT_DEG, LARGEST_ADJUSTMENT_DEG)
        return [Order(command="adjust", degrees=float(degrees))]


class _RecordedDrive:
    """Takes the recorded rudder order in place of the pilot's, since the feedback follows that.

    A driver that was given another would find the rudder frozen or reversed.
    """

    def __init__(self, drive: Drive) -> None:
        self.recorded: float | None = None
        self._drive = drive

    def __getattr__(self, name: str) -> Any:
        return getattr(self._drive, name)

    def command(self, t: float, order: DriveOrder | None) -> bytes:
        sent = None if order is None or self.recorded is None else order
        return self._drive.command(t, sent and replace(sent, rudder=self.recorded))


class _OpenLoopPilot(Pilot):
    """A pilot whose rudder orders go nowhere."""

    def _make_drive(self) -> Drive:
        self.drive = _RecordedDrive(super()._make_drive())
        return self.drive
