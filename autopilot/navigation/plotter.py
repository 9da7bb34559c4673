"""Makes the chart plotter's active waypoint the route. Under way to one, it asks the crew."""

from collections.abc import Iterable

from autopilot.config.marks import Mark, plain_name
from autopilot.frame.readings import Reading, Waypoint
from autopilot.navigation.progress import RouteProgress

SAME_WITHIN_M = 5.0
WITHDRAWN_AFTER_S = 10.0


class PlotterWatch:
    """Listens for the plotter's waypoint, and offers each new one until it is accepted."""

    def __init__(self, progress: RouteProgress) -> None:
        self.offered: Mark | None = None
        """A new waypoint that is waiting to be accepted."""
        self._progress = progress
        self._last: Waypoint | None = None
        self._heard_at = 0.0

    def hear(self, t: float, readings: Iterable[Reading]) -> None:
        for reading in readings:
            if isinstance(reading, Waypoint):
                self._heard_at = t
                self._consider(reading)
        if t - self._heard_at > WITHDRAWN_AFTER_S:
            self.offered = None

    def _consider(self, waypoint: Waypoint) -> None:
        """Offers a waypoint once it has come twice, as spliced sentences can pass the checksum."""
        repeated, self._last = waypoint == self._last, waypoint
        if not repeated:
            return
        gaps = [abs(mark.position.offset_to(waypoint.position)) for mark in self._progress.marks]
        mark = Mark(plain_name(waypoint.name) or "Waypoint", waypoint.position)
        self.offered = None if gaps and gaps[0] < SAME_WITHIN_M else mark

    def copy(self, progress: RouteProgress) -> "PlotterWatch":
        """Gives one with the same offer, for a copy of the route."""
        twin = PlotterWatch(progress)
        twin.offered = self.offered
        return twin

    def accept(self) -> None:
        if self.offered:
            self._progress.replace([self.offered])
            self.offered = None
