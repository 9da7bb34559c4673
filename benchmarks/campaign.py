"""Sails seeded ten-minute voyages with random faults, and lists every breach of a safety rule.

python -m benchmarks.campaign [--first N] [--count N]
"""

from collections import Counter
from multiprocessing import Pool
from typing import NamedTuple

import click

from autopilot.cli.aboard import set_sail
from hil.referee import judge
from hil.voyages import fault_voyage


class Outcome(NamedTuple):
    seed: int
    faults: list[str]
    breaches: list[str]
    manoeuvres: int
    excused: int


def sail(seed: int) -> Outcome:
    scenario = fault_voyage(seed)
    verdict = judge(set_sail(scenario))
    faults: list[str] = [fault.kind for fault in scenario.faults]
    crossings = len(verdict.world.crossings)
    return Outcome(seed, faults, verdict.breaches, crossings, len(verdict.unannounced))


@click.command()
@click.option("--first", default=0)
@click.option("--count", default=1000)
def main(first: int, count: int) -> None:
    outcomes = []
    with Pool() as pool:
        for outcome in pool.imap(sail, range(first, first + count)):
            outcomes.append(outcome)
            for breach in outcome.breaches:
                print(f"seed {outcome.seed} ({', '.join(outcome.faults)}): {breach}", flush=True)
    faults = Counter(kind for outcome in outcomes for kind in outcome.faults)
    print(f"{sum(bool(outcome.breaches) for outcome in outcomes)} of {count} voyages broke a rule")
    print(f"{faults.total()} faults of {len(faults)} kinds")
    print(f"{sum(outcome.manoeuvres for outcome in outcomes)} tacks and gybes")
    print(f"{sum(bool(outcome.excused) for outcome in outcomes)} voyages with an accidental one")


if __name__ == "__main__":
    main()
