"""Races the whole core in the simulator, with its policies and without, on the same winds.

python -m benchmarks.whole_loop POLAR [--count N]
"""

from functools import partial
from multiprocessing import Pool
from pathlib import Path

import click
import numpy as np

from autopilot.hosts.lockstep import set_sail
from hil.scenario import Scenario
from policies.units import NAUTICAL_MILE

WARM_UP_S = 600
"""The boat reaches along under the crew's hand for this long, as before a start."""
REACHING_SPEED = 3.6


def race(polar: Path, seed: int) -> list[tuple[float, int]]:
    """Returns the time up a 2 nm beat and the tacks taken, with policies and then by laylines."""
    side = 1 if seed % 2 else -1
    scenario = Scenario.model_validate(
        {
            "seed": seed,
            "boat": {"length_m": 12, "polar": polar.absolute()},
            "start": {"heading_deg": 90 * side % 360},
            "wind": {"speed_kn": 10, "shift_sd_deg": 8, "shift_time_s": 180},
            "marks": [{"north_m": 2 * NAUTICAL_MILE, "east_m": side * REACHING_SPEED * WARM_UP_S}],
            "crew": {"orders": [{"at_s": WARM_UP_S, "command": "engage", "mode": "route"}]},
        }
    )
    results = []
    for with_policies in (True, False):
        manoeuvres = {"tack": "auto", "gybe": "auto", "tack_loss_s": 12}
        voyage = set_sail(scenario, with_policies, manoeuvres=manoeuvres)
        for _ in voyage:
            pass
        results.append((voyage.world.arrivals[0] - WARM_UP_S, len(voyage.world.crossings)))
    return results


@click.command()
@click.argument("polar", type=Path)
@click.option("--count", default=60)
def main(polar: Path, count: int) -> None:
    with Pool() as pool:
        races = np.array(pool.map(partial(race, polar), range(count), chunksize=1))
    for name, (seconds, tacks) in zip(("policies", "laylines"), races.mean(axis=0), strict=True):
        print(f"{name}: {seconds:.0f} s, {tacks:.1f} tacks")
    gains = 100 * (races[:, 1, 0] - races[:, 0, 0]) / races[:, 1, 0].mean()
    interval = 2 * gains.std(ddof=1) / np.sqrt(count)
    print(f"{gains.mean():+.2f}% ± {interval:.2f} over {count} races; {(gains > 0).mean():.0%} won")


if __name__ == "__main__":
    main()
