"""The heading and the wind angle that are to be held, which the modes hand on to each other."""

import math
from dataclasses import dataclass

from autopilot.frame.demand import Station
from autopilot.frame.estimate import Breeze, Estimate, angle_on
from policies.geodesy import Position


@dataclass
class Setpoint:
    """A fallback finds here what the mode before it was holding, and leaves it for the way back."""

    angle: float = math.pi / 2
    """This is the true wind angle, on whichever tack the boat is."""
    variation: float | None = None
    """This much variation is in the heading, if that is by a magnetic compass."""
    trims: bool = False
    """The pilot has the sheet too."""
    station: Position | None = None
    radius: float = 0.0
    _was_on_station: bool = False
    _heading: float = 0.0
    """It leaves out `Estimate.north_offset`, so that it points the same way whatever north does."""
    _ahead_of_compass: bool = False
    """The heading is true already, and the compass has yet to be corrected."""

    def heading(self, estimate: Estimate) -> float:
        return (self._heading + estimate.north_offset) % math.tau

    def hold_heading(self, heading: float, estimate: Estimate) -> None:
        self._heading = heading - estimate.north_offset

    def take_over(self, estimate: Estimate) -> None:
        """Carries on as the boat is going."""
        self.hold_heading(estimate.heading, estimate)
        self.variation, self._ahead_of_compass = estimate.variation_added, False
        if breeze := estimate.breeze:
            angle = angle_on(estimate.tack, breeze.direction - estimate.heading)
            self.angle = breeze.sailable(angle)

    def turn(self, turn: float, estimate: Estimate) -> None:
        """Turns both to starboard. The wind angle stops at the edge of what can be sailed."""
        self._heading += turn
        if estimate.breeze:
            self.angle = estimate.breeze.sailable(self.angle - estimate.tack * turn)

    def mirror(self, breeze: Breeze, estimate: Estimate) -> None:
        """Takes the heading that has the same wind angle on the other tack."""
        self.hold_heading(2 * breeze.direction - self.heading(estimate), estimate)

    def keep_station_at(self, place: Position | None) -> None:
        self.station = place and Position(round(place.lat, 7), round(place.lon, 7))
        self._was_on_station = False

    def follow_station(self, position: Position | None, radius: float) -> Station | None:
        """Takes the radius that is set now, and gives how the boat stands to the circle."""
        self.radius = radius
        if self.station is None:
            return None
        distance = abs(position.toward(self.station)) if position else None
        outside = distance is not None and distance > radius
        self._was_on_station |= distance is not None and not outside
        return Station(self.station, radius, distance, outside and self._was_on_station)

    def restore_heading(self, heading: float, variation: float | None, estimate: Estimate) -> None:
        """Takes up a saved heading, which had that variation in it, as the compass reads now."""
        added = estimate.variation_added
        if added is not None and variation is not None:
            heading += added - variation
        self.hold_heading(heading, estimate)
        self._ahead_of_compass = added == 0 and variation is None
        self.variation = None if self._ahead_of_compass else added

    def note_variation(self, estimate: Estimate) -> None:
        """Sees to it that a heading which was true already does not get the variation again."""
        if self._ahead_of_compass and estimate.variation_added:
            self._heading -= estimate.variation_added
            self._ahead_of_compass = False
        if estimate.heading_source and not self._ahead_of_compass:
            self.variation = estimate.variation_added
