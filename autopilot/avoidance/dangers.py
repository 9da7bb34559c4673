"""Finds the targets that the crew must be warned of."""

import numpy as np
from numpy.typing import NDArray

from autopilot.avoidance.prospect import Margin, Prospect
from autopilot.frame.approach import Legs
from autopilot.frame.traffic import Danger, Key

WARNING = Margin()
STILL_WARNING = Margin(1.4, ahead=1.3)
"""A danger stands until it passes this, so that a yaw does not end its alarm and raise it again."""
FAILING = Margin(0.96)
STILL_FAILING = Margin(1.1, slip=0.04)
"""These take their places while the pilot is keeping clear."""
MOST_DANGERS = 24


def _if_they_turn_on(track: Legs, prospect: Prospect, margin: Margin) -> NDArray[np.bool_]:
    """Says which ships would be dangers if the turns that they are making went on."""
    hulls, found = prospect.hulls, np.zeros(len(prospect.hulls.numbers), bool)
    if (turning := hulls.turns != 0).any():
        hulls = hulls.some(turning)
        by = np.exp(1j * hulls.turns)
        turned = hulls._replace(
            velocities=hulls.velocities * by, bows=hulls.bows * by, sterns=hulls.sterns * by
        )
        found[turning] = prospect.among(turned).shortfalls(track, margin).max(axis=0) > 0
    return found


class DangerWatch:
    """Remembers the dangers of the last review, which are slow to be let go."""

    def __init__(self) -> None:
        self._warned_of: set[Key] = set()

    def review(
        self, track: Legs, prospect: Prospect, steering_clear: bool, unavoidable: Key | None
    ) -> list[Danger]:
        """Gives the soonest first, and any that is drawing away last."""
        hulls, targets = prospect.hulls, prospect.traffic.targets
        if not len(hulls.numbers):
            self._warned_of = set()
            return []
        raising, standing = (FAILING, STILL_FAILING) if steering_clear else (WARNING, STILL_WARNING)
        shortfalls = prospect.shortfalls(track, raising).max(axis=0)
        found = (shortfalls > 0) | _if_they_turn_on(track, prospect, raising)
        if steering_clear:
            inside = hulls.gaps() + hulls.doubts < FAILING.berths * hulls.berths
            found |= inside & (hulls.berths == prospect.traffic.clearance)
        if unavoidable is not None and (hull := prospect.hull_of(unavoidable)) is not None:
            found[hull] = True
        if self._warned_of:
            nearly = prospect.shortfalls(track, standing).max(axis=0) > 0
            for at in np.flatnonzero(nearly & ~found).tolist():
                found[at] = targets[hulls.numbers[at]].key in self._warned_of
        worst = sorted(np.flatnonzero(found).tolist(), key=lambda at: -shortfalls[at])[
            :MOST_DANGERS
        ]
        dangers = prospect.dangers(track, worst) if worst else []
        self._warned_of = {danger.target.key for danger in dangers}
        return sorted(dangers, key=lambda danger: (not danger.seconds, danger.seconds))
