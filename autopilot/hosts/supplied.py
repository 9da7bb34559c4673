"""A pilot for hosts that can wait for a solve: replays and lockstep runs."""

from dataclasses import replace
from typing import NamedTuple

from autopilot.messages import Inbox, Outbox
from autopilot.pilot import Pilot
from policies.catalogue import Climate, Shelf, Supply
from policies.coastal.leg import Leg, LegSupply

LEG_TAKES_S = 15.0
"""As it might on a boat. The pilot has to keep off the land meanwhile."""


class Supplies(NamedTuple):
    policies: Supply
    legs: LegSupply


class SuppliedPilot:
    """Is handed each open-water policy on the tick after it asks. With no supplies, it has none."""

    def __init__(self, pilot: Pilot, supplies: Supplies | None) -> None:
        self.pilot, self._supplies = pilot, supplies
        self._wants: Climate | None = None
        self._leg: Leg | None = None
        self._asked_at = 0.0

    def tick(self, inbox: Inbox) -> Outbox:
        if self._wants and self._supplies:
            shelf = Shelf({self._wants: self._supplies.policies(self._wants)})
            inbox = replace(inbox, news=[*inbox.news, shelf])
        if self._leg and self._supplies and inbox.t - self._asked_at >= LEG_TAKES_S:
            inbox = replace(inbox, news=[*inbox.news, self._supplies.legs(self._leg)])
        outbox = self.pilot.tick(inbox)
        if outbox.wants_leg != self._leg:
            self._asked_at = inbox.t
        self._wants, self._leg = outbox.wants, outbox.wants_leg
        return outbox
