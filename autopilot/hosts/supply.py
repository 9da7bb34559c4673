"""Policies on demand, for any host that can wait for a solve."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

from autopilot.config.boat import Boat
from autopilot.hosts.routing import plan_passage
from autopilot.hosts.supplied import Answer, Supplies
from autopilot.messages import Outbox
from policies.catalogue import SHIPPED, Catalogue, Climate, Solved, Supply
from policies.coastal.leg import Leg, SolvedLeg
from policies.files.errors import InputError


class Solver:
    """Supplies a pilot that another program hosts with its policies and its plans."""

    def __init__(self, boat: Boat) -> None:
        self._supplies = supplies(boat, boat.libraries)

    def answer(self, outbox: Outbox) -> list[Answer]:
        """Gives whatever the pilot has asked for, as the `news` of a later `Inbox`.

        It returns at once if that is nothing. Otherwise it takes as long as the solve does.
        """
        return self._supplies.news(outbox.wants, outbox.wants_leg, outbox.wants_passage)


def supplies(boat: Boat, folders: Sequence[Path] = (SHIPPED,)) -> Supplies:
    policies = supplier(boat.catalogue, folders)
    return Supplies(policies, partial(solve_leg, boat), partial(plan_passage, boat))


def solve_leg(boat: Boat, leg: Leg) -> SolvedLeg:
    from policies.solvers.legs import LegSolver

    if not (charts := boat.charts):
        return SolvedLeg(leg, None, "the boat's charts are missing.")
    settings, sails = boat.settings, [sail.polar for sail in charts.other_sails]
    coast, loss = charts.shore.coast, settings.sail_loss_s
    return LegSolver(boat.catalogue, coast, settings.length_m, sails, loss, charts.current)(leg)


def solve_policies(boat: Boat, climates: Sequence[Climate], folder: Path) -> Iterator[Climate]:
    """Gives each climate once its policy has been saved. Raises InputError."""
    from policies.solvers.library import build

    try:
        yield from build(boat.catalogue, climates, folder)
    except ValueError as error:
        problem = f"this polar cannot be solved: {error}. Look at it with `autopilot polar`."
        raise InputError(boat.settings.polar or "The estimated polar", problem) from None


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
