"""Sails laps with no faults for a day, and watches for alarms and for growth in memory.

python -m benchmarks.soak [--hours N]
"""

import gc
import sys

import click

from autopilot.cli.aboard import set_sail
from hil.referee import Referee
from hil.scenario import Scenario

TRIANGLE = ({"north_m": 3000}, {"north_m": 1500, "east_m": 2000}, {"north_m": 0})


def scenario(hours: int) -> Scenario:
    """The wind veers 15 degrees an hour, and swings between 8 and 20 knots."""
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


@click.command()
@click.option("--hours", default=24)
def main(hours: int) -> None:
    voyage = set_sail(scenario(hours))
    world, referee = voyage.world, Referee(voyage.world)
    for moment in voyage:
        referee.watch(moment)
        if world.t % 3600 == 0:
            gc.collect()
            blocks = sys.getallocatedblocks()
            print(
                f"{world.t / 3600:2.0f} h  {blocks:,} blocks  {len(world.arrivals)} marks",
                flush=True,
            )
    print(f"{len(world.crossings)} tacks and gybes, {len(referee.verdict.unannounced)} accidental")
    print(f"alarms: {referee.verdict.alarms or 'none'}")


if __name__ == "__main__":
    main()
