"""Measures the racer's tools against the simulator's truth.

python -m benchmarks.racing starts|debrief [--first N] [--count N]

`starts` sails at a line in a current, and compares the time to burn with what there really was.
`debrief` plants losses in a race, and compares the account with what each really cost.
"""

import cmath
import statistics
from collections.abc import Collection, Sequence
from multiprocessing import Pool
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click

from autopilot.hosts.lockstep import set_sail
from autopilot.hosts.rerun import Rerun
from hil.boat_file import write_boat_file
from hil.helmsman import Helmsman
from hil.scenario import Scenario
from hil.voyages import draw_course
from hil.world import World
from policies.interface import Tack
from policies.units import DEGREE, vector

GUN_S = 200.0
LINE_M = 400.0
BEAT_M = 1800.0
BOARD_S = 150.0
"""The racer tacks this often until a layline stops him."""
PLANTS = ("slow", "tacks", "overstood")
SLOW_TRIM = 0.88
BAD_TRIM = 0.3
BAD_FOR_S = 20.0
OVERSTANDS_S = 70.0


def start(seed: int) -> list[float]:
    """Gives the error in the time to burn, twice a second through the last minute to the line.

    She is steered by hand on one heading, close-hauled or reaching, in 0.5 to 1.5 knots of current.
    """
    random = Random(f"start {seed}")
    plan = draw_course(random, seed)
    wind, angle = plan["wind"]["from_deg"], random.choice((-1, 1)) * random.uniform(48, 60)
    plan["start"]["heading_deg"] = (wind - angle) % 360
    plan["sea"]["current_kn"] = random.uniform(0.5, 1.5)
    plan |= {"marks": [], "duration_s": GUN_S, "crew": {"orders": []}}
    scenario, crosses_at = Scenario.model_validate(plan), GUN_S - random.uniform(0, 20)

    rehearsal = World(scenario)
    while rehearsal.t < crosses_at:
        rehearsal.step()
    bow = rehearsal.boat.position + vector(rehearsal.boat.heading, scenario.boat.length_m / 2)
    across = vector((wind + 90 + random.uniform(-10, 10)) * DEGREE, LINE_M / 2)
    voyage, misses = set_sail(scenario, policies=False), []
    for end, place in (("pin", bow - across), ("boat", bow + across)):
        voyage.order("start-line", end=end, mark=scenario.start.position.moved(place)._asdict())
    voyage.order("start-timer", seconds=GUN_S)
    for moment in voyage:
        if moment.state and 1 < rehearsal.t - voyage.world.t <= 60:
            shown = moment.state["start"]["burn_s"]
            misses.append(60.0 if shown is None else shown - (GUN_S - rehearsal.t))
    return misses


class _Racer(Helmsman):
    """He sails a beat, a run and a beat by the truth, and makes the mistakes that he is given."""

    def __init__(self, world: World, plants: Collection[str]) -> None:
        super().__init__(world)
        self._plants, self._layline_at = plants, 0.0

    def sail(self) -> bytes:
        world, boat, tack = self._world, self._world.boat, self._tack
        leg, since, angle = len(world.arrivals), self._switched_at, self._angle
        self.think()
        if self._tack is not tack and leg == 2 and abs(boat.wind_angle) < 1.2 and self._leg == leg:
            self._layline_at = self._layline_at or world.t
            if "overstood" in self._plants and world.t < self._layline_at + OVERSTANDS_S:
                self._tack, self._angle, self._switched_at = tack, angle, since
        elif leg == 0 and world.t - max(since, 0) > BOARD_S and len(world.crossings) < 4:
            self._tack, self._switched_at = tack.other, world.t
        world.hand_course = cmath.phase(self._wind) - self._tack * self._angle
        slow = "slow" in self._plants and boat.tack is Tack.PORT and leg != 1
        boat.trim = SLOW_TRIM if slow else 1.0
        if "tacks" in self._plants and any(world.t - x.t < BAD_FOR_S for x in world.crossings[1:3]):
            boat.trim = BAD_TRIM
        return world.step()[0]


class Finding(NamedTuple):
    real_s: float
    found_s: float

    @property
    def holds(self) -> bool:
        return abs(self.found_s - self.real_s) <= max(0.2 * self.real_s, 5.0)


def _race(scenario: Scenario, plants: Collection[str]) -> tuple[Sequence[float], bytes]:
    """Gives the time at each mark, and the log."""
    world, log = World(scenario), []
    racer = _Racer(world, plants)
    while not world.finished:
        log.append(racer.sail())
    return world.arrivals, b"".join(log)


def debrief(seed: int) -> dict[str, Finding]:
    """A loss's real cost is the time that the race takes with it, less that without.

    The bad tacks are also timed at the end of their own leg, before the luck of the later ones.
    """
    random = Random(f"debrief {seed}")
    plan = draw_course(random, seed)
    wind = plan["wind"]["from_deg"]
    # In a wind that shifts, a boat that is late meets other shifts, and no loss has a known cost.
    plan["wind"] |= {"shift_sd_deg": 0, "gustiness": 0.03, "speed_kn": random.uniform(8, 16)}
    plan["sea"]["current_kn"] = min(plan["sea"]["current_kn"], 0.5)
    plan["boat"]["length_m"] = 10
    plan["start"]["heading_deg"] = (wind - 45) % 360
    top = vector(wind * DEGREE, BEAT_M)
    plan["marks"] = [{"north_m": at.real, "east_m": at.imag} for at in (top, 0j, top)]
    scenario = Scenario.model_validate(plan)
    times, log = _race(scenario, PLANTS)
    without = {each: _race(scenario, {*PLANTS} - {each})[0] for each in PLANTS}
    real = {each: times[-1] - without[each][-1] for each in PLANTS}
    with TemporaryDirectory() as folder:
        (path := Path(folder) / "race.nmea").write_bytes(log)
        boat_file = write_boat_file(
            scenario.model_copy(update={"marks": ()}), Path(folder), "a", "b"
        )
        account = Rerun(path, boat_file).follow()["debrief"]

    worst, tacks = account["worst"], account["turns"]
    # She is slower on one side, so a bad tack is compared with the good ones onto the same side.
    good = {
        side: statistics.median(
            each["cost_s"]
            for each in (tacks[0], *tacks[3:5])
            if each["cost_s"] is not None and each["onto"] == side
        )
        for side in ("port", "starboard")
    }
    named = any(each["text"].startswith("Overstood") and each["leg"] == 3 for each in worst)
    upwind = account["sides"][0]
    found = {
        "slow": upwind["lost_s"] * (upwind["slower"] == "port"),
        "tacks": sum(each["cost_s"] - good[each["onto"]] for each in tacks[1:3]),
        "overstood": account["legs"][2]["angles_s"] * named,
    }
    findings = {each: Finding(real[each], found[each]) for each in PLANTS}
    return findings | {
        "tacks, by the mark": Finding(times[0] - without["tacks"][0], found["tacks"])
    }


@click.command()
@click.argument("test", type=click.Choice(["starts", "debrief"]))
@click.option("--first", default=0)
@click.option("--count", default=20)
def main(test: str, first: int, count: int) -> None:
    seeds = range(first, first + count)
    with Pool() as pool:
        if test == "starts":
            starts = pool.map(start, seeds)
            misses, worst = (
                [abs(x) for each in starts for x in each],
                [max(map(abs, x)) for x in starts],
            )
            print(f"Out by {statistics.fmean(x * x for x in misses) ** 0.5:.1f} s RMS", end="; ")
            print(f"within 5 s for {sum(x <= 5 for x in misses) / len(misses):.1%} of the time")
            print(f"{sum(x <= 5 for x in worst)} of {count} starts were within it throughout")
            print(f"The worst were {', '.join(f'{x:.1f}' for x in sorted(worst)[-5:])} s")
            return
        races = pool.map(debrief, seeds, chunksize=1)
    for plant in races[0]:
        findings = [race[plant] for race in races]
        pairs = ", ".join(f"{each.found_s:.0f}/{each.real_s:.0f}" for each in findings)
        print(f"{plant}: {sum(each.holds for each in findings)} of {count} found/real: {pairs}")


if __name__ == "__main__":
    main()
