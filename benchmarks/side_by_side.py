"""Times the tick and a replay beside those of another copy of the project, such as a release.

git archive RELEASE | tar -x -C FOLDER
python -m benchmarks.side_by_side FOLDER [LOG...] [--rounds N]

The two take turns, and each figure is the least processor time of its rounds. Each pilot sails its
own simulator's demo course, and its state is asked for in every tick, as the daemon does.
"""

import json
import os
import resource
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import click

SAILING = """
import json, tempfile, time
from pathlib import Path
from autopilot import Inbox, Order, Pilot, load_boat
from hil import World, load_scenario
from hil.boat_file import write_boat_file
from policies.catalogue import SHIPPED

scenario = load_scenario("windward-leeward")
with tempfile.TemporaryDirectory() as folder:
    boat = load_boat(write_boat_file(scenario, Path(folder), "nmea", "drive"))
world, pilot, to_drive, wants, spent = World(scenario), Pilot(boat), b"", None, 0.0
for tick in range(6000):
    nmea, from_drive = world.step(b"", to_drive)
    orders = [Order(command="engage", mode="route")] * (tick == 50)
    news = [boat.catalogue.load([wants], [SHIPPED])] if wants and tick % 100 == 0 else []
    began = time.process_time()
    outbox = pilot.tick(Inbox(tick / 10, [nmea], from_drive, orders, news))
    pilot.state(), pilot.scene(), pilot.memory()
    spent += time.process_time() - began
    to_drive, wants = outbox.to_drive, outbox.wants
print(json.dumps(spent))
"""
"""It uses only what every release has, since it is run in both copies."""


def run(copy: Path, arguments: Sequence[str]) -> tuple[str, float]:
    """Gives what Python printed, and its processor time."""
    environment = os.environ | {"PYTHONPATH": str(copy), "OPENBLAS_NUM_THREADS": "1"}
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    said = subprocess.check_output([sys.executable, *arguments], cwd=copy, env=environment)
    return said.decode(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def seconds(copy: Path, log: Path | None) -> float:
    if log is None:
        return float(json.loads(run(copy, ["-c", SAILING])[0]))
    return run(copy, ["-m", "autopilot", "replay", "--json", str(log.resolve())])[1]


@click.command()
@click.argument("other", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("logs", type=Path, nargs=-1)
@click.option("--rounds", default=5)
def main(other: Path, logs: tuple[Path, ...], rounds: int) -> None:
    copies = Path(__file__).parents[1], other.resolve()
    for log in (None, *logs):
        times = [[seconds(copy, log) for copy in copies] for _ in range(rounds)]
        ours, theirs = map(min, zip(*times, strict=True))
        name = log.name if log else "6,000 ticks"
        print(f"{name}: {ours:.2f} s against {theirs:.2f} s, which is {ours / theirs:.2f} times")


if __name__ == "__main__":
    main()
