"""Takes the chart plotter's active waypoint for the route. Under way to one, it asks first."""

from autopilot.config.marks import Mark, plain_name
from autopilot.nmea.readings import Waypoint
from autopilot.tactics.passage import Passage

SAME_WITHIN_M = 5.0


class PlotterWatch:
    def __init__(self, passage: Passage) -> None:
        self.offered: Mark | None = None
        """A new waypoint that waits for the crew's word."""
        self._passage = passage
        self._last: Waypoint | None = None

    def hear(self, waypoint: Waypoint) -> None:
        """It must come twice: spliced sentences can have a valid checksum."""
        repeated, self._last = waypoint == self._last, waypoint
        if not repeated:
            return
        gaps = [abs(mark.position.offset_to(waypoint.position)) for mark in self._passage.marks]
        mark = Mark(plain_name(waypoint.name) or "Waypoint", waypoint.position)
        self.offered = None if gaps and gaps[0] < SAME_WITHIN_M else mark

    def accept(self) -> None:
        if self.offered:
            self._passage.replace([self.offered])
            self.offered = None
