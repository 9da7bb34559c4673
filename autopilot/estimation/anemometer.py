"""Finds out whether the wind's speed is measured, or the masthead has only a vane."""

import math

from autopilot.frame.readings import WindReading
from policies.units import DEGREE, wrap

WAITS_S = 2.0
"""An angle with no speed is used once no other sentence has given a speed in this long."""
LIVELY_CHANGES = 5
"""A constant speed says nothing until the angle has changed this often."""
TOO_LITTLE_S = 2.0
"""A speed that is too little to drive her as she is going must stand for this long."""
STANDS_S = 40.0
"""Any other must stand for this long while she sails, or through a turn of `TURNED`."""
TURNED = 45 * DEGREE


class AnemometerCheck:
    """A speed that has ever changed is an anemometer's, so one that stops later is a fault."""

    def __init__(self, fitted: bool | None, light: bool = True) -> None:
        """`fitted` is what the boat file says, if anything.

        Unless she is `light`, a constant speed is far likelier to be a dead anemometer than none.
        """
        self._light = light
        self.missing, self._settled = fitted is False, fitted is not None
        self._first: WindReading | None = None
        self._angle, self._changes = 0.0, 0
        self._bare_since = self._sailing_since = math.inf

    def hear_angle(self, t: float) -> None:
        """Notes an angle that came with no speed."""
        if not self._settled and self._first is None:
            self._bare_since = min(self._bare_since, t)
            self.missing = t - self._bare_since >= WAITS_S

    def hear(self, t: float, reading: WindReading, boat_speed: float | None) -> None:
        """`boat_speed` is None unless she is making way."""
        if self._settled:
            return
        if self._first is None:
            self._first, self.missing = reading, False
        if reading.speed != self._first.speed or not (reading.apparent and self._light):
            self.missing, self._settled = False, True
            return
        self._changes += reading.angle != self._angle
        self._angle = reading.angle
        self._sailing_since = math.inf if boat_speed is None else min(self._sailing_since, t)
        if boat_speed is not None and self._changes > LIVELY_CHANGES:
            stood = t - self._sailing_since
            too_little = reading.speed <= max(boat_speed * math.cos(reading.angle), 0.0)
            turned = abs(wrap(reading.angle - self._first.angle)) > TURNED
            self.missing |= turned or stood > (TOO_LITTLE_S if too_little else STANDS_S)
