"""Everything that passes between the core and its host."""

from autopilot.messages.order import ENGAGEABLE, MOST_MARKS, Mode, Order, RefusedError
from autopilot.messages.stored import Choices, Memory, SetAside
from autopilot.messages.tick import TICK_S, Inbox, Mishap, MishapCode, News, Outbox

__all__ = [
    "ENGAGEABLE",
    "MOST_MARKS",
    "TICK_S",
    "Choices",
    "Inbox",
    "Memory",
    "Mishap",
    "MishapCode",
    "Mode",
    "News",
    "Order",
    "Outbox",
    "RefusedError",
    "SetAside",
]
