"""Times the tick and a replay beside those of another copy of the project, such as a release.

git archive RELEASE | tar -x -C FOLDER
python -m benchmarks.side_by_side FOLDER [LOG...] [--rounds N]

The two run at once on one core, since the speed of a shared machine wanders. Each pilot sails its
own simulator's course, and is asked for its state in every tick, as by the daemon. Linux only.
"""

import os
import resource
import subprocess
import sys
from pathlib import Path
from statistics import median

import click

SAILING = """
import tempfile, time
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
print(spent)
"""
"""It uses only what every release has, since it is run in both copies."""


def start(copy: Path, log: Path | None) -> subprocess.Popen[bytes]:
    replay = ["-m", "autopilot", "replay", "--json", str(log and log.resolve())]
    environment = os.environ | {"PYTHONPATH": str(copy), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, *(replay if log else ["-c", SAILING])]
    return subprocess.Popen(command, cwd=copy, env=environment, stdout=subprocess.PIPE)


def seconds(child: subprocess.Popen[bytes], log: Path | None) -> float:
    """Gives the processor time of a whole replay, or of the ticks alone."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    said, _ = child.communicate()
    if child.returncode:
        raise click.ClickException(f"It ended with status {child.returncode}.")
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before if log else float(said)


@click.command()
@click.argument("other", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("logs", type=Path, nargs=-1)
@click.option("--rounds", default=5)
def main(other: Path, logs: tuple[Path, ...], rounds: int) -> None:
    copies = Path(__file__).parents[1], other.resolve()
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for log in (None, *logs):
        ratios = []
        for _ in range(rounds):
            ours, theirs = (seconds(child, log) for child in [start(copy, log) for copy in copies])
            ratios.append(ours / theirs)
        spread = f"from {min(ratios):.2f} to {max(ratios):.2f}"
        print(f"{log.name if log else 'The tick'}: {median(ratios):.2f} times as long, {spread}")


if __name__ == "__main__":
    main()
