"""Whether the pilot may change tack, which way round, and whose word it needs first."""

import math
from dataclasses import dataclass

from autopilot.config.boat import Manoeuvres, Permission
from autopilot.frame.advice import Switch, Turn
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
"""How long a way round that keeps failing is left alone."""


@dataclass(frozen=True, slots=True)
class Proposal:
    turn: Turn | None
    """None if neither way round is open."""
    onto: Tack
    due_in: float
    needs_confirming: bool

    @property
    def cleared(self) -> bool:
        return self.turn is not None and not self.due_in and not self.needs_confirming


class Consent:
    def __init__(self, allowed: Manoeuvres) -> None:
        self.proposal: Proposal | None = None
        self._allowed = {Turn.TACK: allowed.tack, Turn.GYBE: allowed.gybe}
        self._confirmed: tuple[Turn | None, Tack, float] | None = None
        self._quiet_until, self._muted = -math.inf, False
        self._waited = self._lost = 0.0
        self._proposed_at = dict.fromkeys(Turn, -math.inf)
        self._failures = dict.fromkeys(Turn, 0)
        self._resting_until = dict.fromkeys(Turn, -math.inf)

    @property
    def overdue(self) -> bool:
        return self._lost >= REAL_LOSS_S or self._waited >= LONGEST_WAIT_S

    @property
    def held_up(self) -> bool:
        """A manoeuvre is due, and cannot start."""
        proposal = self.proposal
        return not (proposal.due_in or proposal.cleared) if proposal else self._muted

    def forbids(self, turn: Turn) -> bool:
        return self._allowed[turn] is Permission.NEVER

    def is_free(self, t: float, turn: Turn) -> bool:
        return self._allowed[turn] is Permission.AUTO and not self.standing_off(t)

    def way_round(self, t: float, switch: Switch) -> Turn | None:
        return next((way for way in (switch.turn, switch.turn.other) if self.is_open(t, way)), None)

    def standing_off(self, t: float) -> bool:
        return t < self._quiet_until

    def review(self, t: float, dt: float, switch: Switch | None) -> None:
        # After the crew's own word the guard may still ask, but not act.
        self._muted = bool(switch and not switch.due_in and self.standing_off(t))
        if switch is None or (self.standing_off(t) and not switch.for_room):
            self.proposal, self._waited, self._lost = None, 0.0, 0.0
            return
        turn = self.way_round(t, switch)
        asks = turn is not None and not self.is_free(t, turn)
        if self._confirmed and self._confirmed[:2] == (turn, switch.onto):
            asks &= t - self._confirmed[2] > CONFIRMED_FOR_S
        self.proposal = Proposal(turn, switch.onto, switch.due_in, asks)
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
        """A confirmation is good for one attempt."""
        self.proposal, self._confirmed, self._waited, self._lost = None, None, 0.0, 0.0

    def stand_off(self, t: float) -> None:
        self.spend()
        self._quiet_until = t + STAND_OFF_S

    def succeeded(self, turn: Turn) -> None:
        self._failures[turn] = 0

    def failed(self, t: float, turn: Turn) -> bool:
        """Says whether that leaves the pilot with no way round."""
        self._failures[turn] += 1
        if self._failures[turn] >= MOST_FAILURES:
            self._failures[turn], self._resting_until[turn] = 0, t + REST_S
        return not any(self.is_open(t, way) for way in Turn)

    def is_open(self, t: float, turn: Turn) -> bool:
        return not self.forbids(turn) and t >= self._resting_until[turn]
