"""The crew of a lockstep run, who give the scenario's orders and answer the pilot, or do not."""

import math
from collections import deque
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from hil.scenario import CrewOrder, Scenario

ENGAGES_WITHIN_S = 30.0
"""The crew repeats an engage order that is refused, for this long."""
CUE_WITHIN_S = 60.0
"""An order whose cue has not come after this long is given anyway."""

Order = Mapping[str, Any]
_OTHER_TURN = {"tack": "gybe", "gybe": "tack"}


class SimulatedCrew:
    def __init__(self, scenario: Scenario) -> None:
        self._habits, self._start = scenario.crew, scenario.start.position
        self._script = deque(sorted(scenario.crew.orders, key=lambda order: order.at_s))
        self._pending: list[Order] = []
        self._scripted: CrewOrder | None = None
        self._status: str | None = None
        self._status_since = 0.0
        self._asked_at = self._alarmed_at = math.inf
        self._asked_for = ""
        self._radio, self._beat_at, self._has_sticks = scenario.radio, 0.0, False

    def order(self, order: Order) -> None:
        self._pending.append(order)

    def orders(self, t: float, faults: Collection[str] = ()) -> list[Order]:
        """Returns the orders for this step.

        The caller must then report on them to `note_obeyed`.
        """
        orders, self._pending = [*self._by_radio(t), *self._pending], []
        if "radio-silent" in faults:
            self._scripted = None
            return []
        self._scripted = self._script[0] if self._script and self._due(t, self._script[0]) else None
        return [*orders, self._spell(self._scripted)] if self._scripted else orders

    def note_obeyed(self, t: float, obeyed: Sequence[bool]) -> None:
        if scripted := self._scripted:
            insists = scripted.command == "engage" and t < scripted.at_s + ENGAGES_WITHIN_S
            if obeyed[-1] or not insists:
                self._script.popleft()

    def look(self, t: float, state: Mapping[str, Any]) -> None:
        """Reads the display, and answers in the next step whatever has waited long enough."""
        habits, manoeuvre = self._habits, state["manoeuvre"] or {}
        if manoeuvre.get("status") != self._status:
            self._status, self._status_since = manoeuvre.get("status"), t

        if self._status != "needs confirming":
            self._asked_at = math.inf
        elif self._asked_at == math.inf:
            self._asked_at, self._asked_for = t, manoeuvre["turn"]
        if habits.confirms and t >= self._asked_at + habits.answers_after_s:
            self._asked_at = math.inf
            self.order(self._answer())

        self._alarmed_at = min(self._alarmed_at, t) if state["alarm_sounding"] else math.inf
        delay = habits.acknowledges_after_s
        if delay is not None and t >= self._alarmed_at + delay:
            self.order({"command": "acknowledge"})

    def _by_radio(self, t: float) -> list[Order]:
        spell, had_sticks = self._radio.spell_at(t), self._has_sticks
        self._has_sticks = spell is not None
        if spell:
            sticks = spell.model_dump(include={"rudder", "sheet"}, exclude_none=True)
            return [{"command": "manual", **sticks}]
        if had_sticks:
            return [{"command": "manual", "on": False}]
        if t - self._beat_at >= (self._radio.heartbeat_s or math.inf):
            self._beat_at = t
            return [{"command": "heartbeat"}]
        return []

    def _answer(self) -> Order:
        """Returns the answer to the question that the crew first saw, whatever is shown by now."""
        match self._habits.answer:
            case "named":
                return {"command": "confirm", "turn": self._asked_for}
            case "misnamed":
                return {"command": "confirm", "turn": _OTHER_TURN[self._asked_for]}
            case "other-way":
                return {"command": _OTHER_TURN[self._asked_for]}
        return {"command": self._habits.answer}

    def _due(self, t: float, order: CrewOrder) -> bool:
        if order.when is None or t >= order.at_s + CUE_WITHIN_S:
            return t >= order.at_s
        return self._status == order.when and t >= max(
            order.at_s, self._status_since + order.after_s
        )

    def _spell(self, order: CrewOrder) -> Order:
        spelt = order.model_dump(exclude={"at_s", "when", "after_s"}, exclude_none=True)
        if order.mark:
            spelt["mark"] = self._start.moved(order.mark.offset)._asdict()
        if order.area:
            spelt["area"] = [self._start.moved(corner.offset)._asdict() for corner in order.area]
        return spelt
