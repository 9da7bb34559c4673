"""The course that each mode asks of the helm."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from autopilot.estimation.breeze import Breeze
from autopilot.frame.advice import Advice
from autopilot.frame.estimate import Estimate
from autopilot.manoeuvres.progress import angle_on
from autopilot.messages import Mode
from policies.interface import Tack
from policies.units import DEGREE, clamp, wrap

BLIND_OFF_BEAT, BLIND_RUN = 15 * DEGREE, 135 * DEGREE
"""With no wind instrument, a course leaves this much room for a shift that nobody will see."""


@dataclass(frozen=True, slots=True)
class CompassCourse:
    """The crew's own, held whatever the wind does."""

    heading: float


@dataclass(frozen=True, slots=True)
class WindCourse:
    """Held on the present tack, within the angles that are safe."""

    angle: Callable[[Tack], float]
    breeze: Breeze


class Conn:
    """Keeps the heading and the wind angle that are to be held, across changes of mode."""

    def __init__(self) -> None:
        self.heading = 0.0
        self.angle = math.pi / 2
        self.variation: float | None = None
        """What had been added to a magnetic compass to give `heading`."""
        self._ahead_of_compass = False
        """The heading is true already, and the compass has yet to be corrected."""

    def follow_north(self, estimate: Estimate) -> None:
        """Keeps the heading pointing the same way when north is corrected."""
        self.heading += estimate.reframed
        if self._ahead_of_compass and estimate.variation_added:
            self.heading -= estimate.variation_added
            self._ahead_of_compass = False
        if estimate.heading_source and not self._ahead_of_compass:
            self.variation = estimate.variation_added

    def restore(self, heading: float, variation: float | None, estimate: Estimate) -> None:
        """Takes up a saved heading, which had that variation in it, as the compass reads now."""
        added, self.heading = estimate.variation_added, heading
        if added is not None and variation is not None:
            self.heading += added - variation
        self._ahead_of_compass = added == 0 and variation is None
        self.variation = None if self._ahead_of_compass else added

    def take_over(self, estimate: Estimate, breeze: Breeze | None) -> None:
        """Carries on as the boat is going."""
        self.heading, self.variation = estimate.heading, estimate.variation_added
        self._ahead_of_compass = False
        if breeze:
            self.angle = breeze.sailable(angle_on(estimate.tack, breeze.direction - self.heading))

    def adjust(self, turn: float, tack: Tack, breeze: Breeze | None) -> None:
        self.heading = (self.heading + turn) % math.tau
        if breeze:
            self.angle = breeze.sailable(self.angle - tack * turn)

    def mirror(self, breeze: Breeze) -> None:
        """The heading becomes the one with the same wind angle on the other tack."""
        self.heading = (2 * breeze.direction - self.heading) % math.tau

    def course(
        self,
        wanted: Mode,
        in_force: Mode,
        breeze: Breeze | None,
        advice: Advice | None,
        manoeuvring: bool,
    ) -> CompassCourse | WindCourse:
        if breeze is None or (wanted is Mode.HEADING and not manoeuvring):
            return CompassCourse(self.heading)
        if in_force is Mode.ROUTE and advice:
            return WindCourse(advice.angle, breeze)
        angle = self.angle
        if wanted is Mode.HEADING:
            angle = abs(wrap(breeze.direction - self.heading))
        elif in_force is Mode.HEADING:
            # The breeze is the last that was measured, so this is a fixed heading.
            angle = clamp(angle, breeze.curve.beat + BLIND_OFF_BEAT, BLIND_RUN)
        return WindCourse(lambda _: breeze.sailable(angle), breeze)
