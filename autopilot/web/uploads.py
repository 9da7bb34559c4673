"""`POST /api/gpx` and `/api/forecast`: each reads a file, and the page then gives an order.

The reading is done by a child process, since a parser holds the interpreter for as long as it
likes. This file is the child's program for GPX too.
"""

import asyncio
import base64
import json
import os
import sys
from collections.abc import Callable
from pathlib import Path

from aiohttp import web

from autopilot.config.gpx import routes_in
from autopilot.config.marks import GivenMark, plain_name
from autopilot.messages import MOST_MARKS
from autopilot.web.answers import Refusal, json_body
from autopilot.web.client import LARGEST_FORECAST
from autopilot.web.exchange import Exchange
from policies.files.errors import InputError

LARGEST_FILE = 5_000_000
LARGEST_BODY = LARGEST_FILE * 4 // 3 + 10_000
MOST_ROUTES = 50
PATIENCE_S = 60.0
NICENESS = 10


class Uploads:
    """Reads uploaded files, one at a time, each in a child process."""

    def __init__(self) -> None:
        self._busy = asyncio.Lock()

    async def read(self, request: web.Request) -> web.Response:
        return await self._run(request, LARGEST_BODY, "Export the one route.", __name__)

    async def keep_forecast(
        self, exchange: Exchange, state_dir: Path, request: web.Request
    ) -> web.Response:
        if exchange.replay:
            raise Refusal(409, "This is a replay, which takes no forecast.")
        now = json.dumps({key: exchange.state.get(key) for key in ("lat", "lon", "time")})
        program = "autopilot.web.forecast_upload", str(state_dir), now
        most = LARGEST_FORECAST * 4 // 3 + 10_000
        return await self._run(request, most, "Ask for a smaller one.", *program)

    async def _run(
        self, request: web.Request, most_bytes: int, remedy: str, *program: str
    ) -> web.Response:
        if self._busy.locked():
            raise Refusal(429, "Another file is being read. Try again in a moment.")
        try:
            async with self._busy, asyncio.timeout(PATIENCE_S):
                answer = await _ask_child(await json_body(request, most_bytes), *program)
        except TimeoutError:
            raise Refusal(408, f"The file took too long. {remedy}") from None
        return web.Response(body=answer, content_type="application/json")


async def _ask_child(body: bytes, *program: str) -> bytes:
    pipe = asyncio.subprocess.PIPE
    child = await asyncio.create_subprocess_exec(
        sys.executable, "-P", "-m", *program, stdin=pipe, stdout=pipe, stderr=pipe
    )
    try:
        answer, complaint = await child.communicate(body)
    finally:
        if child.returncode is None:
            child.kill()
    if child.returncode:
        last_words = complaint.decode(errors="replace").strip().rpartition("\n")[2]
        raise Refusal(400, last_words or "The file could not be read.")
    return answer


def uploaded(body: bytes, unnamed: str) -> tuple[str, bytes]:
    """Gives the name and the bytes of the file in a request's body."""
    try:
        upload = json.loads(body)
        name = plain_name(str(upload.get("name") or "")) or unnamed
        return name, base64.b64decode(upload["base64"], validate=True)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError("The upload", "send the file's bytes as `base64`.") from None


def run_child(read: Callable[[bytes], object]) -> None:
    os.nice(max(NICENESS - os.nice(0), 0))
    try:
        json.dump(read(sys.stdin.buffer.read()), sys.stdout)
    except InputError as error:
        sys.exit(str(error))


def _routes(body: bytes) -> dict[str, object]:
    name, data = uploaded(body, "route.gpx")
    routes = routes_in(data, Path(name))
    usable = [route for route in routes if len(route[1]) <= MOST_MARKS][:MOST_ROUTES]
    limits = f"a route may have {MOST_MARKS} marks, and a file {MOST_ROUTES} routes."
    if not usable:
        raise InputError(name, f"{limits} Name a larger one in the boat file.")
    left_out = len(routes) - len(usable)
    return {
        "routes": [
            {
                "name": name,
                "marks": [GivenMark.of(m).model_dump(exclude_defaults=True) for m in marks],
            }
            for name, marks in usable
        ],
        "notes": [f"{left_out} left out: {limits}"] if left_out else [],
    }


if __name__ == "__main__":
    run_child(_routes)
