"""Chooses between an alteration on this tack and one by going round, within the rules of consent.

The pilot never counts on a crew who may be asleep. It asks for a tack only while there is time to
do without one, unless nothing else keeps clear.
"""

import math
from typing import NamedTuple

from autopilot.avoidance.giving_way import GivingWay, Option, Way
from autopilot.avoidance.prospect import Threat
from autopilot.config.boat import Boat
from autopilot.frame.advice import Turn
from autopilot.frame.turning import Turning

NOTICE_S = 10.0
LEAST_WARNING_S = 5.0
PATIENCE_S = 30.0
"""The crew has this long to answer, after the warning, before the pilot does without them."""
WORTH_ASKING_S = 30.0
"""A tack is asked for if it saves this much, and if waiting for no answer costs under twice it."""
ASKS_EVERY_S = 600.0
SAME_WAY_S = 100.0
"""The way round that has been proposed already is taken to be this much cheaper."""


class Choice(NamedTuple):
    aimed_for: Option
    staying: Option | None
    """She turns to this on the present tack. With none, she stands on until she goes round."""
    notice: float
    turn: Turn | None = None
    warning: float = 0.0
    urgent: bool = False
    """Nothing on the present tack keeps clear, and there is no waiting for the crew."""
    waits: float = -math.inf
    """The crew's word is counted on for this many seconds."""

    @property
    def relied_on(self) -> Option:
        return self.staying or self.aimed_for


class Chooser:
    def __init__(self, boat: Boat) -> None:
        self._warning = boat.settings.manoeuvres.warning_s
        self._losses = dict(zip(Turn, boat.losses, strict=True))
        self._asked_at = -math.inf

    def choose(self, search: GivingWay, threat: Threat, turning: Turning) -> Choice:
        t, leave = search.prospect.estimate.t, turning.leave
        in_hand = not threat.pressing
        notice = min(self._warning, NOTICE_S) * in_hand
        warning = self._warning if in_hand else min(self._warning, LEAST_WARNING_S)
        options = search.best(self._ways(search, notice, warning, turning))
        staying = options[None]

        sure = (turn for turn in options if turn is None or leave.is_free(t, turn))
        unasked = min(sure, key=lambda turn: options[turn].price)
        best = min(options, key=lambda turn: options[turn].price)
        if best and options[best].price < options[unasked].price - WORTH_ASKING_S:
            waits, needed = warning + PATIENCE_S, not options[unasked].safe
            may_ask = in_hand and t >= max(self._asked_at + ASKS_EVERY_S, leave.quiet_until)
            if may_ask and (needed or _can_wait(search, waits + notice, staying)):
                self._asked_at, meanwhile = t, staying if needed else None
                return Choice(options[best], meanwhile, notice, best, warning, waits=waits)
            if needed:
                meanwhile = None if leave.is_free(t, best, urgent=True) else staying
                return Choice(options[best], meanwhile, notice, best, warning, urgent=True)
        if unasked:
            return Choice(options[unasked], None, notice, unasked, warning, not staying.safe)
        return Choice(staying, staying, notice)

    def _ways(
        self, search: GivingWay, notice: float, warning: float, turning: Turning
    ) -> dict[Turn | None, Way]:
        estimate, proposed = search.prospect.estimate, turning.proposal and turning.proposal.turn
        ways: dict[Turn | None, Way] = {None: Way(notice)}
        for turn in Turn if search.prospect.motion.breeze and estimate.wind else ():
            if turning.leave.is_open(estimate.t, turn):
                loss = self._losses[turn] + SAME_WAY_S * (proposed is turn.other)
                ways[turn] = Way(warning, loss)
        return ways


def _can_wait(search: GivingWay, seconds: float, staying: Option) -> bool:
    later = search.best({None: Way(seconds)})[None]
    return later.safe and later.price < staying.price + 2 * WORTH_ASKING_S
