"""Times jumps to random moments of a log in `replay --serve`, once it has loaded.

python -m benchmarks.seeking LOG [--count N]

A jump is over when the state, the history and the chart of that moment have all been fetched. The
log is given a route, so that there is a policy to draw.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import click

from autopilot.hosts.rerun import Rerun
from autopilot.report.exports import write_route
from autopilot.web.client import Client
from policies.geodesy import Position

MARK_AWAY_M = 3000.0


def _jump(client: Client, second: int) -> float:
    began = time.monotonic()
    client.post("/api/replay", {"at_s": second, "paused": True})
    assert client.state()["playback"]["at_s"] == second
    for route in ("/api/history", "/api/chart"):
        assert client.request("GET", route)[0] == 200
    return time.monotonic() - began


@click.command()
@click.argument("log", type=Path)
@click.option("--count", default=50)
def main(log: Path, count: int) -> None:
    fix = next(state for state in Rerun(log).states() if state["lat"] is not None)
    mark = Position(fix["lat"], fix["lon"]).moved(MARK_AWAY_M)
    with TemporaryDirectory() as folder:
        write_route(route := Path(folder) / "route.gpx", [mark, mark])
        command = [sys.executable, "-m", "autopilot", "replay", f"{log}", "--serve"]
        began = time.monotonic()
        with subprocess.Popen(
            [*command, f"--route={route}"], stderr=subprocess.PIPE, text=True, env={}
        ) as player:
            try:
                assert player.stderr
                link = next(line for line in player.stderr if "http://" in line)
                client = Client(link.split("/")[2])
                while not (playback := client.state()["playback"])["loaded"]:
                    time.sleep(0.5)
                loading, random = time.monotonic() - began, Random(0)
                took = [
                    _jump(client, random.randint(0, playback["length_s"])) for _ in range(count)
                ]
                status = Path(f"/proc/{player.pid}/status").read_text()
            finally:
                player.terminate()
    megabytes = int(status.partition("VmHWM:")[2].split()[0]) / 1000
    print(f"{playback['length_s'] / 60:.0f} min loaded in {loading:.0f} s, in {megabytes:.0f} MB")
    print(f"A jump took {statistics.median(took):.2f} s, and {max(took):.2f} s at worst")


if __name__ == "__main__":
    main()
