"""Measures what a full NMEA 2000 bus costs, beside the same voyage with the bus otherwise idle.

python -m benchmarks.full_bus [--seconds N]

Both pilots tick in turn in one process, and each tick is encoded and packed as the black box would.
"""

import time
import zlib
from random import Random

import click

from autopilot import Inbox, Pilot, load_boat
from autopilot.blackbox import records
from hil import Scenario, World
from policies.catalogue import SHIPPED

FRAMES_A_TICK = 180
OTHERS = (127488, 127508, 129038, 129540, 130311, 130824, 126720)
"""Engines, batteries, ships, satellites, temperatures and the makers' own messages."""


def filled(wanted: bytes, random: Random) -> bytes:
    """Mixes other devices' frames in among a tick's wanted ones, until the bus is full."""
    lines = wanted.splitlines(keepends=True)
    while len(lines) < FRAMES_A_TICK:
        identifier = 6 << 26 | random.choice(OTHERS) << 8 | random.randrange(40)
        line = f"11:00:00.000 R {identifier:08X} {random.randbytes(8).hex(' ').upper()}\r\n"
        lines.insert(random.randint(0, len(lines)), line.encode())
    return b"".join(lines)


class Listener:
    """A pilot, and the processor time that it has taken."""

    def __init__(self) -> None:
        self.pilot, self.seconds = Pilot(load_boat(SHIPPED / "demo.yaml")), 0.0
        self._packer = zlib.compressobj()

    def tick(self, inbox: Inbox) -> None:
        began = time.process_time()
        rudder = self.pilot.tick(inbox).rudder
        self._packer.compress(records.to_line(records.tick_record(inbox, rudder)))
        self.seconds += time.process_time() - began


@click.command()
@click.option("--seconds", default=120)
def main(seconds: int) -> None:
    instruments = {"format": "raw", "gps": {"hz": 10}, "wind": {"hz": 10}, "heel": {"hz": 10}}
    world, random = World(Scenario.model_validate({"instruments": instruments})), Random(0)
    idle, full = Listener(), Listener()
    for tick in range(seconds * 10):
        wanted = world.step()[0]
        idle.tick(Inbox(tick / 10, [wanted]))
        full.tick(Inbox(tick / 10, [filled(wanted, random)]))
    states = [each.pilot.state() for each in (idle, full)]
    used = [sum(state.pop("sentences")["used"].values()) for state in states]
    print(
        f"Messages read: {used[1]} of {used[0]}. The states are the same: {states[0] == states[1]}"
    )
    print(
        f"Share of a core: {idle.seconds / seconds:.1%} idle and {full.seconds / seconds:.1%} full,"
        f" so it adds {(full.seconds - idle.seconds) / seconds:.1%}"
    )


if __name__ == "__main__":
    main()
