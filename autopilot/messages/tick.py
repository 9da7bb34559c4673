"""What goes into one tick of the core, and what comes out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from autopilot.messages.order import Order
from policies.catalogue import Climate, LoadedPolicies
from policies.coastal.leg import Leg, SolvedLeg
from policies.routing.passage import PassagePlan, PassageRequest

TICK_S = 0.1

MishapCode = Literal[
    "stalled",
    "policy-missing",
    "memory-damaged",
    "calibration-damaged",
    "choices-damaged",
    "task-failed",
    "alarm-command-failed",
    "state-unsaved",
    "restarted",
    "compass-disturbed",
]


@dataclass(frozen=True, slots=True)
class Mishap:
    """A fault that only the host can see, by its code in the fault table."""

    code: MishapCode
    detail: str = ""


News = LoadedPolicies | SolvedLeg | PassagePlan | Mishap


@dataclass(frozen=True, slots=True)
class Inbox:
    t: float
    """Seconds since the start, on a clock that never steps."""
    from_inputs: Sequence[bytes] = ()
    """The bytes received on each of the boat's inputs, in the boat file's order."""
    from_drive: bytes = b""
    orders: Sequence[Order] = ()
    news: Sequence[News] = ()
    after_gap: bool = False
    """Input has been lost since the last tick, so nothing that the filters believe still holds."""
    from_sheet: bytes = b""


@dataclass(frozen=True, slots=True)
class Outbox:
    to_inputs: Sequence[bytes]
    to_drive: bytes
    rudder: float | None
    """The rudder order, or None if there is none."""
    refusals: Sequence[str | None]
    """For each order, why it was refused, or None if it was obeyed."""
    wants: Climate | None
    """A policy that would suit the wind better than any on board. Send it as news."""
    to_outputs: Sequence[bytes] = ()
    wants_leg: Leg | None = None
    """A leg that needs solving with its land. Send the answer as news."""
    wants_passage: PassageRequest | None = None
    """A passage that needs routing by the forecast. Send the answer as news."""
    to_sheet: bytes = b""
    """These are for a winch that has a line of its own."""
