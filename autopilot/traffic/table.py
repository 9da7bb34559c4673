"""A table of targets of bounded size, with a row of figures for each so that all move at once."""

import math

import numpy as np
from numpy.typing import NDArray

from autopilot.frame.approach import Vectors
from autopilot.frame.traffic import Key, Target
from autopilot.traffic import targets
from policies.geodesy import Position
from policies.units import DEGREE

MOST_TARGETS = 1000
DROPPED_AT_ONCE = 100
"""A full table is thinned by this many, so that a flood does not sort it for each report."""

ROW = np.dtype(
    [
        *((name, float) for name in ("lat", "lon", "fixed_at", "dropped_at", "doubt_rate")),
        *((name, complex) for name in ("velocity", "bow", "stern")),
        ("radius", float),
        ("turn", float),
        ("care", np.intp),
        ("shown", bool),
        ("distress", bool),
    ]
)


class TargetTable:
    """When it is full, it drops the furthest targets. Beacons and obstacles go last."""

    def __init__(self) -> None:
        self.targets: list[Target] = []
        self._numbers: dict[Key, int] = {}
        self._rows = np.zeros(0, ROW)

    @property
    def rows(self) -> NDArray[np.void]:
        return self._rows[: len(self.targets)]

    def get(self, key: Key) -> Target | None:
        number = self._numbers.get(key)
        return None if number is None else self.targets[number]

    def put(self, target: Target, t: float, here: Position | None) -> None:
        if (number := self._numbers.get(target.key)) is None:
            if len(self.targets) >= MOST_TARGETS:
                self._thin(t, here)
            number = self._numbers[target.key] = len(self.targets)
            self.targets.append(target)
            if number == len(self._rows):
                self._rows = np.resize(self._rows, min(2 * number + 8, MOST_TARGETS))
        self.targets[number], self._rows[number] = target, _row(target)

    def drop(self, key: Key) -> None:
        if (number := self._numbers.pop(key, None)) is None:
            return
        last = self.targets.pop()
        if number < len(self.targets):
            self.targets[number], self._numbers[last.key] = last, number
            self._rows[number] = self._rows[len(self.targets)]

    def places(self, t: float, here: Position) -> Vectors:
        """Reckons where each is from the boat. One that has given no position is at NaN."""
        rows, (north, east) = self.rows, here.metres_per_degree()
        rise, across = rows["lat"] - here.lat, (rows["lon"] - here.lon + 180) % 360 - 180
        # The meridians close in on the way to her.
        narrowing = 1 - math.tan(here.lat * DEGREE) * DEGREE / 2 * rise
        reported = rise * north + 1j * east * across * narrowing
        return np.asarray(reported + rows["velocity"] * (t - rows["fixed_at"]))

    def _thin(self, t: float, here: Position | None) -> None:
        away = np.abs(self.places(t, here)) if here else t - self.rows["fixed_at"]
        kept = self.rows["distress"] | [isinstance(each.key, str) for each in self.targets]
        order = np.lexsort((np.nan_to_num(away, nan=np.inf), ~kept))
        for key in [self.targets[number].key for number in order[-DROPPED_AT_ONCE:]]:
            self.drop(key)


def _row(target: Target) -> tuple[object, ...]:
    heard_at = target.fixed_at if target.position else target.heard_at
    distress = targets.in_distress(target)
    return (
        *(target.position or (math.nan, math.nan)),
        heard_at,
        (target.heard_at if distress else heard_at) + targets.lifetime(target),
        targets.doubt_rate(target),
        targets.reckoned_velocity(target),
        *targets.outline(target),
        target.turn_to_come,
        targets.care_for(target),
        target.position is not None and (distress or not target.shadows),
        distress,
    )
