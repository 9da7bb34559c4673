"""Heading error against rudder travel, for three boats, three seas and three points of sail.

python -m benchmarks.steering [--record FILE] [--plot FILE]

Every law steers the same boat through the same sea and gusts, by the same compass and gyro. The
pilot is told only the length, and has had one zigzag in another sea. The PID is the best of a grid
of gains, in the very sea of the case.
"""

import math
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache, partial
from itertools import product
from multiprocessing import Pool
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import click
import numpy as np
from numpy.typing import NDArray

from autopilot.estimation import seaway
from autopilot.estimation.calibration.stored import Calibration
from autopilot.hosts.lockstep import LockstepPilot, set_sail
from benchmarks.rival_helms import Gains, Pid, Stock
from hil.scenario import Crew, CrewOrder, Scenario
from hil.world import STEP_S, World
from policies.figures.canvas import BLUE, GREEN, GREY, RED, new_figure, save
from policies.units import DEGREE, wrap

BOATS = {
    "8 m": ({"length_m": 8, "turning": 2.3, "turning_lag": 0.45}, 8),
    "11 m": ({"length_m": 11, "turning": 1.8, "turning_lag": 0.6}, 6),
    "15 m": ({"length_m": 15, "turning": 1.3, "turning_lag": 0.8}, 5),
}
"""Each with its drive's rate, in degrees a second."""
SEAS: dict[str, dict[str, Any]] = {
    "chop": {"height_m": 0.6, "period_s": 3.8},
    "sea": {"height_m": 1.2, "period_s": 5.5},
    "swell": {"height_m": 2.3, "period_s": 8},
}
RECORD_SCALE = 0.35
POINTS = {"beat": 50, "reach": 90, "run": 140}
ENGAGE_S = 20.0
SETTLED_S = 90.0
END_S = 990.0
"""A boat that runs with the sea meets few waves, and which ones depends on its track. Over a few
minutes that luck is worth a tenth of the error, which is a factor of three in travel."""
RESPONSES = (0.0, 0.25, 0.5, 0.75, 1.0)
PIDS = [Gains(*gains, 25.0) for gains in product((0.15, 0.35, 0.7, 1.4), (0, 1.2, 3), (0.2, 1, 3))]

Case = tuple[str, str, str]
Point = tuple[float, float]
"""RMS heading error in degrees, and rudder travel in degrees a second."""


class Curves(NamedTuple):
    pilot: list[Point]
    waveless: list[Point]
    pids: list[Point]
    stock: Point


def scenario(case: Case, record: Path | None = None, seed: int = 0) -> Scenario:
    (hull, rate), sea = BOATS[case[0]], SEAS[case[1]]
    if record and case[1] == "swell":
        sea = {"record": record.absolute(), "record_scale": RECORD_SCALE}
    return Scenario.model_validate(
        {
            "seed": seed + list(product(BOATS, SEAS, POINTS)).index(case),
            "duration_s": END_S,
            "boat": hull,
            "start": {"heading_deg": 360 - POINTS[case[2]]},
            "wind": {"speed_kn": 14, "shift_sd_deg": 3},
            "sea": sea,
            "drive": {"rate_deg_s": rate},
            "crew": {"orders": [{"at_s": ENGAGE_S, "command": "engage", "mode": "heading"}]},
        }
    )


class Score:
    def __init__(self, world: World) -> None:
        self._world, self._headings, self._rudders = world, list[float](), list[float]()

    def watch(self) -> None:
        if self._world.t > SETTLED_S:
            self._headings.append(self._world.boat.heading)
            self._rudders.append(self._world.drive.rudder)

    def point(self, course: float) -> Point:
        error = math.sqrt(np.mean([wrap(heading - course) ** 2 for heading in self._headings]))
        return error / DEGREE, float(np.abs(np.diff(self._rudders)).mean()) / STEP_S / DEGREE


@cache
def after_zigzag(boat: str) -> Calibration:
    orders = (
        CrewOrder(at_s=5, command="engage", mode="heading"),
        CrewOrder(at_s=20, command="zigzag"),
    )
    changes = {"seed": -1, "duration_s": 150, "crew": Crew(orders=orders)}
    voyage = set_sail(scenario((boat, "chop", "reach")).model_copy(update=changes))
    for _ in voyage:
        pass
    assert isinstance(voyage.pilot, LockstepPilot)
    return voyage.pilot.pilot.calibration()


def by_pilot(plan: Scenario, boat: str, response: float, wave_states: bool = True) -> Point:
    calibration = after_zigzag(boat)
    with ExitStack() as stack:
        if not wave_states:
            for name in ("LEAST", "MOST"):
                limits = np.r_[1e-12, getattr(seaway, name)[1:]]
                stack.enter_context(patch.object(seaway, name, limits))
        voyage = set_sail(plan, calibration=calibration, response=response)
        score = Score(voyage.world)
        for _ in voyage:
            score.watch()
    return score.point(voyage.pilot.state()["course_deg"] * DEGREE)


def by_rival(plan: Scenario, make: Callable[[float, float], Pid | Stock]) -> Point:
    world, course, to_drive = World(plan), plan.start.heading_deg * DEGREE, b""
    while world.t < ENGAGE_S:
        world.step()
    helm, score = make(course, world.drive.rudder), Score(world)
    while world.t < END_S:
        nmea, drive = world.step(b"", to_drive)
        to_drive = helm.tick(world.t, nmea, drive)
        score.watch()
    return score.point(course)


def steer(record: Path | None, seed: int, case: Case) -> Curves:
    plan = scenario(case, record, seed)
    return Curves(
        [by_pilot(plan, case[0], response) for response in RESPONSES],
        [by_pilot(plan, case[0], response, wave_states=False) for response in RESPONSES[::2]],
        [by_rival(plan, partial(Pid, gains)) for gains in PIDS],
        by_rival(plan, lambda course, _: Stock(course)),
    )


def front(points: list[Point]) -> NDArray[np.float64]:
    """The errors, rising, and travels of the points that no other beats on both."""
    best: list[Point] = []
    for error, travel in sorted(points):
        if not best or travel < best[-1][1]:
            best.append((error, travel))
    return np.array(best).T


def travel_at(error: float, points: list[Point]) -> float:
    """Interpolated in its logarithm. Beyond the front's ends it stays as it is there."""
    errors, travels = front(points)
    return math.exp(np.interp(error, errors, np.log(travels)))


def against_stock(ours: list[Point], stock: Point) -> float:
    """If no setting steers as straight, the case counts as a draw at best."""
    ratio = travel_at(stock[0], ours) / stock[1]
    return ratio if min(ours)[0] <= stock[0] else max(ratio, 1.0)


def against_pids(ours: list[Point], pids: list[Point]) -> float:
    """The mean over the pilot's settings, each against the best PID with the same error."""
    return float(np.mean([travel / travel_at(error, pids) for error, travel in ours]))


def draw(results: dict[Case, Curves], path: Path) -> None:
    figure = new_figure(19, 7.5)
    charts = figure.subplots(len(BOATS), len(SEAS) * len(POINTS)).ravel()
    for chart, (case, curves) in zip(charts, results.items(), strict=False):
        chart.plot(*front(curves.pids), ".-", color=BLUE, label="PID, tuned for the case")
        chart.plot(*np.array(curves.waveless).T, "s--", ms=3, color=GREEN, label="no wave states")
        chart.plot(*np.array(curves.pilot).T, "o-", ms=4, color=RED, label="pilot")
        chart.plot(*curves.stock, "*", ms=11, color=GREY, label="pypilot's stock law")
        chart.set(yscale="log", ylim=(0.01, 8))
        chart.set_title(", ".join(case), fontsize=10)
    figure.supxlabel("RMS heading error, degrees")
    figure.supylabel("Rudder travel, degrees a second")
    figure.legend(*charts[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    save(figure, path)


@click.command()
@click.option("--record", type=Path, help="A measured sea, to stand for the swell.")
@click.option("--plot", type=Path, default=Path("steering.png"))
@click.option("--seed", default=100, help="The settings were chosen on seed 0.")
@click.option("--cases", "count", default=27, help="Only the first so many.")
def main(record: Path | None, plot: Path, seed: int, count: int) -> None:
    cases, results, ratios = list(product(BOATS, SEAS, POINTS))[:count], {}, []
    print("Travel at equal error      pilot/stock  pilot/PID  waveless/stock  waveless/PID")
    with Pool() as pool:
        for case, curves in zip(cases, pool.imap(partial(steer, record, seed), cases), strict=True):
            results[case] = curves
            ratios.append(
                [
                    ratio
                    for ours in (curves.pilot, curves.waveless)
                    for ratio in (
                        against_stock(ours, curves.stock),
                        against_pids(ours, curves.pids),
                    )
                ]
            )
            print(f"{', '.join(case):24}", *(f"{each:12.2f}" for each in ratios[-1]), flush=True)
    for name, overall in (("mean", np.mean(ratios, axis=0)), ("median", np.median(ratios, axis=0))):
        print(f"{name:24}", *(f"{each:12.2f}" for each in overall))
    draw(results, plot)


if __name__ == "__main__":
    main()
