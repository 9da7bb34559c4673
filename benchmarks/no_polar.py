"""Sails boats that the pilot knows only by their length.

python -m benchmarks.no_polar beat|learn --boat POLAR LENGTH ... [--first N] [--count N]

`beat` races her first beat against the helmsman, who knows her polar. `learn` sails three hours on
all points, with spells of motoring and bad trim that the pilot is not told of.
"""

import math
import statistics
from collections import defaultdict
from multiprocessing import Pool
from pathlib import Path
from random import Random
from typing import Any

import click
import numpy as np

from autopilot.hosts.lockstep import LockstepPilot, set_sail
from hil.helmsman import sail_by_laylines
from hil.scenario import Scenario
from hil.voyages import draw_course
from policies.units import DEGREE, KNOT, vector

BEAT_M = 1500
HOURS = 3
LEG_S = 300
SAILED_S = 120
"""The polar is judged amid each cell of 10 degrees by 2 knots in which she spent this long."""

Job = tuple[int, str, float]


def _plan(job: Job, random: Random) -> dict[str, Any]:
    seed, polar, length = job
    plan = draw_course(random, seed)
    plan["boat"] |= {"polar": polar, "length_m": length, "polar_known": False}
    return plan


def first_beat(job: Job) -> float:
    """Gives the pilot's time over the helmsman's, less one."""
    plan = _plan(job, Random(f"first beat {job[0]}"))
    mark = vector(plan["wind"]["from_deg"] * DEGREE, BEAT_M)
    plan["marks"] = [{"north_m": mark.real, "east_m": mark.imag}]
    scenario = Scenario.model_validate(plan)
    voyage = set_sail(scenario)
    for _ in voyage:
        pass
    return voyage.world.t / sail_by_laylines(scenario, scenario.crew.orders[0].at_s).t - 1


def mixed_sailing(job: Job) -> Scenario:
    random = Random(f"mixed sailing {job[0]}")
    plan, seconds = _plan(job, random), HOURS * 3600
    plan["wind"] |= {"speed_kn": 8, "changes": [{"at_s": 2400, "over_s": 6000, "gain_kn": 8}]}
    plan["sea"] |= {"height_m": 0.5, "period_s": 4}
    angle = random.uniform(45, 150)
    plan["start"]["heading_deg"] = (plan["wind"]["from_deg"] - angle) % 360
    orders: list[dict[str, Any]] = [{"at_s": 5, "command": "engage", "mode": "wind"}]
    tack = 1
    for at in range(LEG_S, seconds, LEG_S):
        if random.random() < 0.4:
            tack = -tack
            orders.append({"at_s": at - 60, "command": "tack" if angle < 90 else "gybe"})
        wanted = min(max(random.uniform(30, 165), 45, angle - 89), 150, angle + 89)
        orders.append({"at_s": at, "command": "adjust", "degrees": tack * (angle - wanted)})
        angle = wanted
    spells = [
        {"at_s": random.uniform(0, 1800), "for_s": 600, "motor_kn": 7},
        {"at_s": random.uniform(2400, seconds), "for_s": 600, "trim": 0.8},
    ]
    plan |= {"duration_s": seconds, "marks": [], "spells": spells, "crew": {"orders": orders}}
    return Scenario.model_validate(plan)


def learn(job: Job) -> list[float]:
    """Gives the learnt speed over the true one, less one, at each place that was sailed."""
    voyage = set_sail(mixed_sailing(job), policies=False)
    world, boat = voyage.world, voyage.world.boat
    sailed: defaultdict[tuple[int, int], list[tuple[float, float]]] = defaultdict(list)
    for _ in voyage:
        angle, wind = abs(boat.wind_angle), abs(boat.wind)
        if not boat.engine and boat.trim == 1:
            sailed[round(angle / DEGREE / 10), round(wind / KNOT / 2)].append((angle, wind))
    assert isinstance(voyage.pilot, LockstepPilot)
    performance = voyage.pilot.pilot.scene().performance
    assert performance is not None
    places = [np.mean(each, axis=0) for each in sailed.values() if len(each) >= 10 * SAILED_S]
    share = world.scenario.boat.performance
    return [performance.polar.speed(*at) / (share * world.polar.speed(*at)) - 1 for at in places]


@click.command()
@click.argument("test", type=click.Choice(["beat", "learn"]))
@click.option("--boat", "boats", type=(Path, float), multiple=True, required=True)
@click.option("--first", default=0)
@click.option("--count", default=2, help="For each boat.")
def main(test: str, boats: tuple[tuple[Path, float], ...], first: int, count: int) -> None:
    fleet = [(str(polar.absolute()), length) for polar, length in boats]
    jobs = [(first + n, *boat) for n, boat in enumerate(fleet * count)]
    with Pool() as pool:
        if test == "beat":
            slower = pool.map(first_beat, jobs, chunksize=1)
            for (seed, polar, _), share in zip(jobs, slower, strict=True):
                print(f"seed {seed}, {Path(polar).name}: {share:+.1%}")
            print(f"Slower by {statistics.mean(slower):+.1%}, and at worst {max(slower):+.1%}")
            return
        for (seed, polar, _), misses in zip(jobs, pool.imap(learn, jobs), strict=True):
            rms = math.sqrt(statistics.mean(miss**2 for miss in misses))
            print(
                f"seed {seed}, {Path(polar).name}: {len(misses)} places, rms {rms:.1%},"
                f" worst {max(misses, key=abs):+.1%},"
                f" {sum(abs(miss) > 0.03 for miss in misses)} beyond 3%",
                flush=True,
            )


if __name__ == "__main__":
    main()
