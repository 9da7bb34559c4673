"""Follows a rudder sensor that has failed, and says when it may be trusted again."""

import math

from autopilot.drives.position_loop import SILENT_S, STALE_S
from autopilot.frame.codes import Code
from policies.units import DEGREE

FAILURES = frozenset({Code.RUDDER_SILENT, Code.RUDDER_FROZEN, Code.RUDDER_JUMPED})
THAWED = 2 * DEGREE
"""A sensor that was frozen is alive again once it has moved this far."""
AGREES = 9 * DEGREE
"""One that jumped is right again once it is this near the reckoned angle."""
PROVES_S = 1.0


class FailedSensor:
    """Lasts from the failure until the sensor has been sound for a while, or until standby."""

    def __init__(self, failure: Code, heard_at: float) -> None:
        self._failure, self._heard_at = failure, heard_at
        self._first: float | None = None
        self._sound_since = math.inf

    def symptom(self, t: float) -> Code:
        return Code.RUDDER_SILENT if t - self._heard_at > SILENT_S else self._failure

    def measure(self, t: float, angle: float, reckoned: float | None) -> None:
        if t - self._heard_at > STALE_S:
            self._sound_since = math.inf
        self._heard_at, self._first = t, angle if self._first is None else self._first
        match self._failure:
            case Code.RUDDER_FROZEN:
                sound = abs(angle - self._first) > THAWED or self._sound_since < t
            case Code.RUDDER_JUMPED:
                sound = reckoned is not None and abs(angle - reckoned) < AGREES
            case _:
                sound = True
        self._sound_since = min(self._sound_since, t) if sound else math.inf

    @property
    def mended(self) -> bool:
        return self._heard_at - self._sound_since >= PROVES_S
