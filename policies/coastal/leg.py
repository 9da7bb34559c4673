"""A pilot's request to solve one leg, and the solver's answer."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from policies.coastal.chart import ChartPolicy
from policies.coastal.turning import TurningPolicy
from policies.geodesy import Position
from policies.reshaping import Reshaping
from policies.units import DEGREE, KNOT, vector

LegPolicy = ChartPolicy | TurningPolicy


class Air(NamedTuple):
    """The wind, the current and the boat's performance on a leg.

    The figures are rounded, so that the same request comes up again.
    """

    wind_deg: float
    wind_kn: float
    shift_deg: float
    shift_s: float
    current_north_kn: float
    current_east_kn: float
    leeway_deg: float
    deepest_deg: float
    """The widest wind angle that is safe from a gybe."""
    performance: float

    @property
    def wind(self) -> complex:
        return vector(self.wind_deg * DEGREE, self.wind_kn * KNOT)

    @property
    def current(self) -> complex:
        return complex(self.current_north_kn, self.current_east_kn) * KNOT


class Leg(NamedTuple):
    """A leg to solve. With the boat it determines the policy, so a recording need hold no more."""

    start: Position
    mark: Position
    origin: Position
    """The corridor, if there is one, runs from here to the mark."""
    air: Air
    close_quarters: bool
    reshaping: Reshaping = ()

    @classmethod
    def from_lists(cls, lists: Sequence[Sequence[float]]) -> "Leg":
        """Rebuilds a leg from the nested lists that JSON turns it into."""
        *positions, air, close_quarters = lists[:5]
        reshaping = tuple(map(int, lists[5])) if lists[5:] else ()
        start, mark, origin = (Position(*map(float, each)) for each in positions)
        return cls(start, mark, origin, Air(*map(float, air)), bool(close_quarters), reshaping)


class SolvedLeg(NamedTuple):
    leg: Leg
    policy: LegPolicy | None
    failure: str = ""
    """The reason that there is no policy."""


LegSupply = Callable[[Leg], SolvedLeg]
