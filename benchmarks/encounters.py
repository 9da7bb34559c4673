"""Sails seeded encounters with ships, and judges each from where they really were.

python -m benchmarks.encounters [--first N] [--count N] [--absent] [--plot FOLDER]

Each leg is sailed once with no ships, and then through ten lots of them, which are aimed at that
track. The time lost is how much later she is due, by her own time to go, once they are past.
"""

import math
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache, partial
from multiprocessing import Pool
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np

from autopilot.hosts.lockstep import set_sail
from hil.encounters import MEETS_BETWEEN_S, POINTS_OF_SAIL, open_leg, with_ships
from hil.near_misses import KEPT, Passing
from hil.passages import unattended
from hil.referee import Referee
from hil.scenario import Scenario
from hil.ships import OtherShip
from hil.world import World
from policies.figures.canvas import BLUE, RED, new_figure, save
from policies.figures.chart import LAND

PER_LEG = 10
SETTLES_S = 20.0
_ALTERED_DEG = 10


class Outcome(NamedTuple):
    scenario: Scenario
    due: list[float]
    """At each second, she was due at the mark at this time."""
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
    """With ships, the voyage ends once they are all drawing away and she is back on her route."""
    voyage = set_sail(scenario)
    referee, world, track, due = Referee(voyage.world), voyage.world, [0j], [math.nan]
    alterations: list[tuple[float, int, float]] = []
    busy_at = MEETS_BETWEEN_S[0]
    for moment in voyage:
        referee.watch(moment)
        if not (state := moment.state):
            continue
        if world.t >= len(track):
            track.append(world.boat.position)
            due.append(world.t + (state["eta_s"] or 0.0))
        _note(alterations, world.t, state)
        if state["keeping_clear"] or not _all_drawing_away(world):
            busy_at = max(busy_at, world.t)
        if world.ships and world.t > busy_at + SETTLES_S:
            break
    verdict = referee.verdict
    return Outcome(
        scenario, due, verdict.breaches, [*verdict.alarms], verdict.passings, alterations, track
    )


def _all_drawing_away(world: World) -> bool:
    boat, t = world.boat, world.t
    later = boat.position + boat.ground_velocity * SETTLES_S
    return all(
        ship.distance(t + SETTLES_S, later) > ship.distance(t, boat.position)
        for ship in world.ships
    )


def _note(alterations: list[tuple[float, int, float]], t: float, state: Mapping[str, Any]) -> None:
    """Notes an alteration once it has begun, and not while it is only proposed."""
    doing, coming = state["keeping_clear"], state["manoeuvre"] or state["course_change"]
    if not doing or doing["action"] != "altering" or abs(turn := doing["turn_deg"]) < _ALTERED_DEG:
        return
    waits = coming and (coming["due_in_s"] or coming.get("status") == "needs confirming")
    if not waits and (not alterations or abs(turn - alterations[-1][2]) >= _ALTERED_DEG):
        alterations.append((t, doing["mmsi"], turn))


def time_lost(alone: Outcome, met: Outcome) -> float:
    """Compares the times at which the two were due, at the same moment and so in the same wind."""
    return met.due[-1] - alone.due[min(len(met.due), len(alone.due)) - 1]


@lru_cache(maxsize=1)
def _alone(leg: int) -> Outcome:
    return sail(open_leg(leg))


def meet(seed: int, absent: bool = False) -> tuple[Outcome, Outcome]:
    """Gives the leg with no ships, and with them."""
    alone = _alone(seed // PER_LEG)
    places = alone.track
    scenario = with_ships(alone.scenario, lambda t: places[min(round(t), len(places) - 1)], seed)
    return alone, sail(unattended(scenario) if absent else scenario)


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
    return f"{seed}, {point}: kept {met.kept:.0%}, lost {time_lost(alone, met):.0f} s"


def _report(pairs: list[tuple[Outcome, Outcome]]) -> None:
    outcomes = [met for _, met in pairs]
    short = [met for met in outcomes if met.kept < KEPT]
    print(f"{sum(bool(met.breaches) for met in outcomes)} of {len(pairs)} broke a rule")
    print(f"{len(pairs) - len(short)} kept {KEPT:.0%}. The rest kept", end=" ")
    print(", ".join(f"{kept:.0%}" for kept in sorted(met.kept for met in short)))
    near = [each for met in short for each in met.passings if each.too_near_at]
    leads = sorted(round((each.too_near_at or 0) - (each.alarmed_at or 1e6)) for each in near)
    print(f"Their alarms came this many seconds before they were too near: {leads}")
    needless = sum("cannot-keep-clear" in met.alarms for met in outcomes if met.kept >= KEPT)
    print(f"{needless} of those that kept it had said that they could not")
    for name, most in (("one ship", 1), ("any number", math.inf)):
        lost = [time_lost(*pair) for pair in pairs if len(pair[1].passings) <= most] or [0.0]
        median, decile, worst = np.percentile(lost, (50, 90, 100))
        print(f"Seconds lost to {name}, in {len(lost)}: median {median:.0f},", end=" ")
        print(f"mean {np.mean(lost):.0f}, ninth decile {decile:.0f}, most {worst:.0f}")
    made = Counter(len(met.alterations) for met in outcomes)
    reversals = [met.reversals for met in outcomes if met.reversals]
    print(f"Voyages by their number of alterations: {sorted(made.items())}")
    print(f"{sum(reversals)} of {sum(n * count for n, count in made.items())} alterations", end=" ")
    print(f"were reversed, in {len(reversals)} voyages")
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
