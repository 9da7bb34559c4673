"""Races the pilot's tactics against laylines on recorded days, and pools the days.

python -m benchmarks.days POLAR TRACE.csv... [--downwind] [--leave-one-out] [--expect]

`--leave-one-out` sails each day with the caution that is best on the others.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import product
from multiprocessing import Pool
from pathlib import Path

import click
import numpy as np
from scipy import stats

from autopilot.hosts.racer import Racer, race_catalogue
from autopilot.hosts.supply import supplier
from policies import read_polar
from policies.arrays import Reals
from policies.files.wind_trace import read_wind_trace
from policies.outlook import Caution, Expectation
from policies.racing.fleet import Course, Tactic, sail
from policies.racing.rivals import Laylines
from policies.racing.winds import STEP_S, Winds, recorded
from policies.units import KNOT, NAUTICAL_MILE

CANDIDATES = [Caution(*each) for each in product((0.4, 0.6, 1.0), (0.0, 0.75, 1.5))]
TACK_LOSS_S, GYBE_LOSS_S = 12.0, 7.0
EXPECTED_IN_S = 1200.0
SAID = {"right": 1.0, "half right": 2.0, "wrong": -1.0}
"""The crew says this many times the turn that really comes."""


@cache
def entry(polar_file: Path, downwind: bool) -> tuple[Course, Racer]:
    polar, loss = read_polar(polar_file), GYBE_LOSS_S if downwind else TACK_LOSS_S
    course = Course(polar.curve(10 * KNOT), 1.5 * NAUTICAL_MILE, loss, downwind=downwind)
    catalogue = race_catalogue(polar, course)
    return course, Racer(catalogue, course.curve, supplier(catalogue), Caution())


def gains(tactics: Sequence[Tactic], course: Course, winds: Winds) -> list[float]:
    """Gives the percentage by which each tactic's mean time is less than that of laylines."""
    layline, *others = (
        sail(each, course, winds).times.mean() for each in (Laylines(course), *tactics)
    )
    return [100 * (1 - each / layline) for each in others]


def pooled(by_day: Reals) -> str:
    """Each day counts as one sample, since its races share their wind."""
    count = len(by_day)
    error = by_day.std(ddof=1) / math.sqrt(count) if count > 1 else math.nan
    interval = stats.t.ppf(0.975, count - 1) * error
    return f"{by_day.mean():+.2f}% ± {interval:.2f}, ahead on {(by_day > 0).sum()} of {count} days"


def _real_turns(winds: Winds) -> Reals:
    """Compares the ten minutes round the expected time with the ten before each start."""
    steps = np.arange(EXPECTED_IN_S - 300, EXPECTED_IN_S + 300, STEP_S) / STEP_S
    return np.asarray(np.mean([winds.at(round(step)) for step in steps], axis=0))


def _day(
    polar: Path, downwind: bool, cautions: list[Caution], told: bool, day: Path
) -> list[float]:
    (course, racer), winds = entry(polar, downwind), recorded(read_wind_trace(day))
    tactics = [replace(racer, caution=each) for each in cautions]
    for times in SAID.values() if told else ():
        said = [Expectation.of_crew(times * turn, EXPECTED_IN_S) for turn in _real_turns(winds)]
        tactics.append(replace(racer, expected=said))
    return gains(tactics, course, winds)


@click.command()
@click.argument("polar_file", type=Path)
@click.argument("traces", type=Path, nargs=-1, required=True)
@click.option("--downwind", is_flag=True)
@click.option("--leave-one-out/--as-shipped", help="Choose the caution without each day in turn.")
@click.option("--expect", is_flag=True, help="Also race with a crew who says what is to come.")
def main(
    polar_file: Path, traces: tuple[Path, ...], downwind: bool, leave_one_out: bool, expect: bool
) -> None:
    cautions, began = CANDIDATES if leave_one_out else [Caution()], time.monotonic()
    with Pool() as pool:
        table = np.array(pool.map(partial(_day, polar_file, downwind, cautions, expect), traces, 1))
    shipped, left_out = table[:, cautions.index(Caution())], np.zeros(len(traces))
    for day, trace in enumerate(traces):
        line = f"{trace.stem:<14}{shipped[day]:+6.2f}%"
        if leave_one_out:
            best = np.delete(table, day, axis=0)[:, : len(cautions)].mean(axis=0).argmax()
            left_out[day] = table[day, best]
            line += f"   left out {left_out[day]:+6.2f}%, with {cautions[best]}"
        print(line)
    print(f"as shipped: {pooled(shipped)}")
    if leave_one_out:
        print(f"left out: {pooled(left_out)}")
    for name, column in zip(SAID, table.T[len(cautions) :], strict=False):
        print(f"told, {name}: {pooled(column)}; beside untold {pooled(column - shipped)}")
    print(f"{time.monotonic() - began:.0f} s by the clock")


if __name__ == "__main__":
    main()
