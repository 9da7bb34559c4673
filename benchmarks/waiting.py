"""Times the solves that a boat waits for, each in a new process as the daemon starts one.

python -m benchmarks.waiting POLAR GEOJSON

The coast should have Elba in it. Times are by the clock, with nothing compiled and then with all.
"""

import json
import os
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from autopilot.jobs.client import SolverClient
from policies.coastal.leg import Air, Leg
from policies.files.leg_file import unpack
from policies.geodesy import Position

START, MARK = Position(42.83, 10.36), Position(42.85, 10.47)
"""The cape at Elba's north-east corner lies between these, which are 5 nm apart."""


def first_plan(boat_file: Path) -> float:
    leg, began = (
        Leg(START, MARK, START, Air(20, 12, 5, 120, 0, 0, 3, 160, 1), False),
        time.monotonic(),
    )
    with closing(SolverClient(boat_file, urgent=True)) as solver:
        solver.ask("compile", None)
        if not (solved := unpack(solver.ask("leg", leg))).policy:
            raise click.ClickException(solved.failure)
        return time.monotonic() - began


def solve(boat_file: Path, *options: str) -> float:
    began, command = time.monotonic(), [sys.executable, "-m", "autopilot", "solve"]
    subprocess.run([*command, boat_file, *options], capture_output=True, check=True)
    return time.monotonic() - began


@click.command()
@click.argument("polar", type=Path)
@click.argument("coast", type=Path)
def main(polar: Path, coast: Path) -> None:
    for warm in (False, True):
        with TemporaryDirectory() as folder:
            os.environ["XDG_CACHE_HOME"] = folder
            files = {"polar": str(polar.absolute()), "avoid": [str(coast.absolute())]}
            boat = {"length_m": 12, "inputs": [{"port": "none"}], "state_dir": folder, **files}
            (boat_file := Path(folder, "boat.yaml")).write_text(json.dumps(boat))
            print(
                f"After {solve(boat_file, '--warm'):.1f} s of `solve --warm`:" if warm else "Cold:"
            )
            print(f"  the first coastal plan in {first_plan(boat_file):.1f} s")
            print(f"  the library in {solve(boat_file):.1f} s, on {os.cpu_count()} cores")


if __name__ == "__main__":
    main()
