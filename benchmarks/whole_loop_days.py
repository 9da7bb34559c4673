"""Races the whole core in the simulator on recorded winds, with its policies and by laylines.

python -m benchmarks.whole_loop_days POLAR TRACE.csv... [--first N] [--count N]

A race's gain is mostly the luck of its wind, so a plain mean would need thousands of them. The boat
of `autopilot race` has much the same luck, and is cheap enough to sail from every start. Her gain
is therefore the control: only what the whole loop adds to it is taken from the sample.
"""

import math
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import click
import numpy as np

from autopilot.hosts.lockstep import set_sail
from benchmarks.days import TACK_LOSS_S, entry
from hil.lockstep import Voyage
from hil.scenario import Scenario
from policies.arrays import Reals
from policies.files.wind_trace import read_wind_trace
from policies.racing.fleet import Course, sail
from policies.racing.rivals import Laylines
from policies.racing.winds import HISTORY_S, STEP_S, Winds, recorded
from policies.units import DEGREE

LASTS_S = 4000.0
_BEFORE = round(HISTORY_S / STEP_S)


def controls(polar: Path, day: Path) -> tuple[Reals, Reals]:
    """Gives each start's wind, from ten minutes before it, and the cheap boat's gain in it."""
    (course, racer), winds = entry(polar, False), recorded(read_wind_trace(day))
    rows = np.array([winds.at(step) for step in range(-_BEFORE, round(LASTS_S / STEP_S))]).T
    races = np.arange(len(rows))
    apart = Winds(rows, races, np.full(len(rows), _BEFORE), np.zeros(len(rows)), races)
    layline, policy = (sail(each, course, apart).times for each in (Laylines(course), racer))
    return rows, 100 * (layline - policy) / layline.mean()


def race(polar: Path, start: tuple[int, Reals]) -> tuple[float, float]:
    """She sails close-hauled for ten minutes, and then races: by laylines, and by policies."""
    (seed, wind), (course, _) = start, entry(polar, False)
    with TemporaryDirectory() as folder:
        trace, degrees = Path(folder, "wind.csv"), wind / DEGREE
        rows = np.c_[np.arange(wind.size) * STEP_S, degrees]
        np.savetxt(trace, rows, "%.3f", ",", header="t_s,twd_deg", comments="")
        plan = {
            "seed": seed,
            "duration_s": LASTS_S,
            "boat": {"length_m": 12, "polar": polar.absolute()},
            "start": {"heading_deg": (degrees[0] - 45) % 360},
            "wind": {"speed_kn": 10, "from_deg": degrees.mean() % 360, "trace": trace},
            "crew": {"orders": [{"at_s": 10, "command": "engage", "mode": "wind"}]},
        }
        manoeuvres = {"tack": "auto", "gybe": "auto", "tack_loss_s": TACK_LOSS_S}
        scenario = Scenario.model_validate(plan)
        layline, policy = (
            _beat(set_sail(scenario, each, manoeuvres=manoeuvres), course) for each in (False, True)
        )
    return layline, policy


def _beat(voyage: Voyage, course: Course) -> float:
    world, moments = voyage.world, iter(voyage)
    while world.t < HISTORY_S:
        next(moments)
    mark, began = world.boat.position + course.mark, world.t
    voyage.order("route", marks=[world.scenario.start.position.moved(mark)._asdict()])
    voyage.order("engage", mode="route")
    for _ in moments:
        if abs(mark - world.boat.position) < course.arrival_radius:
            return world.t - began
    raise click.ClickException(f"Race {world.scenario.seed} was not finished.")


@click.command()
@click.argument("polar", type=Path)
@click.argument("traces", type=Path, nargs=-1, required=True)
@click.option("--first", default=0)
@click.option("--count", default=525, help="The days take turns, and so count alike.")
def main(polar: Path, traces: tuple[Path, ...], first: int, count: int) -> None:
    seeds = range(first, first + count)
    with Pool() as pool:
        days = pool.map(partial(controls, polar), traces, 1)
        known = float(np.mean([gains.mean() for _, gains in days]))
        print(f"The cheap boat, from every start with ten minutes of history: {known:+.2f}%")
        turns = [days[seed % len(days)] for seed in seeds]
        picks = [Random(seed).randrange(len(gains)) for seed, (_, gains) in enumerate(turns, first)]
        cheap = np.array([gains[at] for (_, gains), at in zip(turns, picks, strict=True)])
        starts = enumerate((winds[at] for (winds, _), at in zip(turns, picks, strict=True)), first)
        times: list[tuple[float, float]] = []
        for pair in pool.imap(partial(race, polar), starts):
            times.append(pair)
            if len(times) % len(days) == 0 or len(times) == count:
                _report(np.array(times), cheap[: len(times)], known)


def _report(times: Reals, cheap: Reals, known: float) -> None:
    layline, policy = times.T
    gains = 100 * (layline - policy) / layline.mean()
    slope = np.cov(gains, cheap)[0, 1] / cheap.var(ddof=1)
    steadied = gains - slope * (cheap - known)
    plain, interval = (1.96 * each.std(ddof=2) / math.sqrt(each.size) for each in (gains, steadied))
    print(
        f"{gains.size} races, {policy.mean():.0f} s against {layline.mean():.0f}:",
        f"{steadied.mean():+.2f}% ± {interval:.2f};",
        f"with no control {gains.mean():+.2f}% ± {plain:.2f}",
        flush=True,
    )


if __name__ == "__main__":
    main()
