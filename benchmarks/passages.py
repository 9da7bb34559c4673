"""Sails seeded half-hour passages close to land, and lists any that go wrong.

python -m benchmarks.passages [--first N] [--count N] [--absent]
"""

import statistics
from collections import Counter
from functools import partial
from multiprocessing import Pool
from typing import NamedTuple

import click

from autopilot.hosts.lockstep import set_sail
from hil.passages import passage, unattended
from hil.referee import judge


class Outcome(NamedTuple):
    seed: int
    breaches: list[str]
    alarms: list[str]
    least_room: float
    marks: int


def sail(seed: int, absent: bool = False) -> Outcome:
    verdict = judge(set_sail(unattended(passage(seed)) if absent else passage(seed)))
    world = verdict.world
    return Outcome(
        seed, verdict.breaches, [*verdict.alarms], world.soundings.least_room, len(world.arrivals)
    )


@click.command()
@click.option("--first", default=0)
@click.option("--count", default=200)
@click.option("--absent", is_flag=True, help="The crew never answers, and `emergency` is on.")
def main(first: int, count: int, absent: bool) -> None:
    outcomes = []
    with Pool() as pool:
        for outcome in pool.imap(partial(sail, absent=absent), range(first, first + count)):
            outcomes.append(outcome)
            if outcome.breaches or outcome.alarms:
                said = ", ".join([*outcome.breaches, *outcome.alarms])
                print(f"seed {outcome.seed}, {outcome.least_room:.0f} m: {said}", flush=True)
    rooms = [outcome.least_room for outcome in outcomes]
    print(f"{sum(bool(each.breaches) for each in outcomes)} of {count} had a breach")
    print(f"{sum(each.marks > 0 for each in outcomes)} reached a mark within the half hour")
    print(f"nearest land: {min(rooms):.0f} m, and {statistics.median(rooms):.0f} m in the median")
    print("alarms:", dict(Counter(code for each in outcomes for code in each.alarms)))


if __name__ == "__main__":
    main()
