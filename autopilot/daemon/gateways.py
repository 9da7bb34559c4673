"""Starts the NMEA 2000 gateways that pass on little or nothing until they are told to."""

import math
import time
from typing import NamedTuple

from autopilot.config.links import Gateway
from autopilot.daemon.ports import Line
from autopilot.nmea2000 import ngt1

AGAIN_S = 3.0
"""A gateway that passes on no message for this long is told again, as it may have restarted."""


class _Start(NamedTuple):
    command: bytes
    message: bytes
    """These bytes begin each message from the bus."""
    lapses_s: float


_STARTS: dict[Gateway, _Start] = {
    "ngt-1": _Start(ngt1.PASS_EVERYTHING, ngt1.RECEIVED, 20.0),
    "ikonvert": _Start(b"$PDGY,N2NET_INIT,ALL\r\n", b"!PDGY,", math.inf),
}


class GatewayLine:
    """A line that sends the gateway its starting command, and nothing else."""

    def __init__(self, line: Line, gateway: Gateway) -> None:
        self._line, self._start = line, _STARTS[gateway]
        self._told_at = self._heard_at = -math.inf
        self.trouble: str | None = None

    def read(self) -> bytes:
        data, now, start = self._line.read(), time.monotonic(), self._start
        self.trouble = self._line.trouble
        if start.message in data:
            self._heard_at = now
        quiet = now - max(self._heard_at, self._told_at) > AGAIN_S
        if self.trouble:
            self._told_at = -math.inf
        elif quiet or now - self._told_at > start.lapses_s:
            self._line.write(start.command)
            self._told_at = now
        return data

    def write(self, data: bytes) -> None:
        """What the gateway is sent might go on the bus, so it is dropped."""

    def close(self) -> None:
        self._line.close()
