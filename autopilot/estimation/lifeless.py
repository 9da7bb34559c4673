"""Two tests for a frozen instrument that work even when every other sensor is frozen too.

Each keeps a number, its `testimony`, that changes by 1 when a working instrument could not have
failed to change as well.
"""

from collections.abc import Sequence

from autopilot.estimation.watch import SUSPICIOUS_AFTER_S, Watch
from policies.units import DEGREE, clamp

UNANSWERED_TURN = 10 * DEGREE
"""No instrument that shows the heading could miss a turn like this."""
FINE_SLACK = 1 * DEGREE
"""This much rudder movement may have no effect on an instrument whose value seldom rests."""
COARSE_SLACK = 6 * DEGREE
"""This much may have no effect on a coarse instrument, which a worn linkage can leave unmoved."""
STALLED_TOGETHER_S = 1.0
"""Two lively instruments do not stand still together for this long on a boat that is under way."""
STALLED_ALONE_S = 6.0
"""A lively instrument does not stand still for this long, when it is the only one."""


class RudderWitness:
    """Sums the turn that the rudder should have made while an instrument's value stood still."""

    def __init__(self) -> None:
        self.testimony = 0.0
        self._rudder_then: float | None = None

    def start_from(self, rudder: float | None) -> None:
        self._rudder_then = rudder

    def advance(self, dt: float, watch: Watch, rudder: float | None, gain: float) -> None:
        """Adds one tick's turn. `gain` is the boat's rate of turn for each radian of rudder."""
        value = watch.values[0]
        if rudder is None or self._rudder_then is None or not value.still_for:
            self._rudder_then = rudder
        elif value.stalled or not value.lively:
            moved, slack = rudder - self._rudder_then, FINE_SLACK if value.lively else COARSE_SLACK
            self.testimony += gain * (moved - clamp(moved, -slack, slack)) * dt / UNANSWERED_TURN


class StandstillWitness:
    """Counts the time for which everything stands still, as when a gateway has lost its bus."""

    def __init__(self) -> None:
        self.testimony = 0.0
        self.speaking = False

    def advance(
        self, t: float, dt: float, watches: Sequence[Watch], under_way: bool, wind_stalled: bool
    ) -> None:
        """Counts a tick in which the instruments stand still while they should not.

        A boat at rest may lie still, but a wind that blows never does.
        """
        still = all(t - watch.changed_at > SUSPICIOUS_AFTER_S for watch in watches)
        stalled = sum(watch.stalled for watch in watches) if still or wind_stalled else 0
        self.speaking = stalled > 1 and (under_way or (still and wind_stalled))
        if self.speaking:
            self.testimony += dt / STALLED_TOGETHER_S
        elif stalled and still and under_way:
            self.testimony += dt / STALLED_ALONE_S
