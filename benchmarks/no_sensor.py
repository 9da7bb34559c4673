"""Sails seeded courses on worn drives of every speed, with a rudder sensor and with none.

python -m benchmarks.no_sensor [--first N] [--count N]
"""

import statistics
from multiprocessing import Pool
from random import Random
from typing import NamedTuple

import click

from autopilot.hosts.lockstep import set_sail
from hil.drives.pypilot import MotorController
from hil.referee import Referee
from hil.scenario import Scenario
from hil.voyages import draw_course
from policies.units import DEGREE


class Run(NamedTuple):
    seconds: float
    breaches: list[str]
    alarms: list[str]
    widest_rudder: float
    on_stop_s: float


def worn_course(seed: int, rudder_sensor: bool) -> Scenario:
    """The pilot is told none of the drive's figures. Every boat is 10 m, which needs no solving."""
    random = Random(f"no sensor {seed}")
    plan = draw_course(random, seed)
    plan["boat"]["length_m"] = 10
    plan["drive"] = {
        "rate_deg_s": 2.5 * (12 / 2.5) ** random.random(),
        "backlash_deg": random.uniform(0, 4),
        "slowing_under_load": random.uniform(0.05, 0.35),
        "stall_current_a": random.uniform(3, 12),
        "end_stop_deg": random.uniform(35, 40),
        "rudder_sensor": rudder_sensor,
    }
    return Scenario.model_validate(plan)


def sail(scenario: Scenario) -> Run:
    voyage = set_sail(scenario)
    world, referee, widest = voyage.world, Referee(voyage.world), 0.0
    for moment in voyage:
        referee.watch(moment)
        widest = max(widest, abs(world.drive.rudder))
    assert isinstance(world.drive, MotorController)
    verdict = referee.verdict
    breaches = verdict.breaches + ["did not finish"] * (not world.finished)
    return Run(world.t, breaches, [*verdict.alarms], widest, world.drive.motor.ground_for)


def sail_both(seed: int) -> tuple[int, Run, Run]:
    return seed, sail(worn_course(seed, True)), sail(worn_course(seed, False))


@click.command()
@click.option("--first", default=0)
@click.option("--count", default=100)
def main(first: int, count: int) -> None:
    pairs = []
    with Pool() as pool:
        for seed, fitted, none in pool.imap(sail_both, range(first, first + count)):
            pairs.append((fitted, none))
            trouble = "; ".join(none.breaches + none.alarms)
            print(f"seed {seed}: {none.seconds / fitted.seconds - 1:+.1%} {trouble}", flush=True)
    for name, runs in zip(("With a sensor", "With none"), zip(*pairs, strict=True), strict=True):
        print(
            f"{name}: {statistics.mean(run.seconds for run in runs):.0f} s;"
            f" {sum(bool(run.breaches) for run in runs)} of {count} broke a rule,"
            f" {sum(bool(run.alarms) for run in runs)} had an alarm,"
            f" {sum(run.widest_rudder > 34 * DEGREE for run in runs)} passed 34° of rudder;"
            f" at most {max(run.on_stop_s for run in runs):.1f} s on a stop"
        )
    slower = sorted(none.seconds / fitted.seconds - 1 for fitted, none in pairs)
    print(f"Slower by {statistics.mean(slower):+.1%}, from {slower[0]:+.1%} to {slower[-1]:+.1%}")


if __name__ == "__main__":
    main()
