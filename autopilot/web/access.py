"""Who may use the routes. They move a rudder, and any page in any browser can send to them."""

import hmac
import socket
from contextlib import suppress

from aiohttp import web

from autopilot.config.web import Web, is_loopback
from autopilot.web.answers import Refusal


class Access:
    """Checks the host, the origin and the token of each request."""

    def __init__(self, settings: Web, token: str | None) -> None:
        own = socket.gethostname().lower()
        names = (own, f"{own.partition('.')[0]}.local") if token else ()
        self._names, self._token = {*names, *settings.hosts}, token

    def check(self, request: web.Request) -> None:
        """Raises Refusal unless the request is allowed.

        The page itself needs no token: it holds no secret, and is where the token is typed.
        """
        if not self._is_own_host(request):
            raise Refusal(403, "Requests for another host are refused. See `web.hosts`.")
        origin = request.headers.get("Origin")
        if origin not in (None, f"http://{request.host}", f"https://{request.host}"):
            raise Refusal(403, "Requests from another origin are refused.")
        if self._token and request.path.startswith("/api/") and not self._has_token(request):
            raise Refusal(401, "This pilot needs its token. `autopilot link` shows it.")

    def _is_own_host(self, request: web.Request) -> bool:
        """Whether the request names this computer, which guards against DNS rebinding.

        A foreign name that has been pointed at this computer would pass for the same origin.
        """
        reached_at = request.get_extra_info("sockname", [None])[0]
        with suppress(ValueError):
            host = (request.url.host or "").removesuffix(".")
            return is_loopback(host) or host == reached_at or host in self._names
        return False

    def _has_token(self, request: web.Request) -> bool:
        scheme, _, given = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            # A browser cannot put a header on a WebSocket.
            given = request.query.get("token", "") if request.path == "/api/live" else ""
        return hmac.compare_digest(given.encode(errors="replace"), (self._token or "").encode())
