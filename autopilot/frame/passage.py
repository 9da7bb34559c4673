"""How the boat stands against the plan of her passage."""

from typing import NamedTuple

from policies.geodesy import Position
from policies.outlook import Expectation
from policies.routing.itinerary import Itinerary, Step
from policies.routing.passage import PassagePlan, PassageRequest

NEAR_MARK_S = 1800.0


class PassageState(NamedTuple):
    """The defaults are those of a pilot that uses no forecast."""

    on: bool = False
    wants: PassageRequest | None = None
    trouble: str = ""
    """It says why there is no plan, or no new one."""
    plan: PassagePlan | None = None
    legs: tuple[Itinerary, ...] = ()
    """These are the plan's legs that are still to be sailed."""
    due: Step | None = None
    """This is the point of the plan that the boat has come to."""
    behind: float = 0.0
    """She is this many seconds later there than the plan."""
    steered: bool = False
    """The advice follows the plan. Otherwise the plan is only shown."""
    aim: Position | None = None
    """The advice is for this point of the plan, and not for the mark itself."""
    expects: Expectation | None = None
    """The forecast has the wind turning like this on the way."""

    @property
    def eta(self) -> float | None:
        """This is the time to the next mark, unless the tactics know that better."""
        left = self.legs[0].arrives - self.due.time if self.steered and self.due else 0.0
        return left if self.aim or left > NEAR_MARK_S else None
