"""A pilot for hosts that can wait for a solve: replays and lockstep runs."""

from dataclasses import replace
from typing import NamedTuple

from autopilot.messages import Inbox, Outbox
from autopilot.pilot import Pilot
from policies.catalogue import Climate, LoadedPolicies, Supply
from policies.coastal.leg import Leg, LegSupply, SolvedLeg
from policies.routing.passage import PassagePlan, PassageRequest, PassageSupply

Answer = LoadedPolicies | SolvedLeg | PassagePlan

LEG_TAKES_S = 15.0
"""A leg comes this late, as it might on a boat. The pilot has to keep off the land meanwhile."""
PASSAGE_TAKES_S = 20.0


class Supplies(NamedTuple):
    policies: Supply
    legs: LegSupply
    passages: PassageSupply | None = None

    def news(
        self, climate: Climate | None, leg: Leg | None, passage: PassageRequest | None = None
    ) -> list[Answer]:
        """Gives the answers to what a pilot has asked for."""
        news: list[Answer] = [LoadedPolicies({climate: self.policies(climate)})] if climate else []
        if leg:
            news.append(self.legs(leg))
        if passage and self.passages:
            news.append(self.passages(passage))
        return news


class SuppliedPilot:
    """Is handed each open-water policy on the tick after it asks. With no supplies, it has none."""

    def __init__(self, pilot: Pilot, supplies: Supplies | None) -> None:
        self.pilot, self._supplies = pilot, supplies
        self._wants: Climate | None = None
        self._leg: Leg | None = None
        self._passage: PassageRequest | None = None
        self._asked_at = self._passage_asked_at = 0.0

    def tick(self, inbox: Inbox) -> Outbox:
        leg = self._leg if inbox.t - self._asked_at >= LEG_TAKES_S else None
        passage = self._passage if inbox.t - self._passage_asked_at >= PASSAGE_TAKES_S else None
        if self._supplies and (news := self._supplies.news(self._wants, leg, passage)):
            inbox = replace(inbox, news=[*inbox.news, *news])
        outbox = self.pilot.tick(inbox)
        if outbox.wants_leg != self._leg:
            self._asked_at = inbox.t
        if outbox.wants_passage is not self._passage:
            self._passage_asked_at = inbox.t
        self._wants, self._leg, self._passage = outbox.wants, outbox.wants_leg, outbox.wants_passage
        return outbox
