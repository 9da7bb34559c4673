"""Sails seeded encounters with ships, and judges each from where they really were.

python -m benchmarks.encounters [--first N] [--count N] [--absent] [--plot FOLDER]

Each leg is sailed once with no ships, and then through ten lots of them, which are aimed at that
track. The time lost is the difference.
"""

import math
import statistics
from collections import Counter
from functools import lru_cache, partial
from multiprocessing import Pool
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np

from autopilot.hosts.lockstep import set_sail
from hil.encounters import POINTS_OF_SAIL, open_leg, with_ships
from hil.near_misses import KEPT, Passing
from hil.passages import unattended
from hil.referee import Referee
from hil.scenario import Scenario
from hil.ships import OtherShip
from policies.figures.canvas import BLUE, RED, new_figure, save
from policies.figures.chart import LAND

PER_LEG = 10
ABSENT_FOR_S = 1000.0
"""With nobody to confirm a tack she may never arrive, so the voyage ends when the ships are by."""
_ALTERED_DEG = 10


class Outcome(NamedTuple):
    scenario: Scenario
    seconds: float
    breaches: list[str]
    alarms: list[str]
    passings: list[Passing]
    alterations: list[tuple[float, int, float]]
    """Each has its time, the ship that it is for, and its turn to starboard in degrees."""
    track: list[complex]
    """It has a place for each second."""

    @property
    def kept(self) -> float:
        """This is the least distance from any ship, as a share of the clearance."""
        clearance: float = self.scenario.boat_file["traffic"]["clearance_m"]
        return min(each.least for each in self.passings) / clearance

    @property
    def reversals(self) -> int:
        """Counts the alterations that go to the other side from the last one for the same ship."""
        last: dict[int, float] = {}
        count = 0
        for _, ship, turn in self.alterations:
            count, last[ship] = count + (turn * last.get(ship, 0.0) < 0), turn
        return count


def sail(scenario: Scenario) -> Outcome:
    voyage = set_sail(scenario)
    referee, world, track = Referee(voyage.world), voyage.world, [0j]
    alterations: list[tuple[float, int, float]] = []
    for moment in voyage:
        referee.watch(moment)
        if world.t % 1 == 0:
            track.append(world.boat.position)
        if moment.state:
            _note(alterations, world.t, moment.state["keeping_clear"])
    verdict, seconds = referee.verdict, world.t if world.finished else math.inf
    said = verdict.breaches, [*verdict.alarms]
    return Outcome(scenario, seconds, *said, verdict.passings, alterations, track)


def _note(alterations: list[tuple[float, int, float]], t: float, doing: Any) -> None:
    if doing and doing["action"] == "altering" and abs(turn := doing["turn_deg"]) >= _ALTERED_DEG:
        if not alterations or abs(turn - alterations[-1][2]) >= _ALTERED_DEG:
            alterations.append((t, doing["mmsi"], turn))


@lru_cache(maxsize=1)
def _alone(leg: int) -> Outcome:
    return sail(open_leg(leg))


def meet(seed: int, absent: bool = False) -> tuple[Outcome, Outcome]:
    """Gives the leg with no ships, and with them."""
    alone = _alone(seed // PER_LEG)
    places = alone.track
    scenario = with_ships(alone.scenario, lambda t: places[min(round(t), len(places) - 1)], seed)
    if absent:
        scenario = unattended(scenario).model_copy(update={"duration_s": ABSENT_FOR_S})
    return alone, sail(scenario)


def draw(axes: Any, seed: int, alone: Outcome, met: Outcome) -> None:
    """Each ship is joined to the boat at their closest approach."""
    for outcome, style in ((alone, ":"), (met, "-")):
        track = np.array(outcome.track)
        axes.plot(track.imag, track.real, style, color=BLUE, linewidth=1.2)
    both = np.array([*alone.track, *met.track])
    for number, (ship, passing) in enumerate(zip(met.scenario.ships, met.passings, strict=True)):
        other, at = OtherShip(ship, number), passing.least_at
        wake = np.array([other.at(t).place for t in np.linspace(0, at, 60)])
        ends = np.array([wake[-1], met.track[min(round(at), len(met.track) - 1)]])
        axes.plot(wake.imag, wake.real, color=RED, linewidth=0.8)
        axes.plot(ends.imag, ends.real, "o-", color="grey", linewidth=0.6, markersize=3)
        both = np.append(both, wake[-1])
    for island in map(np.array, met.scenario.coast.islands):
        axes.fill(island[:, 1], island[:, 0], color=LAND)
    middle = complex(both.real.max() + both.real.min(), both.imag.max() + both.imag.min()) / 2
    half = 0.6 * max(np.ptp(both.real), np.ptp(both.imag))
    axes.plot(0, 0, "s", color=BLUE, markersize=4)
    axes.set(xlim=(middle.imag - half, middle.imag + half), aspect="equal")
    axes.set(ylim=(middle.real - half, middle.real + half))
    axes.set_title(_headline(seed, alone, met), fontsize=9)
    axes.tick_params(labelsize=6)


def _headline(seed: int, alone: Outcome, met: Outcome) -> str:
    point = POINTS_OF_SAIL[seed // PER_LEG % len(POINTS_OF_SAIL)]
    return f"{seed}, {point}: kept {met.kept:.0%}, lost {met.seconds - alone.seconds:.0f} s"


def _report(pairs: list[tuple[Outcome, Outcome]]) -> None:
    outcomes = [met for _, met in pairs]
    short = [met for met in outcomes if met.kept < KEPT]
    print(f"{sum(bool(met.breaches) for met in outcomes)} of {len(pairs)} broke a rule")
    print(
        f"{len(pairs) - len(short)} kept {KEPT:.0%}. The least was {min(m.kept for m in outcomes):.0%}"
    )
    near = [each for met in short for each in met.passings if each.too_near_at]
    leads = sorted(round((each.too_near_at or 0) - (each.alarmed_at or 1e6)) for each in near)
    print(f"Seconds from the alarm to coming too near, in the rest: {leads}")
    needless = sum("cannot-keep-clear" in met.alarms for met in outcomes if met.kept >= KEPT)
    print(f"{needless} of those that kept it had said that they could not")
    if lost := sorted(
        met.seconds - alone.seconds for alone, met in pairs if met.seconds < math.inf
    ):
        tenth, mean = lost[len(lost) * 9 // 10], statistics.mean(lost)
        print(f"{len(lost)} arrived. Time lost: median {statistics.median(lost):.0f} s,", end=" ")
        print(f"mean {mean:.0f} s, ninth decile {tenth:.0f} s, most {lost[-1]:.0f} s")
    made, reversed_in = (
        sum(len(met.alterations) for met in outcomes),
        [m.reversals for m in outcomes],
    )
    print(
        f"{made} alterations; {sum(reversed_in)} reversed, in {np.count_nonzero(reversed_in)} voyages"
    )
    print(
        "Voyages by alterations:", sorted(Counter(len(met.alterations) for met in outcomes).items())
    )
    print("Alarms:", dict(Counter(code for met in outcomes for code in met.alarms)))


@click.command()
@click.option("--first", default=10_000)
@click.option("--count", default=500)
@click.option("--absent", is_flag=True, help="The crew never answers, and `emergency` is on.")
@click.option("--plot", "folder", type=Path, help="Draw the tracks here, twenty to a sheet.")
def main(first: int, count: int, absent: bool, folder: Path | None) -> None:
    pairs, seeds = [], range(first, first + count)
    with Pool() as pool:
        for seed, pair in zip(
            seeds, pool.imap(partial(meet, absent=absent), seeds, PER_LEG), strict=True
        ):
            pairs.append(pair)
            met = pair[1]
            turns = " ".join(f"{turn:+.0f}" for _, _, turn in met.alterations)
            said = "; ".join([f"{len(met.passings)} ships", turns, *met.alarms, *met.breaches])
            print(f"{_headline(seed, *pair)}; {said}", flush=True)
    _report(pairs)
    for sheet in range(0, count if folder else 0, 20):
        figure = new_figure(20, 16)
        for axes, at in zip(figure.subplots(4, 5).flat, range(sheet, count), strict=False):
            draw(axes, seeds[at], *pairs[at])
        save(figure, (folder or Path()) / f"encounters-{seeds[sheet]}.png")


if __name__ == "__main__":
    main()
