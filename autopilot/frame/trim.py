"""How the sail is to be set."""

from enum import StrEnum
from typing import NamedTuple


class Aim(StrEnum):
    """The values are public: they are the `aim` of `sheet` in the state."""

    DRIVE = "driving"
    HEEL = "eased for heel"
    BEAR_AWAY = "eased to bear away"
    IRONS = "eased to gather way"
    STOP = "eased to stop"
    TACK = "in for the tack"
    GYBE = "in for the gybe"
    HAND = "by hand"
    HELD = "held"


class Trim(NamedTuple):
    angle: float
    """The sail may go this far from the centre line. A wing's is negative for port tack."""
    aim: Aim

    @property
    def drives(self) -> bool:
        """Says whether the boat can be expected to make her polar's speed."""
        return self.aim in (Aim.DRIVE, Aim.HEEL)
