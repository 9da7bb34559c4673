"""Policies on demand, for any host that can wait for a solve."""

from collections.abc import Sequence
from functools import lru_cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from autopilot.config.boat import Boat
from autopilot.hosts.supplied import Supplies
from autopilot.messages import Outbox
from policies.catalogue import SHIPPED, Catalogue, Climate, Shelf, Solved, Supply
from policies.coastal.leg import Charted, Leg


class Solver:
    """Supplies a pilot that another program hosts with its policies and its coastal plans."""

    def __init__(self, boat: Boat) -> None:
        self._supplies = supplies(boat, boat.libraries)

    def answer(self, outbox: Outbox) -> list[Shelf | Charted]:
        """Gives whatever the pilot has asked for, as the `news` of a later `Inbox`.

        It returns at once if that is nothing. Otherwise it takes as long as the solve does.
        """
        news: list[Shelf | Charted] = []
        if climate := outbox.wants:
            news.append(Shelf({climate: self._supplies.policies(climate)}))
        if outbox.wants_leg:
            news.append(self._supplies.legs(outbox.wants_leg))
        return news


def supplies(boat: Boat, folders: Sequence[Path] = (SHIPPED,)) -> Supplies:
    return Supplies(supplier(boat.catalogue, folders), partial(solve_leg, boat))


def solve_leg(boat: Boat, leg: Leg) -> Charted:
    from policies.solvers.legs import LegSolver

    if not (charts := boat.charts):
        return Charted(leg, None, "the boat's charts are missing.")
    settings, sails = boat.settings, [sail.polar for sail in charts.other_sails]
    coast, loss = charts.shore.coast, settings.sail_loss_s
    return LegSolver(boat.catalogue, coast, settings.length_m, sails, loss, charts.current)(leg)


def supplier(catalogue: Catalogue, folders: Sequence[Path] = (SHIPPED,)) -> Supply:
    return partial(_supply, catalogue, tuple(folders))


@lru_cache(maxsize=128)
def _supply(catalogue: Catalogue, folders: tuple[Path, ...], climate: Climate) -> Solved:
    if found := catalogue.load([climate], folders).policies:
        return found[climate]
    from policies.solvers.library import build

    # Through a file, which rounds it just as the daemon's was rounded.
    with TemporaryDirectory() as spare:
        list(build(catalogue, [climate], Path(spare)))
        return catalogue.load([climate], [Path(spare)]).policies[climate]
