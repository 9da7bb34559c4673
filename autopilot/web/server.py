"""Serves the page and the routes, on a thread of its own."""

import asyncio
import socket
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from aiohttp import web
from aiohttp.http_exceptions import HttpProcessingError
from aiohttp.typedefs import Handler

from autopilot.config.web import Web, join_address
from autopilot.readout.polar import polar_table
from autopilot.threads import keep_running, report_failure, start_supervised
from autopilot.web import invitation, orders
from autopilot.web.access import Access
from autopilot.web.answers import Refusal
from autopilot.web.charts import Charts
from autopilot.web.exchange import Exchange
from autopilot.web.feed import Feed
from autopilot.web.uploads import Uploads
from policies.files.errors import InputError
from policies.files.polar.writing import polar_text

PAGE = Path(__file__).with_name("page")
MOST_CONNECTIONS = 160
"""Beyond this many, the oldest that is not a live display is closed, so that an order gets in."""
BEAT_S = 0.5
"""The event loop shows that it is alive this often, which is as often as the daemon looks."""

_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    "Cache-Control": "no-store",
    # No other page may frame this one, and lay its own buttons over the rudder's.
    "Content-Security-Policy": (
        "default-src 'self'; connect-src 'self' ws: wss:; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Server:
    """The HTTP server for the helm page and its API. It reaches the tick through an `Exchange`."""

    def __init__(
        self, settings: Web, exchange: Exchange, named_in: Path | str, state_dir: Path
    ) -> None:
        """Opens the listening socket, or raises InputError. Clients then wait until `start`."""
        host, port = settings.address
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            self._listener = socket.create_server((host, port), family=family)
        except OSError as error:
            problem = f"cannot listen on {settings.listen} ({error.strerror})."
            remedy = "Stop the pilot that is running, or listen on another address."
            raise InputError(named_in, f"{problem} {remedy}") from None
        bound = join_address(host, self._listener.getsockname()[1])
        self.settings, self._exchange = settings.model_copy(update={"listen": bound}), exchange
        self._state_dir = state_dir
        self._token: str | None = None
        self._token_saved = True
        if settings.needs_token:
            self._token, self._token_saved = invitation.keep_token(state_dir)
        self._access = Access(settings, self._token)
        self.beats = 0
        """A heartbeat count, which goes up for as long as the web thread is free to answer."""

    @property
    def link(self) -> str:
        """The link to the helm page for a browser on this computer."""
        return invitation.links(self.settings, self._token)[-1]

    def welcome(self, private: bool) -> Iterator[str]:
        """Yields lines that say where the page is. A log gets the token only if it is unsaved."""
        told = self._token if private or not self._token_saved else None
        links = invitation.links(self.settings, told)
        yield from (f"Helm page at {link}" for link in links)
        if told and private:
            yield invitation.qr_code(links[0])
        if not self._token_saved:
            yield "The token could not be saved, so these links last until the next start."
        elif self._token and not told:
            yield "It needs a token. `autopilot link` shows it as a link and a QR code."

    def start(self, further_routes: Sequence[web.RouteDef] = ()) -> None:
        start_supervised("web", lambda: asyncio.run(self._serve(further_routes)))

    async def _serve(self, further_routes: Sequence[web.RouteDef]) -> None:
        exchange, charts = self._exchange, Charts(self._exchange)
        feed, uploads = Feed(exchange, charts), Uploads()

        async def state(_: web.Request) -> web.Response:
            return web.json_response(exchange.state)

        async def chart(_: web.Request) -> web.Response:
            return web.json_response(text=await charts.latest())

        async def history(_: web.Request) -> web.Response:
            return web.json_response(text=exchange.history.as_json())

        async def polar(_: web.Request) -> web.Response:
            if not (performance := exchange.scene.performance):
                raise Refusal(503, "The pilot has not started yet.")
            return web.json_response(
                polar_table(performance) | {"file": polar_text(performance.polar)}
            )

        app = web.Application(middlewares=[self._guard])
        app.add_routes([
            *_page(),
            *further_routes,
            web.get("/api/state", state),
            web.get("/api/chart", chart),
            web.get("/api/history", history),
            web.get("/api/polar", polar),
            web.get("/api/live", feed.serve),
            web.post("/api/command", partial(orders.command, exchange)),
            web.post("/api/preview", partial(orders.rehearse, exchange)),
            web.post("/api/gpx", uploads.read),
            web.post("/api/forecast", partial(uploads.keep_forecast, exchange, self._state_dir)),
        ])  # fmt: skip
        runner = web.AppRunner(app, access_log=None, auto_decompress=False)
        await runner.setup()
        assert runner.server
        accept = partial(_accept, runner.server, feed)
        # A server closes its socket as it ends, and the port must stay ours for the next.
        with self._listener.dup() as listener:
            server = await asyncio.get_running_loop().create_server(accept, sock=listener)
            try:
                # A display that cannot be fed must not take the orders' route with it.
                await asyncio.gather(
                    keep_running("live state", feed.follow_state),
                    keep_running("chart", feed.follow_chart),
                    self._beat(),
                )
            finally:
                server.close()
                for line in (each.transport for each in runner.server.connections):
                    if line:
                        line.abort()

    async def _beat(self) -> None:
        while True:
            self.beats += 1
            await asyncio.sleep(BEAT_S)

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        self._exchange.right_of_way.give_way()
        try:
            self._access.check(request)
            response = await handler(request)
        except Refusal as refusal:
            response = _refuse(refusal.status, str(refusal))
        except web.HTTPClientError as error:
            response = _refuse(error.status, f"{error.reason}. The helm page is at /.")
        except ConnectionError:
            response = _refuse(400, "The request was cut off.")
        except (HttpProcessingError, web.RequestPayloadError):
            response = _refuse(400, "The request is not proper HTTP.")
        except Exception as error:
            report_failure("web", error)
            response = _refuse(500, "The pilot failed to answer. Its log says why.")
        if not response.prepared:
            response.headers.update(_HEADERS)
        self._exchange.right_of_way.give_way()
        return response


def _accept(server: web.Server, feed: Feed) -> asyncio.Protocol:
    # A connection is listed only in the loop's next round, and many may come in this one.
    asyncio.get_running_loop().call_later(0, _make_room, server, feed)
    return server()


def _make_room(server: web.Server, feed: Feed) -> None:
    lines = {each: each.transport for each in server.connections if each.transport}
    others = [line for each, line in lines.items() if each not in feed.clients]
    for oldest in others[: max(len(lines) - MOST_CONNECTIONS, 0)]:
        oldest.abort()


def _page() -> Iterator[web.RouteDef]:
    """Yields the page's routes. Its files are read once, so a stalled disk cannot hold them up."""

    async def send(body: bytes, kind: str, _: web.Request) -> web.Response:
        return web.Response(body=body, content_type=kind, charset="utf-8")

    for file in PAGE.iterdir():
        if kind := _TYPES.get(file.suffix):
            route = "/" if file.name == "index.html" else f"/{file.name}"
            yield web.get(route, partial(send, file.read_bytes(), kind))


def _refuse(status: int, reason: str) -> web.Response:
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    return web.json_response({"ok": False, "error": reason}, status=status, headers=headers)
