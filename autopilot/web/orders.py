"""`POST /api/command` and `/api/preview`. An order is carried out at once or never."""

import asyncio
import time

from aiohttp import web
from pydantic import ValidationError

from autopilot.messages import Order, RefusedError
from autopilot.navigation.route_editor import COMMANDS
from autopilot.readout.preview import preview
from autopilot.web.answers import Refusal, in_words, json_body
from autopilot.web.exchange import Exchange

LARGEST_BODY = 128_000
ANSWER_WITHIN_S = 2.0
GIVEN_AT = "X-Given-At"
"""This header dates an order, on the clock that `/api/live` sends."""
OLDEST_S = 3.0
"""An older order is dropped. Wi-Fi that comes back delivers what was sent while it was away."""


def clock() -> float:
    """Gives the time that dates orders, in real seconds however fast the pilot's own time runs."""
    return round(time.monotonic(), 3)


async def command(exchange: Exchange, request: web.Request) -> web.Response:
    order = _parse(await json_body(request, LARGEST_BODY))
    _check_age(order, request.headers.get(GIVEN_AT))
    if exchange.replay:
        raise Refusal(409, "This is a replay, which takes no orders.")
    if (answer := exchange.submit(order)) is None:
        raise Refusal(429, "Too many orders are waiting.")
    reply = asyncio.wrap_future(answer)
    await asyncio.wait([reply], timeout=ANSWER_WITHIN_S)
    # An order must not take effect long after it was given, unless it is standby.
    if not reply.done() and order.command != "standby" and answer.cancel():
        raise Refusal(503, "The pilot did not answer, and the order has been dropped.")
    if reason := await reply:
        raise Refusal(409, reason)
    return web.json_response({"ok": True, "mode": exchange.state["mode"]})


async def rehearse(exchange: Exchange, request: web.Request) -> web.Response:
    """Tries a change on a copy of the route, which the tick never hears of."""
    order = _parse(await json_body(request, LARGEST_BODY))
    if order.command not in COMMANDS:
        raise Refusal(400, f"Only a change of route has a preview: {', '.join(COMMANDS)}.")
    try:
        found = await asyncio.to_thread(preview, order, exchange.scene, exchange.state)
    except RefusedError as reason:
        raise Refusal(409, str(reason)) from None
    return web.json_response(found)


def _parse(body: bytes) -> Order:
    try:
        return Order.model_validate_json(body)
    except ValidationError as error:
        raise Refusal(400, in_words(error)) from None


def _check_age(order: Order, given_at: str | None) -> None:
    try:
        age = 0.0 if given_at is None else clock() - float(given_at)
    except ValueError:
        raise Refusal(400, f"{GIVEN_AT} is a number, on the `clock` of /api/live.") from None
    # From the future means that a clock has been reset, and standby gets the benefit of the doubt.
    if not (age <= OLDEST_S and (age >= -OLDEST_S or order.command == "standby")):
        raise Refusal(409, "The order was held up on its way, and has been dropped.")
