"""A helmsman with no drive, who steers by what the pilot's display tells him."""

import math
from collections.abc import Mapping
from typing import Any

from hil.world import World
from policies.units import DEGREE

READY_ABOUT_S = 2.0
"""He puts the helm over this long after the display has said to go round."""


class Follower:
    """Sets the course of the world's hand. He knows nothing that the display does not show."""

    def __init__(self, world: World) -> None:
        self._world, self._called_at = world, math.inf

    def look(self, state: Mapping[str, Any]) -> None:
        world, manoeuvre, course = self._world, state["manoeuvre"], state["course_deg"]
        due = manoeuvre and not manoeuvre["due_in_s"] and manoeuvre["course_deg"] is not None
        self._called_at = min(self._called_at, world.t) if due else math.inf
        if world.t >= self._called_at + READY_ABOUT_S:
            course = manoeuvre["course_deg"]
        if course is not None and state["heading_deg"] is not None:
            # He turns by as much as the display says, so an error in its compass does not matter.
            world.hand_course = world.boat.heading + (course - state["heading_deg"]) * DEGREE
