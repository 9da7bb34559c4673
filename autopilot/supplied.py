"""A pilot for hosts that can wait for a solve: replays and lockstep runs."""

from dataclasses import replace

from autopilot.messages import Inbox, Outbox
from autopilot.pilot import Pilot
from policies.catalogue import Climate, Shelf, Supply


class SuppliedPilot:
    """Is handed each policy on the tick after it asks. With no supply, it goes without."""

    def __init__(self, pilot: Pilot, supply: Supply | None) -> None:
        self.pilot, self._supply = pilot, supply
        self._wants: Climate | None = None

    def tick(self, inbox: Inbox) -> Outbox:
        if self._wants and self._supply:
            shelf = Shelf({self._wants: self._supply(self._wants)})
            inbox = replace(inbox, news=[*inbox.news, shelf])
        outbox = self.pilot.tick(inbox)
        self._wants = outbox.wants
        return outbox
