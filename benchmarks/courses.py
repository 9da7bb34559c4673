"""Races the pilot against the layline helmsman over seeded courses.

python -m benchmarks.courses [--first N] [--count N]
"""

import statistics
from multiprocessing import Pool
from typing import NamedTuple

import click

from autopilot.hosts.lockstep import set_sail
from hil.helmsman import sail_by_laylines
from hil.referee import judge
from hil.voyages import course


class Race(NamedTuple):
    seed: int
    length: float
    pilot_s: float
    helmsman_s: float
    trouble: list[str]


def race(seed: int) -> Race:
    scenario = course(seed)
    verdict = judge(set_sail(scenario))
    rival = sail_by_laylines(scenario, from_s=scenario.crew.orders[0].at_s)
    trouble = [
        *([] if verdict.world.finished else ["did not finish"]),
        *([] if rival.finished else ["the helmsman did not finish"]),
        *(f"unordered {crossing.turn} at {crossing.t} s" for crossing in verdict.unannounced),
        *(f"{code} alarm at {t} s" for code, t in verdict.alarms.items()),
        *verdict.breaches,
    ]
    return Race(seed, scenario.boat.length_m, verdict.world.t, rival.t, trouble)


@click.command()
@click.option("--first", default=0)
@click.option("--count", default=100)
def main(first: int, count: int) -> None:
    with Pool() as pool:
        races = pool.map(race, range(first, first + count), chunksize=1)
    for each in races:
        if each.trouble:
            print(f"seed {each.seed}: {'; '.join(each.trouble)}")
    print(f"{sum(not each.trouble for each in races)} of {count} sailed with no trouble")
    for length in [*sorted({each.length for each in races}), None]:
        fleet = [each for each in races if length in (each.length, None)]
        pilot = statistics.mean(each.pilot_s for each in fleet)
        helmsman = statistics.mean(each.helmsman_s for each in fleet)
        worst = max(fleet, key=lambda each: each.pilot_s / each.helmsman_s)
        print(
            f"{f'{length:g} m' if length else 'all':>5}: pilot {pilot:.0f} s,"
            f" helmsman {helmsman:.0f} s, {pilot / helmsman - 1:+.1%};"
            f" worst {worst.pilot_s / worst.helmsman_s - 1:+.1%} (seed {worst.seed})"
        )


if __name__ == "__main__":
    main()
