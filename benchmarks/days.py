"""Races the pilot's tactics against laylines on recorded days.

python -m benchmarks.days POLAR TRACE.csv... [--leave-one-out]

Only days that the tactics were not tuned on measure them. `--leave-one-out` is for tuning.
"""

from itertools import product
from pathlib import Path

import click
import numpy as np

from autopilot.hosts.racer import Racer, race_catalogue
from autopilot.hosts.supply import supplier
from policies import read_polar
from policies.files.wind_trace import read_wind_trace
from policies.outlook import Caution
from policies.racing.fleet import Course, Tactic
from policies.racing.regatta import hold
from policies.racing.rivals import Laylines
from policies.racing.winds import recorded
from policies.units import KNOT, NAUTICAL_MILE

CANDIDATES = [Caution(*each) for each in product((0.4, 0.6, 1.0), (0.0, 0.75, 1.5))]


@click.command()
@click.argument("polar_file", type=Path)
@click.argument("traces", type=Path, nargs=-1, required=True)
@click.option(
    "--leave-one-out/--as-shipped", help="Choose the caution anew, without each day in turn."
)
def main(polar_file: Path, traces: tuple[Path, ...], leave_one_out: bool) -> None:
    polar = read_polar(polar_file)
    course = Course(polar.curve(10 * KNOT), 1.5 * NAUTICAL_MILE, tack_loss=12.0)
    catalogue = race_catalogue(polar, course)
    supply, cautions = supplier(catalogue), CANDIDATES if leave_one_out else [Caution()]
    for climate in catalogue.climates():
        if climate.wind_kn == 10:
            supply(climate)
    tactics: dict[str, Tactic] = {"layline": Laylines(course)}
    tactics |= {str(each): Racer(catalogue, course.curve, supply, each) for each in cautions}

    rows = []
    for trace in traces:
        sailed = hold(tactics, course, recorded(read_wind_trace(trace)))
        layline, *policies = (results.times.mean() for _, results in sailed)
        rows.append(100 * (1 - np.array(policies) / layline))
    gains = np.array(rows)

    shipped, left_out = gains[:, cautions.index(Caution())], []
    for day, trace in enumerate(traces):
        line = f"{trace.stem:<12}{shipped[day]:+6.2f}%"
        if leave_one_out:
            best = np.delete(gains, day, axis=0).mean(axis=0).argmax()
            left_out.append(gains[day, best])
            line += f"   left out {left_out[-1]:+6.2f}%, with {cautions[best]}"
        print(line)
    print(
        f"{'mean':<12}{shipped.mean():+6.2f}%"
        + (f"   left out {np.mean(left_out):+6.2f}%" if left_out else "")
    )


if __name__ == "__main__":
    main()
