"""What a polar file says, before anything is filled in."""

from collections import defaultdict
from dataclasses import dataclass, field

FASTEST_KN, STRONGEST_WIND_KN = 70.0, 200.0


@dataclass
class Curve:
    """For one wind speed. In degrees and knots, as the files are."""

    speeds: dict[float, float] = field(default_factory=dict)
    best: list[float] = field(default_factory=list)
    """The angles that the file names as the best upwind or downwind."""


@dataclass
class Table:
    curves: defaultdict[float, Curve] = field(default_factory=lambda: defaultdict(Curve))
    notes: list[str] = field(default_factory=list)
