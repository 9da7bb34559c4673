"""Times the real daemon's ticks with no display, and with 50 of which half never read. Linux only.

python -m benchmarks.clients [--rounds N] [--displays N]

The two take turns in one run, so that both meet the same sailing and the same machine.
"""

import asyncio
import socket
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import aiohttp
import click
import numpy as np

from autopilot.config.web import split_address
from autopilot.messages import TICK_S
from benchmarks.daemon import cpu_seconds, sailing, timed_ticks

TURN_S = 14.0
"""A turn ends just before the pilot would drop a display that does not answer."""
HANDSHAKE = (
    "GET /api/live HTTP/1.1\r\nHost: {}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
    "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: c2FpbC1hdXRvcGlsb3QhIQ==\r\n\r\n"
)


async def never_read(address: str) -> None:
    with socket.socket() as line:
        # A small buffer is full within the first seconds.
        line.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        line.connect(split_address(address))
        line.sendall(HANDSHAKE.format(address).encode())
        await asyncio.sleep(TURN_S)
        assert line.recv(12) == b"HTTP/1.1 101"


async def read(address: str) -> int:
    """Does what the page does as it opens, and counts the states that then arrive."""
    states, until = 0, time.monotonic() + TURN_S
    async with aiohttp.ClientSession(f"http://{address}") as session:
        async with session.get("/api/history") as answer:
            await answer.read()
        async with session.ws_connect("/api/live") as live:
            while time.monotonic() < until:
                states += (await live.receive_str()).startswith('{"clock"')
    return states


async def crowd(address: str, displays: int) -> list[int]:
    deaf = asyncio.gather(*(never_read(address) for _ in range(displays // 2)))
    counts = await asyncio.gather(*(read(address) for _ in range(displays - displays // 2)))
    await deaf
    return counts


@click.command()
@click.option("--rounds", default=10)
@click.option("--displays", default=50)
def main(rounds: int, displays: int) -> None:
    counts: list[int] = []
    with TemporaryDirectory() as name:
        with sailing(Path(name)) as (pilot, _):
            turns = [(time.monotonic(), cpu_seconds(pilot.process))]
            for crowded in [False, True] * rounds:
                if crowded:
                    counts += asyncio.run(crowd(pilot.address, displays))
                else:
                    time.sleep(TURN_S)
                turns.append((time.monotonic(), cpu_seconds(pilot.process)))
        began, took = timed_ticks(Path(name))
    edges, used = np.array(turns).T
    late = 1000 * np.maximum(np.diff(began, prepend=began[0]) - TICK_S, 0)
    turn = np.searchsorted(edges, began) - 1
    figures = []
    print("displays  tick, median   99th percentile   start late, 99th   longest      CPU")
    for crowded in (False, True):
        own = np.isin(turn, range(crowded, 2 * rounds, 2))
        median, worst = np.percentile(took[own], [50, 99])
        share = np.diff(used)[crowded::2].sum() / np.diff(edges)[crowded::2].sum()
        figures.append(np.array([median, worst]))
        print(
            f"{displays * crowded:8} {median:10.2f} ms {worst:14.2f} ms"
            f" {np.percentile(late[own], 99):15.2f} ms {late[own].max():6.1f} ms {share:8.1%}"
        )
    print("   ratio {:10.2f} {:17.2f}".format(*figures[1] / figures[0]))
    print(f"The worst-served display that reads got {min(counts) / TURN_S:.1f} states a second.")


if __name__ == "__main__":
    main()
