"""Sails laps with no faults for a day, and watches for alarms and for growth in memory.

python -m benchmarks.soak [--hours N]

As on a boat, policies are solved in another process, and only the pilot keeps any. Caches of a
fixed size take hours to fill, which would look like a leak, so they are emptied before each count.
"""

import gc
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import lru_cache, partial
from multiprocessing import get_context

import click

from autopilot.blackbox.checkpoint import freeze
from autopilot.hosts.lockstep import LockstepPilot, fit_out
from autopilot.hosts.supplied import Supplies
from autopilot.hosts.supply import solve_leg, supplier
from autopilot.pilot import Pilot
from hil.lockstep import Voyage
from hil.referee import Referee
from hil.scenario import Scenario

TRIANGLE = ({"north_m": 3000}, {"north_m": 1500, "east_m": 2000}, {"north_m": 0})


def scenario(hours: int) -> Scenario:
    """Returns laps in a wind that veers 15 degrees an hour, and swings between 8 and 20 knots."""
    changes = [
        {"at_s": hour * 3600, "over_s": 3600, "veer_deg": 15, "gain_kn": 4 if hour % 6 < 3 else -4}
        for hour in range(hours)
    ]
    return Scenario.model_validate(
        {
            "duration_s": hours * 3600,
            "wind": {"speed_kn": 8, "shift_sd_deg": 6, "changes": changes},
            "sea": {"height_m": 0.8, "current_kn": 0.6, "current_set_deg": 110},
            "instruments": {"compass": {"hz": 5, "sentences": ["HDG"]}},
            "marks": TRIANGLE * 2 * hours,
        }
    )


def allocated_blocks() -> int:
    cached = type(lru_cache(id))
    for each in gc.get_objects():
        if type(each) is cached and each.cache_info().maxsize is not None:
            each.cache_clear()
    gc.collect()
    return sys.getallocatedblocks()


@click.command()
@click.option("--hours", default=24)
def main(hours: int) -> None:
    plan = scenario(hours)
    pilot = Pilot(boat := fit_out(plan))
    with ProcessPoolExecutor(1, get_context("spawn")) as child:
        solve, legs = supplier(boat.catalogue), partial(solve_leg, boat)
        supplies = Supplies(lambda climate: child.submit(solve, climate).result(), legs)
        voyage = Voyage(plan, LockstepPilot(pilot, supplies))
        world, referee = voyage.world, Referee(voyage.world)
        for moment in voyage:
            referee.watch(moment)
            if world.t % 3600 == 0:
                print(
                    f"{world.t / 3600:2.0f} h  pilot's state {len(freeze(pilot)):,} bytes and"
                    f" {len(pilot.policies())} policies; process {allocated_blocks():,} blocks;"
                    f" {len(world.arrivals)} marks",
                    flush=True,
                )
    print(f"{len(world.crossings)} tacks and gybes, {len(referee.verdict.unannounced)} accidental")
    print(f"alarms: {referee.verdict.alarms or 'none'}")


if __name__ == "__main__":
    main()
