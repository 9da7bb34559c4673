"""The onboard autopilot: NMEA in, policy lookup, rudder out.

The names here load on first use, because the filters take a second to import and most commands
do not need them.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from autopilot.config.boat import Boat, load_boat
    from autopilot.hosts.supply import Solver
    from autopilot.messages import Inbox, Order, Outbox
    from autopilot.pilot import Pilot

__all__ = ["Boat", "Inbox", "Order", "Outbox", "Pilot", "Solver", "load_boat"]

_HOMES = {
    "Boat": "config.boat",
    "load_boat": "config.boat",
    "Inbox": "messages",
    "Order": "messages",
    "Outbox": "messages",
    "Pilot": "pilot",
    "Solver": "hosts.supply",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
