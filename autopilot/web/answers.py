"""What the routes have in common: bounded JSON in, and refusals out."""

from aiohttp import web
from pydantic import ValidationError


class Refusal(Exception):  # noqa: N818
    """Any route raises this to refuse a request. It is sent as `{"ok": false, "error": reason}`."""

    def __init__(self, status: int, reason: str) -> None:
        super().__init__(reason)
        self.status = status


def in_words(error: ValidationError) -> str:
    """Names the first key of a body that is wrong, and says why."""
    detail = error.errors()[0]
    name = "".join(f"`{part}`: " for part in detail["loc"])
    return f"{name}{detail['msg'].removeprefix('Value error, ')}."


async def json_body(request: web.Request, most_bytes: int) -> bytes:
    """Reads a body of limited size, and refuses any that is not declared to be JSON.

    A page from elsewhere can post a form or text with no CORS preflight, but not JSON.
    """
    if request.content_type != "application/json":
        raise Refusal(415, "Send JSON, with Content-Type: application/json.")
    try:
        if (request.content_length or 0) <= most_bytes:
            return await request.clone(client_max_size=most_bytes).read()
    except web.HTTPRequestEntityTooLarge:
        pass
    raise Refusal(413, f"The body is too large: the limit is {most_bytes // 1000:,} kB.")
