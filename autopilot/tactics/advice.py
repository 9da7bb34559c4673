"""What the tactician is told, and what it answers."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from autopilot.tactics.breeze import Breeze
from policies.face import Tack


class Turn(StrEnum):
    """The two ways onto the other tack."""

    TACK = "tack"
    GYBE = "gybe"

    @property
    def other(self) -> "Turn":
        return Turn.GYBE if self is Turn.TACK else Turn.TACK


@dataclass(frozen=True, slots=True)
class Conditions:
    t: float
    to_mark: complex
    """Over the ground, as metres north + i east."""
    heading: float
    tack: Tack
    breeze: Breeze
    current: complex = 0j
    leeway: float = 0.0
    """When close-hauled."""
    performance: float = 1.0
    """The boat's speed as a share of its polar."""
    next_leg: complex | None = None
    reached_within: float = 0.0


@dataclass(frozen=True, slots=True)
class Switch:
    """A change of tack that is due, or soon will be."""

    turn: Turn
    """The shorter way round."""
    onto: Tack
    due_in: float
    cost: float
    """Seconds lost for each second that it is put off, once due."""


@dataclass(frozen=True, slots=True)
class Advice:
    planner: str
    angles: Mapping[Tack, float]
    """The wind angle to steer on either tack."""
    switch: Switch | None
    distance: float
    eta: float | None
    """None if the current keeps the boat from the mark."""
