"""Sails seeded triangles whose marks must be left on one side, and measures how near it comes.

python -m benchmarks.roundings [--first N] [--count N]
"""

import math
from multiprocessing import Pool
from random import Random

import click
import numpy as np

from autopilot.hosts.lockstep import set_sail
from hil.referee import judge
from hil.scenario import Scenario
from policies.units import DEGREE, vector

SET_DISTANCE_M = 20
"""This is the boat file's default for the room to leave at a mark, for this boat."""


def scenario(seed: int) -> Scenario:
    random = Random(seed)
    sense, bearing, place, marks = random.choice([-1, 1]), random.uniform(-25, 25), 0j, []
    for side in ["starboard" if sense > 0 else "port"] * 2 + [None]:
        place += vector(bearing * DEGREE, random.uniform(300, 450))
        marks.append({"north_m": place.real, "east_m": place.imag, "leave_to": side})
        bearing += sense * random.uniform(70, 180)
    sea = {"current_kn": random.uniform(0, 1), "current_set_deg": random.uniform(0, 360)}
    return Scenario.model_validate(
        {
            "seed": seed,
            "duration_s": 1800,
            "start": {"heading_deg": random.choice([50, 310])},
            "wind": {"speed_kn": random.uniform(8, 18), "shift_sd_deg": 7},
            "sea": sea,
            "marks": marks,
        }
    )


def sail(seed: int) -> tuple[float, float, int, int]:
    verdict = judge(set_sail(scenario(seed)))
    world, trouble = verdict.world, len(verdict.alarms) + len(verdict.breaches)
    time = world.t if world.finished else math.inf
    return world.course.closest_rounding, time, len(world.crossings), trouble


@click.command()
@click.option("--first", default=0)
@click.option("--count", default=100)
def main(first: int, count: int) -> None:
    with Pool() as pool:
        gaps, times, turns, trouble = np.transpose(pool.map(sail, range(first, first + count)))
    print(f"{np.isfinite(times).sum()} of {count} finished, {(trouble > 0).sum()} with trouble")
    print(f"mean {times[np.isfinite(times)].mean():.0f} s, with {turns.mean():.2f} tacks and gybes")
    near = ", ".join(f"{first + at}: {gaps[at]:.0f} m" for at in np.argsort(gaps)[:5])
    print(f"{(gaps < SET_DISTANCE_M).sum()} came within {SET_DISTANCE_M} m. The nearest: {near}")


if __name__ == "__main__":
    main()
