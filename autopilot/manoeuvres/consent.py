"""Whether the pilot may change tack, which way round, and whose word it needs first."""

import math

from autopilot.config.boat import Manoeuvres
from autopilot.frame.advice import Switch, Turn
from autopilot.frame.codes import Code
from autopilot.frame.turning import Leave, Proposal
from autopilot.messages import RefusedError
from policies.interface import Tack

STAND_OFF_S = 60.0
"""After the crew has cancelled a manoeuvre or made one, the pilot proposes none for this long."""
CONFIRMED_FOR_S = 60.0
"""A confirmation given during the warning lapses if the manoeuvre has not come by then."""
REAL_LOSS_S = 10.0
"""Waiting alarms once it has cost this much."""
LONGEST_WAIT_S = 120.0
"""It also alarms once it has lasted this long."""
THUMB_S = 4.0
"""A confirmation that comes this soon after another kind was proposed may be meant for that one."""
MOST_FAILURES = 2
REST_S = 300.0
"""A way round that keeps failing is left alone for this long."""


class Consent:
    """Turns a switch that is wanted into a proposal, and keeps the crew's answer to it."""

    def __init__(self, rules: Manoeuvres) -> None:
        self.leave = Leave(rules)
        self.proposal: Proposal | None = None
        self._confirmed: tuple[Turn | None, Tack, float] | None = None
        self._muted = False
        self._waited = self._lost = 0.0
        self._proposed_at = dict.fromkeys(Turn, -math.inf)
        self._failures = dict.fromkeys(Turn, 0)

    @property
    def held_up(self) -> bool:
        """A manoeuvre is due, and cannot start."""
        proposal = self.proposal
        return not (proposal.due_in or proposal.cleared) if proposal else self._muted

    def symptoms(self) -> dict[Code, str]:
        if not (proposal := self.proposal):
            return {}
        if proposal.turn is None:
            return {} if proposal.due_in else {Code.MANOEUVRE_BARRED: ""}
        overdue = self._lost >= REAL_LOSS_S or self._waited >= LONGEST_WAIT_S
        return {Code.MANOEUVRE_WAITING: ""} if proposal.needs_confirming and overdue else {}

    def review(self, t: float, dt: float, switch: Switch | None) -> None:
        leave, quiet = self.leave, t < self.leave.quiet_until
        self._muted = bool(switch and not switch.due_in and quiet)
        # After the crew's own word, only the guard may still ask.
        if switch is None or (quiet and not switch.for_room):
            self.proposal, self._waited, self._lost = None, 0.0, 0.0
            return
        turn = leave.way_round(t, switch)
        asks = turn is not None and not leave.is_free(t, turn, switch.urgent)
        confirmed = False
        if self._confirmed and self._confirmed[:2] == (turn, switch.onto):
            confirmed = t - self._confirmed[2] <= CONFIRMED_FOR_S
        asks &= not confirmed
        if turn and asks and not switch.for_room and t - self._proposed_at[turn.other] < THUMB_S:
            # One question is seen to be withdrawn before the other is put, unless land is near.
            self.proposal, self._muted = None, not switch.due_in
            return
        self.proposal = Proposal(turn, switch.onto, switch.due_in, asks, switch.for_room, confirmed)
        if turn:
            self._proposed_at[turn] = t
        if not switch.due_in:
            self._waited += dt
            self._lost += dt * switch.cost

    def confirm(self, t: float, named: Turn | None = None) -> None:
        """Allows the manoeuvre that is proposed. Raises RefusedError."""
        proposal = self.proposal
        if not (proposal and (turn := proposal.turn)):
            raise RefusedError("No tack or gybe is waiting to be confirmed.")
        if named is turn.other:
            raise RefusedError(f"The pilot proposes a {turn}, not a {named}.")
        if named is None and t - self._proposed_at[turn.other] < THUMB_S:
            raise RefusedError(
                f"The {turn.other} has just become a {turn}. Confirm again for that."
            )
        self._confirmed = turn, proposal.onto, t

    def spend(self) -> None:
        """Forgets the proposal and any confirmation, which is good for one attempt."""
        self.proposal, self._confirmed, self._waited, self._lost = None, None, 0.0, 0.0

    def stand_off(
        self, t: float, overruling_guard: bool = False, cancelled: Turn | None = None
    ) -> None:
        self.spend()
        self.leave = self.leave._replace(quiet_until=t + STAND_OFF_S, cancelled=cancelled)
        if overruling_guard:
            self.leave = self.leave._replace(overruled_until=t + STAND_OFF_S)

    def note_success(self, turn: Turn) -> None:
        self._failures[turn] = 0

    def note_failure(self, t: float, turn: Turn) -> None:
        self._failures[turn] += 1
        if self._failures[turn] >= MOST_FAILURES:
            self._failures[turn] = 0
            resting_until = {**self.leave.resting_until, turn: t + REST_S}
            self.leave = self.leave._replace(resting_until=resting_until)
