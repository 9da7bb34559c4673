"""`GET /api/live`: a WebSocket that carries the state and the chart to each display.

Nothing is queued. A client that is behind misses messages, and gets the newest when it catches up.
"""

import asyncio
import json
import socket
from contextlib import suppress

from aiohttp import web

from autopilot.web.answers import Refusal
from autopilot.web.charts import Charts
from autopilot.web.exchange import Exchange
from autopilot.web.orders import clock

MOST_CLIENTS = 64
EVERY_S = 0.2
PING_S = 10.0
"""A client that takes half as long again to answer is dropped, and its place is freed."""
SOCKET_BUFFER = 32_000


class Feed:
    """Sends the newest state and chart to every display that is connected."""

    def __init__(self, exchange: Exchange, charts: Charts) -> None:
        self.clients: set[object] = set()
        """The connections of the displays."""
        self._exchange, self._charts = exchange, charts
        self._messages = {"state": "", "chart": ""}
        self._news = asyncio.Event()

    async def follow_state(self) -> None:
        """Publishes each new state. A stopped tick sends nothing, which shows as a lost link."""
        exchange, sent = self._exchange, None
        while True:
            await asyncio.sleep(EVERY_S)
            exchange.right_of_way.give_way()
            if not self.clients:
                self._messages = dict.fromkeys(self._messages, "")
            elif exchange.state is not sent:
                sent = exchange.state
                message = {"clock": clock(), "replay": exchange.replay, "state": sent}
                self._messages["state"] = json.dumps(message, separators=(",", ":"))
                self._news.set()
                self._news.clear()

    async def follow_chart(self) -> None:
        drawn = None
        while True:
            await asyncio.sleep(EVERY_S)
            if self.clients:
                chart = await self._charts.latest()
                if chart is not drawn or not self._messages["chart"]:
                    drawn, self._messages["chart"] = chart, f'{{"chart":{chart}}}'

    async def serve(self, request: web.Request) -> web.StreamResponse:
        client = web.WebSocketResponse(heartbeat=PING_S, compress=False, max_msg_size=1024)
        if not (client.can_prepare(request) and (transport := request.transport)):
            raise Refusal(400, "This route is a WebSocket.")
        if len(self.clients) >= MOST_CLIENTS:
            raise Refusal(503, f"{MOST_CLIENTS} displays are connected already.")
        self.clients.add(request.protocol)
        sender = asyncio.create_task(self._send(client, transport))
        try:
            line = transport.get_extra_info("socket")
            line.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, SOCKET_BUFFER)
            await client.prepare(request)
            # Orders go by POST, so a client that sends anything has made a mistake.
            await client.receive()
        finally:
            self.clients.discard(request.protocol)
            sender.cancel()
            transport.abort()
        return client

    async def _send(self, client: web.WebSocketResponse, transport: asyncio.Transport) -> None:
        sent: dict[str, str] = {}
        with suppress(ConnectionError):
            while await self._news.wait():
                for kind, message in self._messages.copy().items():
                    keeping_up = client.prepared and not transport.get_write_buffer_size()
                    if keeping_up and message and message is not sent.get(kind):
                        self._exchange.right_of_way.give_way()
                        sent[kind] = message
                        await client.send_str(message)
