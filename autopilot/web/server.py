"""Serves the state and takes orders, on a thread of its own."""

import asyncio
import ipaddress
import socket
import threading

from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import ValidationError

from autopilot.messages import Order
from autopilot.web.desk import Desk

LARGEST_BODY = 4096
ANSWER_WITHIN_S = 2.0
DESK = web.AppKey("desk", Desk)


def listen(host: str, port: int) -> socket.socket:
    """Clients can connect from now on, and wait until `serve` is called. Raises OSError."""
    return socket.create_server(
        (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
    )


def serve(listener: socket.socket, desk: Desk) -> None:
    app = web.Application(middlewares=[_guard], client_max_size=LARGEST_BODY)
    app[DESK] = desk
    app.add_routes([web.get("/api/state", _state), web.post("/api/command", _command)])

    def run() -> None:
        web.run_app(app, sock=listener, handle_signals=False, access_log=None, print=None)

    threading.Thread(target=run, name="web", daemon=True).start()


async def _state(request: web.Request) -> web.Response:
    return web.json_response(request.app[DESK].state, headers={"Cache-Control": "no-store"})


async def _command(request: web.Request) -> web.Response:
    if request.content_type != "application/json":
        return _refusal(415, "Send the order as JSON, with Content-Type: application/json.")
    try:
        order = Order.model_validate_json(await request.read())
    except ValidationError as error:
        detail = error.errors()[0]
        name = "".join(f"`{part}`: " for part in detail["loc"])
        return _refusal(400, f"{name}{detail['msg'].removeprefix('Value error, ')}.")
    desk = request.app[DESK]
    if (answer := desk.submit(order)) is None:
        return _refusal(429, "Too many orders are waiting.")
    reply = asyncio.wrap_future(answer)
    await asyncio.wait([reply], timeout=ANSWER_WITHIN_S)
    # An order must not take effect long after it was given, unless it is standby.
    if not reply.done() and order.command != "standby" and answer.cancel():
        return _refusal(503, "The pilot did not answer, and the order has been dropped.")
    if reason := await reply:
        return _refusal(409, reason)
    return web.json_response({"ok": True, "mode": desk.state["mode"]})


@web.middleware
async def _guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Any web page open on this computer can send to loopback, and none may steer the boat."""
    own = f"http://{request.host}"
    if not _is_loopback(request) or request.headers.get("Origin", own) != own:
        return _refusal(403, "Requests for another host, or from another origin, are refused.")
    try:
        return await handler(request)
    except web.HTTPClientError as error:
        return _refusal(
            error.status, f"{error.reason}. The routes are GET /api/state and POST /api/command."
        )


def _is_loopback(request: web.Request) -> bool:
    try:
        host = request.url.host or ""
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _refusal(status: int, reason: str) -> web.Response:
    return web.json_response({"ok": False, "error": reason}, status=status)
