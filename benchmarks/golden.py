"""Shows whether a change to the core has changed what it does, tick by tick.

python -m benchmarks.golden record FOLDER    # before the change
python -m benchmarks.golden check FOLDER     # after it

Each voyage is sailed in lockstep, and the inputs, the rudder order and the state of every tick are
kept. They are not kept with the project, since the last bit of a sum differs between machines.
"""

import gzip
import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import click

from autopilot.hosts.lockstep import set_sail
from benchmarks.campaign import has_shipped_policies
from hil.lockstep import Aboard, Reply
from hil.passages import passage
from hil.scenario import Scenario
from hil.trials import trial

PASSAGE_S = 240

Tick = dict[str, Any]


class Tap:
    """Stands between the simulator and a pilot, and keeps what passed in the last tick."""

    def __init__(self, pilot: Aboard) -> None:
        self.last: Tick = {}
        self.state, self.restart, self._tick = pilot.state, pilot.restart, pilot.tick

    def tick(
        self,
        t: float,
        nmea: bytes,
        drive: bytes,
        orders: Sequence[Mapping[str, Any]],
        sheet: bytes = b"",
    ) -> Reply:
        reply = self._tick(t, nmea, drive, orders, sheet)
        inputs = {"nmea": nmea.hex(), "from_drive": drive.hex(), "orders": orders}
        self.last = {"at": t, **inputs, "rudder": reply.rudder, **self.state()}
        return reply


def voyages(count: int) -> Iterator[tuple[str, Scenario, bool]]:
    """Gives each one's name, its scenario, and whether it has policies."""
    for seed in range(count):
        yield f"trial-{seed}", trial(seed), has_shipped_policies(trial(seed))
    for seed in range(count // 6):
        yield f"passage-{seed}", passage(seed).model_copy(update={"duration_s": PASSAGE_S}), False


def ticks(scenario: Scenario, policies: bool) -> Iterator[str]:
    voyage = set_sail(scenario, policies)
    voyage.pilot = tap = Tap(voyage.pilot)
    return (json.dumps(tap.last) + "\n" for _ in voyage)


def first_difference(recorded: Iterator[str], sailed: Iterator[str]) -> str | None:
    for before, now in zip_longest(recorded, sailed, fillvalue="{}"):
        old, new = json.loads(before), json.loads(now)
        # A key that is new to the state is no change while it is null.
        changed = (key for key in old | new if key not in new or old.get(key) != new[key])
        if key := next(changed, None):
            return f"at {old.get('at')} s, {key} was {old.get(key)} and is {new.get(key)}"
    return None


@click.command()
@click.argument("action", type=click.Choice(["record", "check"]))
@click.argument("folder", type=Path)
@click.option("--count", default=18, help="Voyages with faults. One coastal leg is added for six.")
def main(action: str, folder: Path, count: int) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    changed = 0
    for name, scenario, policies in voyages(count):
        path = folder / f"{name}.jsonl.gz"
        if action == "record":
            path.write_bytes(gzip.compress("".join(ticks(scenario, policies)).encode(), 1))
            continue
        with gzip.open(path, "rt") as recorded:
            difference = first_difference(recorded, ticks(scenario, policies))
        changed += difference is not None
        print(f"{name}: {difference or 'the same'}")
    if changed:
        raise click.ClickException(f"{changed} of the voyages have changed.")


if __name__ == "__main__":
    main()
