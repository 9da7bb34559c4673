"""Reads a Signal K server's WebSocket, and asks a secured server for leave to."""

import asyncio
from collections import deque
from contextlib import suppress
from pathlib import Path

import aiohttp

from autopilot.config.links import Address
from autopilot.daemon.signalk_access import Access
from autopilot.threads import start_supervised

STREAM = "/signalk/v1/stream?subscribe=all&sendCachedValues=false"
"""It has other vessels too. Cached values are left out, because they may be hours old."""
RETRY_S = 1.0
ANSWER_WITHIN_S = 3.0
PING_EVERY_S = 4.0
MOST_WAITING = 500
"""If more deltas than this are waiting for the tick, the oldest are dropped."""
LARGEST_DELTA = 1_000_000
_REFUSED = (401, 403)


class SignalKLine:
    """Gives each delta as a line of JSON. It sends the server no data."""

    def __init__(self, name: str, address: Address, state_dir: Path) -> None:
        self.trouble: str | None = None
        host = f"[{address.host}]" if ":" in address.host else address.host
        self._url = f"{'https' if address.scheme == 'wss' else 'http'}://{host}:{address.port}"
        self._name, self._access = name, Access(self._url, state_dir)
        self._waiting: deque[str] = deque(maxlen=MOST_WAITING)
        self._closing = False
        start_supervised(name, lambda: asyncio.run(self._keep_open()))

    def read(self) -> bytes:
        deltas = [self._waiting.popleft() for _ in range(len(self._waiting))]
        return "".join(deltas).encode(errors="replace")

    def write(self, data: bytes) -> None:
        """The plugin publishes what the pilot knows, so this is dropped."""

    def close(self) -> None:
        self._closing = True

    async def _keep_open(self) -> None:
        limits = aiohttp.ClientTimeout(sock_connect=ANSWER_WITHIN_S, sock_read=ANSWER_WITHIN_S)
        async with aiohttp.ClientSession(self._url, timeout=limits) as session:
            while not self._closing:
                try:
                    self.trouble = await self._visit(session)
                except (aiohttp.ClientError, OSError, TimeoutError, ValueError) as error:
                    self.trouble = f"Cannot open {self._name}: {_explain(error)}."
                await asyncio.sleep(RETRY_S)

    async def _visit(self, session: aiohttp.ClientSession) -> str:
        """Listens for as long as the server will have it, and says why that ended."""
        headers = self._access.headers
        try:
            async with session.get("/signalk/v1/api/self", headers=headers) as answer:
                # A secured server opens the stream to anyone, and then sends nothing on it.
                answer.raise_for_status()
            async with session.ws_connect(
                STREAM, headers=headers, heartbeat=PING_EVERY_S, max_msg_size=LARGEST_DELTA
            ) as stream:
                self.trouble = self._access.unsaved
                await self._listen(stream)
        except aiohttp.ClientResponseError as error:
            if error.status not in _REFUSED:
                raise
            return f"{self._name} is secured. {await self._access.ask(session)}"
        return f"{self._name} has gone away."

    async def _listen(self, stream: aiohttp.ClientWebSocketResponse) -> None:
        while not (self._closing or stream.closed):
            with suppress(TimeoutError):
                message = await stream.receive(RETRY_S)
                if message.type is aiohttp.WSMsgType.TEXT:
                    self._waiting.append(
                        " ".join(message.data.split("\n")).replace("\r", "") + "\n"
                    )
                elif message.type is not aiohttp.WSMsgType.BINARY:
                    return


def _explain(error: Exception) -> str:
    if isinstance(error, aiohttp.ClientSSLError):
        return "its certificate is not trusted"
    if isinstance(error, aiohttp.ClientConnectorError):
        return "nothing answers there. Check the address and the port"
    if isinstance(error, TimeoutError):
        return "it does not answer"
    return "it does not answer as a Signal K server does"
