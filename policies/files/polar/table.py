"""What a polar file says, before anything is filled in."""

from collections import defaultdict
from dataclasses import dataclass, field

FASTEST_KN = 70.0
"""No boat speed in a polar may be greater than this."""
STRONGEST_WIND_KN = 200.0


@dataclass
class Curve:
    """The boat's speed by angle in one wind speed, in degrees and knots as in the files."""

    speeds: dict[float, float] = field(default_factory=dict)
    best: list[float] = field(default_factory=list)
    """The angles that the file names as the best upwind or downwind."""


@dataclass
class Table:
    curves: defaultdict[float, Curve] = field(default_factory=lambda: defaultdict(Curve))
    notes: list[str] = field(default_factory=list)
