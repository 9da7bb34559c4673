"""Times the tick among many AIS targets, beside the same voyage with none, and floods the table.

python -m benchmarks.crowded_sea [--targets N] [--miles N] [--seconds N]

The two voyages take turns tick by tick. A tick is timed with the state that the daemon makes in it.
"""

import cmath
import math
import pickle
import time
from collections.abc import Mapping, Sequence
from datetime import datetime
from random import Random
from typing import Any

import click
import numpy as np

from autopilot.hosts.lockstep import fit_out, set_sail
from autopilot.messages import Inbox
from autopilot.pilot import Pilot
from hil import ais
from hil.lockstep import Aboard, Reply
from hil.scenario import Scenario, Ship
from policies.units import NAUTICAL_MILE

WARM_UP_TICKS = 600
FLOODS = (2_000, 20_000, 100_000)


class Timed:
    """Stands in for a pilot, and times each of its ticks."""

    def __init__(self, pilot: Aboard) -> None:
        self._pilot, self.seconds = pilot, list[float]()

    def tick(
        self,
        t: float,
        nmea: bytes,
        drive: bytes,
        orders: Sequence[Mapping[str, Any]],
        sheet: bytes = b"",
    ) -> Reply:
        began = time.process_time()
        reply = self._pilot.tick(t, nmea, drive, orders, sheet)
        self._state = self._pilot.state()
        self.seconds.append(time.process_time() - began)
        return reply

    def state(self) -> Mapping[str, Any]:
        return self._state

    def restart(self) -> None:
        self._pilot.restart()


def crowd(count: int, miles: float) -> list[Ship]:
    """A third are ships under way, a third small craft, and a third moored."""
    random, ships = Random(count), []
    for number in range(count):
        away = miles * NAUTICAL_MILE * math.sqrt(random.uniform(0.005, 1))
        place = cmath.rect(away, random.uniform(0, math.tau))
        sort: dict[str, Any] = (
            {"speed_kn": random.uniform(5, 25), "length_m": random.uniform(30, 300)},
            {"speed_kn": random.uniform(3, 8), "kind": "class-b"},
            {"moored": True, "length_m": random.uniform(20, 200)},
        )[number % 3]
        at = {"north_m": place.real, "east_m": place.imag, "course_deg": random.uniform(0, 360)}
        ships.append(Ship.model_validate({"name": f"SHIP {number}", **sort, **at}))
    return ships


def compare(count: int, miles: float, seconds: float, keep_clear: bool) -> None:
    plan = {"duration_s": seconds, "marks": [{"north_m": 9000}], "instruments": {"baud": 115_200}}
    fleets = list[Ship](), crowd(count, miles)
    voyages = [
        set_sail(
            Scenario.model_validate(plan | {"ships": ships}), traffic={"keep_clear": keep_clear}
        )
        for ships in fleets
    ]
    timers = [Timed(voyage.pilot) for voyage in voyages]
    for voyage, timer in zip(voyages, timers, strict=True):
        voyage.pilot = timer
    for _ in zip(*voyages, strict=False):
        pass
    alone, among = (np.percentile(each.seconds[WARM_UP_TICKS:], (50, 99, 100)) for each in timers)
    print(f"keep_clear {keep_clear}, in ms with none and with {count}:")
    for name, before, after in zip(
        ("median", "99th percentile", "longest"), alone, among, strict=True
    ):
        print(f"  {name}: {before * 1e3:.2f} and {after * 1e3:.2f}, or {after / before:.2f} times")


def flood() -> None:
    pilot, random = Pilot(fit_out(scenario := Scenario())), Random(0)
    for heard in range(1, FLOODS[-1] + 1):
        fix = scenario.start.position.moved(cmath.rect(random.uniform(0, 4e4), heard))
        ship = ais.Broadcast(200_000_000 + heard, "class-a", fix, 1, 5, 1, 0, "", 70, 90, 15, 70)
        pilot.tick(Inbox(heard / 200, [ais.ais_position(datetime(2026, 1, 1), ship)]))
        if heard in FLOODS:
            print(f"After {heard:,} ships, the pilot is {len(pickle.dumps(pilot)) / 1e3:.0f} kB")


@click.command()
@click.option("--targets", default=500)
@click.option("--miles", default=12.0, help="They start within this range.")
@click.option("--seconds", default=600.0)
@click.option("--no-flood", is_flag=True)
def main(targets: int, miles: float, seconds: float, no_flood: bool) -> None:
    for keep_clear in (False, True):
        compare(targets, miles, seconds, keep_clear)
    if not no_flood:
        flood()


if __name__ == "__main__":
    main()
