"""Judges rule 9 from where each ship really was.

The pilot's word is taken only for the clearance that is set, and for which alarms were shown.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from hil.world import World
from policies.units import KNOT

KEPT = 0.9
"""The boat must keep this share of the clearance from a ship under way, or sound an alarm."""
IN_TIME_S = 30.0
"""The alarm must come this long before she is that near."""
SEEN_WITHIN_S = 45.0
"""Or it must come this soon after the ship's own turn, or the voyage, has begun to show."""
UNDER_WAY = 2.5 * KNOT
EMERGENCY_CLEARANCES = 4.0
EMERGENCY_WITHIN_S = 900
_WARNINGS = frozenset({"ship-close", "cannot-keep-clear"})


@dataclass
class Passing:
    least: float = math.inf
    """This is the least open water between the boat and the ship's hull."""
    least_at: float = 0.0
    too_near_at: float | None = None
    alarmed_at: float | None = None
    """An alarm that stood when she came too near, or that followed, began at this time."""
    in_company: bool = False
    """She began the voyage inside the clearance."""


def ship_closes(world: World) -> bool:
    """Says whether the boat is set to keep clear, and some ship is on course to come near her."""
    traffic, boat = world.scenario.boat_file.get("traffic", {}), world.boat
    near = EMERGENCY_CLEARANCES * traffic.get("clearance_m", 50 * world.scenario.boat.length_m)
    return traffic.get("keep_clear", False) and any(
        ship.distance(world.t + ahead, boat.position + boat.ground_velocity * ahead) < near
        for ship in world.ships
        for ahead in range(0, EMERGENCY_WITHIN_S, 20)
    )


class NearMissWatch:
    def __init__(self, world: World) -> None:
        self._world = world
        self.passings = [Passing() for _ in world.ships]
        self._alarmed_since: float | None = None

    def watch(self, state: Mapping[str, Any]) -> Iterator[str]:
        """Call it at each look at the display."""
        world, t = self._world, self._world.t
        if not world.ships:
            return
        if not any(alarm["active"] and alarm["code"] in _WARNINGS for alarm in state["alarms"]):
            self._alarmed_since = None
        elif self._alarmed_since is None:
            self._alarmed_since = t
        limit = KEPT * state["settings"]["ship_clearance_m"]
        for ship, passing in zip(world.ships, self.passings, strict=True):
            distance = ship.distance(t, world.boat.position)
            passing.in_company |= passing.least == math.inf and distance < limit / KEPT
            if distance < passing.least:
                passing.least, passing.least_at = distance, t
            yields_room = ship.at(t).speed > UNDER_WAY and not passing.in_company
            if distance < (limit if yields_room else world.scenario.boat.length_m / 2):
                passing.too_near_at = passing.too_near_at or t
            if (since := passing.too_near_at) is None or ship.ship.kind == "beacon":
                continue
            if passing.alarmed_at is None:
                passing.alarmed_at = self._alarmed_since
            turned = [turn.at_s for turn in ship.ship.turns if turn.at_s <= since]
            due = max(since - IN_TIME_S, max(turned, default=0.0) + SEEN_WITHIN_S)
            if t > due and (passing.alarmed_at or math.inf) > due:
                yield f"a ship came too near, with no alarm in time ({ship.mmsi})"
