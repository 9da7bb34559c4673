"""Keeps the start line and the timer, and measures the boat against them."""

import cmath
import math
from typing import Any

from autopilot.config.boat import Boat
from autopilot.frame.advice import Navigation
from autopilot.frame.estimate import Estimate
from autopilot.frame.start import NO_START, End, Start
from autopilot.messages import Choices, Order, RefusedError
from autopilot.racing.approach import ApproachModel, Line
from policies.geodesy import Position
from policies.units import vector

COMMANDS = ("start-line", "start-timer", "sync-timer")
PERIOD_S = 0.45
SHORTEST_LINE_M = 5.0
LONGEST_LINE_M = 3000.0
"""An end that is further than this from a new one is left over from another race."""
SAME_DAY_S = 8 * 3600.0
"""So is one that was set this long before, or before a restart."""
FIX_WITHIN_S = 5.0
"""An end is pinged only by a position that a fix has corrected this lately."""
STARTING_S = 120.0
"""The line is still measured for this long after the gun, for a boat that is late or was over."""


class Starter:
    """The racing stage. It only informs the crew, and never steers."""

    def __init__(self, boat: Boat, choices: Choices) -> None:
        self._bow = boat.settings.antenna_to_bow
        self._ends: dict[End, Position] = {
            end: Position(*place) for end, place in (choices.start_line or {}).items()
        }
        self._set_at: dict[End, float] = {}
        self._gun_at: float | None = None
        self._model = ApproachModel(boat.losses[0])
        self._result, self._updated_at = NO_START, -math.inf

    def update(self, estimate: Estimate, nav: Navigation) -> Start:
        if estimate.t - self._updated_at >= PERIOD_S:
            self._updated_at = estimate.t
            self._model.watch(estimate)
            self._result = self._measure(estimate, nav)
        return self._result

    def obey(self, order: Order, estimate: Estimate) -> None:
        """Raises RefusedError."""
        self._updated_at = -math.inf
        if order.command == "sync-timer":
            self._sync(estimate.t)
        elif order.command == "start-timer":
            self._gun_at = None if order.seconds is None else estimate.t + order.seconds
        elif order.end is None:
            self._ends = {}
        elif order.mark:
            self._set_end(order.end, Position(order.mark.lat, order.mark.lon), estimate.t)
        elif estimate.position and estimate.reckoned_for < FIX_WITHIN_S:
            self._set_end(order.end, self._at_the_bow(estimate.position, estimate), estimate.t)
        else:
            raise RefusedError("There is no GPS fix to ping the line by.")

    @property
    def middle(self) -> Position | None:
        """The middle of the line, or the one end that is known."""
        return Start(self._ends.get("pin"), self._ends.get("boat")).middle

    def choices(self) -> dict[str, Any]:
        """Gives the line, as the keys of a `Choices`."""
        return {"start_line": self._ends or None}

    def _sync(self, t: float) -> None:
        if self._gun_at is None:
            raise RefusedError("The start timer is not running.")
        self._gun_at = t + 60 * round((self._gun_at - t) / 60)

    def _set_end(self, end: End, place: Position, t: float) -> None:
        recent = {name for name, at in self._set_at.items() if t - at < SAME_DAY_S} - {end}
        others = {name: each for name, each in self._ends.items() if name in recent}
        apart = [abs(place.toward(each)) for each in others.values()]
        if apart and apart[0] < SHORTEST_LINE_M:
            raise RefusedError("That is where the other end is. Sail to this end, and ping again.")
        self._ends = (others if apart and apart[0] <= LONGEST_LINE_M else {}) | {end: place}
        self._set_at[end] = t
        if self._gun_at is not None and t > self._gun_at + STARTING_S:
            self._gun_at = None

    def _at_the_bow(self, position: Position, estimate: Estimate) -> Position:
        ahead = self._bow if estimate.north_known else 0.0
        return position.moved(vector(estimate.heading, ahead))

    def _measure(self, estimate: Estimate, nav: Navigation) -> Start:
        if not self._ends and self._gun_at is None:
            return NO_START
        pin, boat, gun_at = self._ends.get("pin"), self._ends.get("boat"), self._gun_at
        start = Start(pin, boat, gun_at)
        if not (pin and boat and pin != boat) or (
            gun_at is not None and estimate.t > gun_at + STARTING_S
        ):
            return start
        along = pin.offset_to(boat) / abs(pin.offset_to(boat))
        breeze = estimate.breeze if estimate.wind and estimate.north_known else None
        windward = vector(breeze.direction, 1.0) if breeze else 0j
        mark = nav.route.mark
        forward = _course_side(along, windward, pin.toward(mark.position) if mark else 0j)
        if breeze:
            # On a start to leeward it is the end further down the wind that is ahead.
            skew = (windward / along).real * math.copysign(1.0, (windward / forward).real)
            start = start._replace(
                favoured="boat" if skew > 0 else "pin", bias=math.asin(min(abs(skew), 1.0))
            )
        if position := estimate.trusted_position:
            bow = self._at_the_bow(position, estimate)
            line = Line(bow.offset_to(pin), bow.offset_to(boat), forward)
            approach = self._model.approach(line, estimate)
            start = start._replace(distance=line.distance, approach=approach)
        return start


def _course_side(along: complex, windward: complex, to_mark: complex) -> complex:
    """Gives the unit vector across the line toward the course. `along` leads from the pin.

    The wind, the next mark and the custom of a committee boat to starboard each have a say, so
    that a route left over from another day cannot turn the line round.
    """
    usual = along * cmath.rect(1.0, -math.pi / 2)
    by_mark = (to_mark / usual).real / abs(to_mark) if to_mark and windward else 0.0
    return usual if 0.6 + (windward / usual).real + 1.5 * by_mark >= 0 else -usual
