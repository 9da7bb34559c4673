"""Sails seeded voyages on which things go wrong, and lists every breach of a safety rule.

python -m benchmarks.campaign [--first N] [--count N] [--keep FOLDER] [--uncrewed]

Three voyages in four are drawn at random. The rest are neighbours of the nearest misses so far.
Of those that are drawn, one in four is an uncrewed boat's.
"""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import click
import yaml

from autopilot.hosts.lockstep import set_sail
from hil.referee import judge
from hil.robot_trials import robot_trial
from hil.scenario import DEMO_LENGTH_M, Scenario
from hil.surprises import LARGE_TURN
from hil.trials import neighbour, trial
from policies.units import DEGREE

ROUND = 100
"""The nearest misses are chosen afresh after this many voyages."""
SEARCHED = 25
"""This many voyages of each round follow up a near miss."""
UNCREWED_EVERY = 4
USUAL_MARGIN = 30 * DEGREE
"""An ordinary run has this much in hand before the boom goes over."""


class Outcome(NamedTuple):
    seed: int
    faults: list[str]
    breaches: list[str]
    manoeuvres: int
    excuses: list[str]
    nearness: float
    """It runs from 0 for an uneventful voyage to 1 for one at the edge of rule 3 or rule 7."""
    scenario: Scenario


def has_shipped_policies(scenario: Scenario) -> bool:
    """Other boats sail by laylines, since solving for them takes far longer than sailing."""
    banned = "never" in (scenario.crew.tack, scenario.crew.gybe)
    angles = any("closest_deg" in (order.settings or ()) for order in scenario.crew.orders)
    usual = scenario.boat.length_m == DEMO_LENGTH_M and scenario.boat.polar_known
    return usual and not (banned or angles)


def sail(seed: int, near: Scenario | None = None, uncrewed: bool = False) -> Outcome:
    draw = robot_trial if uncrewed or seed % UNCREWED_EVERY == UNCREWED_EVERY - 1 else trial
    scenario = neighbour(near, seed) if near else draw(seed)
    verdict = judge(set_sail(scenario, has_shipped_policies(scenario)))
    nearness = max(1 - verdict.least_margin / USUAL_MARGIN, verdict.largest_surprise / LARGE_TURN)
    return Outcome(
        seed,
        [fault.kind for fault in scenario.faults],
        verdict.breaches,
        len(verdict.world.crossings),
        [str(excuse) for excuse in verdict.excuses],
        nearness,
        scenario,
    )


def _sail_pair(uncrewed: bool, voyage: tuple[int, Scenario | None]) -> Outcome:
    return sail(*voyage, uncrewed)


def campaign(first: int, count: int, uncrewed: bool = False) -> Iterator[Outcome]:
    """Each voyage is followed up at most once, so that the search does not dwell on one."""
    misses: list[Outcome] = []
    with Pool() as pool:
        for start in range(first, first + count, ROUND):
            seeds = range(start, min(start + ROUND, first + count))
            misses.sort(key=lambda each: abs(1 - each.nearness))
            near: list[Scenario | None] = [each.scenario for each in misses[:SEARCHED]]
            del misses[:SEARCHED]
            near += [None] * ROUND
            for outcome in pool.imap(partial(_sail_pair, uncrewed), zip(seeds, near, strict=False)):
                # One that was outrun by the wind is past the edge, and has nothing more to show.
                misses += [outcome] * (not outcome.breaches and not outcome.excuses)
                yield outcome


@click.command()
@click.option("--first", default=0)
@click.option("--count", default=2000)
@click.option("--keep", type=click.Path(path_type=Path), help="Save those that break a rule here.")
@click.option("--uncrewed", is_flag=True, help="Draw only uncrewed boats.")
def main(first: int, count: int, keep: Path | None, uncrewed: bool) -> None:
    outcomes = []
    for outcome in campaign(first, count, uncrewed):
        outcomes.append(outcome)
        for breach in outcome.breaches:
            print(f"seed {outcome.seed} ({', '.join(outcome.faults)}): {breach}", flush=True)
        if keep and outcome.breaches:
            keep.mkdir(parents=True, exist_ok=True)
            plan = outcome.scenario.model_dump(mode="json", exclude_defaults=True)
            (keep / f"{outcome.seed}.yaml").write_text(yaml.safe_dump(plan), encoding="utf-8")
    faults = Counter(kind for outcome in outcomes for kind in outcome.faults)
    print(f"{sum(bool(outcome.breaches) for outcome in outcomes)} of {count} voyages broke a rule")
    print(f"{faults.total()} faults of {len(faults)} kinds")
    print(f"{sum(outcome.manoeuvres for outcome in outcomes)} tacks and gybes. Excused accidents:")
    for excuse, times in Counter(each for one in outcomes for each in one.excuses).most_common():
        voyages = sum(excuse in outcome.excuses for outcome in outcomes)
        print(f"{times:5} in {voyages} voyages: {excuse}")


if __name__ == "__main__":
    main()
