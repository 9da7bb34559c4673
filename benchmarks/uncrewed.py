"""Sets a 2 m boat with a vane and a winch the tasks of a contest, and judges each from the truth.

python -m benchmarks.uncrewed [TASK]... [--first N] [--count N] [--plot FOLDER]
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

from autopilot.hosts.lockstep import set_sail
from hil import robots
from hil.helmsman import sail_by_laylines
from hil.lockstep import Moment
from hil.referee import Referee
from hil.scenario import Scenario
from policies.figures.canvas import BLUE, RED, new_figure, save

CELL_M = 4.0


class Outcome(NamedTuple):
    seed: int
    knots: float
    score: float
    seconds: float
    track: list[complex]
    outline: list[complex]
    """The plot shows this too: the marks, the circle or the square."""
    trouble: list[str]
    alarms: list[str]
    winch: tuple[float, float]
    """It made this many moves a minute, and went this many times its travel."""


class _Watched:
    """A voyage with its referee, which keeps the track from when the pilot was engaged."""

    def __init__(self, scenario: Scenario, policies: bool) -> None:
        self._voyage = set_sail(scenario, policies)
        self.world, self.track = self._voyage.world, list[complex]()
        self._referee, self.engaged_at = Referee(self.world), math.inf

    def __iter__(self) -> Iterator[Moment]:
        for moment in self._voyage:
            self._referee.watch(moment)
            if any(order["command"] == "engage" for order in moment.obeyed):
                self.engaged_at = min(self.engaged_at, self.world.t)
            if self.world.t >= self.engaged_at:
                self.track.append(self.world.boat.position)
            yield moment

    def outcome(self, score: float, outline: list[complex], finished: bool = True) -> Outcome:
        world, verdict, winch = self.world, self._referee.verdict, self.world.winch
        minutes = world.t / 60
        return Outcome(
            world.scenario.seed,
            world.scenario.wind.speed_kn,
            score,
            world.t,
            self.track[::5],
            outline,
            verdict.breaches + ["unfinished"] * (not finished),
            list(verdict.alarms),
            (winch.moves / minutes, winch.travelled / minutes) if winch else (0.0, 0.0),
        )


def race(shape: str, seed: int) -> Outcome:
    """The score is the pilot's time over the helmsman's. Both take the helm at the same moment."""
    scenario = robots.race(seed, shape)
    sailed = _Watched(scenario, policies=True)
    for moment in sailed:
        if moment.state and moment.state["route_finished"]:
            break
    began = min(sailed.engaged_at, sailed.world.t - 1)
    rival = sail_by_laylines(scenario, began)
    share = (sailed.world.t - began) / (rival.t - began)
    share = share if sailed.world.finished else math.nan
    return sailed.outcome(share, [mark.offset for mark in scenario.marks], sailed.world.finished)


def station(yacht: bool, seed: int) -> Outcome:
    """The score is the share of ten minutes for which she is really inside the circle."""
    scenario = robots.station(seed, yacht)
    sailed, radius = _Watched(scenario, policies=False), scenario.boat_file["station_radius_m"]
    for _ in sailed:
        pass
    track = np.array(sailed.track[: round(robots.STATION_S * 10)] or [math.inf])
    circle = track[0] + radius * np.exp(1j * np.linspace(0, math.tau, 60))
    return sailed.outcome(float(np.mean(abs(track - track[0]) <= radius)), circle.tolist())


def survey(lane: float, seed: int) -> Outcome:
    """The score is the share of the square's cells that she really sails through."""
    sailed, finished = _Watched(robots.survey(seed, lane), policies=False), False
    for moment in sailed:
        if finished := bool(moment.state and moment.state["route_finished"]):
            break
    half, across = robots.SQUARE_M / 2, round(robots.SQUARE_M / CELL_M)
    places = (np.array(sailed.track) + complex(half, half)) / CELL_M
    inside = places[
        (np.minimum(places.real, places.imag) >= 0)
        & (np.maximum(places.real, places.imag) < across)
    ]
    cells = {(int(place.real), int(place.imag)) for place in inside}
    square = [half * corner for corner in (1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1 + 1j)]
    return sailed.outcome(len(cells) / across**2, square, finished)


TASKS: dict[str, tuple[Callable[[int], Outcome], Callable[[float], bool]]] = {
    "triangle": (partial(race, "triangle"), lambda score: score <= 1.08),
    "windward-leeward": (partial(race, "windward-leeward"), lambda score: score <= 1.08),
    "station": (partial(station, False), lambda score: score >= 0.95),
    "yacht-station": (partial(station, True), lambda score: score >= 0.95),
    "survey": (partial(survey, robots.LANE_M), lambda score: score >= 0.9),
}
"""Each has its voyage, and the test of a score that meets the target."""


def _report(name: str, outcomes: list[Outcome]) -> None:
    scores = [each.score for each in outcomes]
    least, median, most = np.nanpercentile(scores, (0, 50, 100))
    print(
        f"{name}: mean {np.nanmean(scores):.3f}, median {median:.3f}, {least:.3f} to {most:.3f};",
        end=" ",
    )
    print(f"{sum(map(TASKS[name][1], scores))} of {len(scores)} meet the target")
    moves, travel = np.mean([each.winch for each in outcomes], axis=0)
    print(f"  {sum(bool(each.trouble) for each in outcomes)} broke a rule or did not finish")
    print(f"  The winch moved {moves:.1f} times a minute, by {travel:.2f} of its travel in all")
    print("  Alarms:", dict(Counter(code for each in outcomes for code in each.alarms)), flush=True)


def _draw(name: str, outcomes: list[Outcome], folder: Path) -> None:
    """Draws the first few, and the furthest from the median."""
    median = np.nanmedian([each.score for each in outcomes])
    odd = sorted(outcomes[4:], key=lambda each: -abs(each.score - median))[:4]
    figure = new_figure(20, 10)
    for axes, each in zip(figure.subplots(2, 4).flat, outcomes[:4] + odd, strict=False):
        track, outline = np.array(each.track), np.array(each.outline)
        axes.plot(track.imag, track.real, color=BLUE, linewidth=0.8)
        axes.plot(outline.imag, outline.real, "o" if len(outline) < 4 else "-", color=RED)
        axes.set(aspect="equal", title=f"{each.seed}, {each.knots:.0f} kn: {each.score:.3f}")
    save(figure, folder / f"{name}.png")


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(TASKS)))
@click.option("--first", default=1000)
@click.option("--count", default=100)
@click.option("--plot", "folder", type=Path, help="Draw some of each task's tracks here.")
def main(names: tuple[str, ...], first: int, count: int, folder: Path | None) -> None:
    with Pool() as pool:
        for name in names or TASKS:
            outcomes = []
            for each in pool.imap(TASKS[name][0], range(first, first + count)):
                outcomes.append(each)
                said = "; ".join([f"{each.seconds:.0f} s", *each.alarms, *each.trouble])
                print(
                    f"{name} {each.seed}, {each.knots:.0f} kn: {each.score:.3f}; {said}", flush=True
                )
            _report(name, outcomes)
            if folder:
                _draw(name, outcomes, folder)


if __name__ == "__main__":
    main()
