"""Sails seeded passages with a wrong forecast, and the same pilot through them with none.

python -m benchmarks.forecast_passages [--first N] [--count N] [--miles N] [--point] [--plot FOLDER]

In `hil`, a pair takes about twenty minutes of one core. `--point` leaves out the steering and
the instruments, as `benchmarks.point_boat` describes.
"""

import math
import statistics
from collections import Counter
from multiprocessing import Pool
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click
import numpy as np

from autopilot.hosts.lockstep import set_sail
from benchmarks.point_boat import sail_as_a_point
from hil.fronts import front_passage
from hil.referee import Referee
from hil.scenario import Scenario
from hil.shore import Soundings
from policies.figures.canvas import BLUE, RED, new_figure, save
from policies.figures.chart import LAND
from policies.units import HOUR, NAUTICAL_MILE

PLOTTED_EVERY_S = 30


class Outcome(NamedTuple):
    scenario: Scenario
    seconds: float
    breaches: list[str]
    alarms: list[str]
    least_room: float
    turns: int
    track: list[complex]


def sail(case: tuple[int, float, bool]) -> Outcome:
    seed, miles, told = case
    with TemporaryDirectory() as folder:
        voyage = set_sail(scenario := front_passage(seed, Path(folder), miles, told))
        referee, world, track = Referee(voyage.world), voyage.world, []
        for moment in voyage:
            referee.watch(moment)
            if world.t % PLOTTED_EVERY_S == 0:
                track.append(world.boat.position)
    verdict, seconds = referee.verdict, world.t if world.finished else math.inf
    room, turns = world.soundings.least_room, len(world.crossings)
    return Outcome(scenario, seconds, verdict.breaches, [*verdict.alarms], room, turns, track)


def sail_point(case: tuple[int, float, bool]) -> Outcome:
    seed, miles, told = case
    with TemporaryDirectory() as folder:
        points = list(sail_as_a_point(scenario := front_passage(seed, Path(folder), miles, told)))
    soundings, last = Soundings(scenario), points[-1]
    for point in points:
        soundings.follow(point.place, 0)
    arrived = abs(last.place - scenario.marks[-1].offset) < 5 * scenario.arrival_radius_m
    seconds, room = last.t if arrived else math.inf, soundings.least_room
    track = [point.place for point in points if point.t % PLOTTED_EVERY_S == 0]
    return Outcome(scenario, seconds, ["aground"] * (room == 0), [], room, last.turns, track)


def plot(told: Outcome, untold: Outcome, path: Path) -> None:
    figure = new_figure(7, 7)
    axes, land = figure.subplots(), np.array(told.scenario.coast.islands[0]) / NAUTICAL_MILE
    for outcome, colour, name in ((told, BLUE, "with the forecast"), (untold, RED, "with none")):
        track = np.array(outcome.track) / NAUTICAL_MILE
        label = f"{name}: {outcome.seconds / HOUR:.2f} h"
        axes.plot(track.imag, track.real, color=colour, linewidth=1, label=label)
        hourly = track[:: round(HOUR / PLOTTED_EVERY_S)]
        axes.plot(hourly.imag, hourly.real, ".", color=colour)
    axes.fill(land[:, 1], land[:, 0], color=LAND)
    axes.set_aspect("equal", "datalim")
    axes.set(xlabel="nm east", ylabel="nm north", title=f"Seed {told.scenario.seed}")
    axes.legend()
    save(figure, path)


@click.command()
@click.option("--first", default=1000)
@click.option("--count", default=30)
@click.option("--miles", default=60.0)
@click.option("--point", is_flag=True, help="Sail the navigation stage alone.")
@click.option("--plot", "folder", type=Path, help="Draw each pair of tracks here.")
def main(first: int, count: int, miles: float, point: bool, folder: Path | None) -> None:
    cases = [(seed, miles, told) for seed in range(first, first + count) for told in (True, False)]
    pairs = []
    with Pool() as pool:
        outcomes = pool.imap(sail_point if point else sail, cases)
        for told, untold in zip(outcomes, outcomes, strict=True):
            pairs.append((told, untold))
            said = (
                f"{each.seconds / HOUR:.2f} h, {each.turns} turns, {each.least_room:.0f} m"
                + "".join(f", {text}" for text in (*each.breaches, *each.alarms))
                for each in (told, untold)
            )
            print(f"seed {told.scenario.seed}: {'; with none '.join(said)}", flush=True)
            if folder:
                plot(told, untold, folder / f"passage-{told.scenario.seed}.png")
    ended = [(a, b) for a, b in pairs if max(a.seconds, b.seconds) < math.inf]
    gains = [1 - told.seconds / untold.seconds for told, untold in ended]
    interval = 2 * statistics.stdev(gains) / math.sqrt(len(gains)) if gains[1:] else math.nan
    print(f"Both finished {len(ended)} of {count}. The forecast won {sum(g > 0 for g in gains)}")
    print(
        f"Gain: {statistics.mean(gains):.1%} ± {interval:.1%}, {min(gains):.1%} to {max(gains):.1%}"
    )
    for name, side in zip(("With it", "With none"), zip(*pairs, strict=True), strict=True):
        alarms = dict(Counter(code for each in side for code in each.alarms))
        broken, room = sum(bool(each.breaches) for each in side), min(e.least_room for e in side)
        print(
            f"{name}: {broken} broke a rule, the least room was {room:.0f} m, and alarms {alarms}"
        )


if __name__ == "__main__":
    main()
