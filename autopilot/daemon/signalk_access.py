"""Asks a secured Signal K server for leave to read, and keeps the token that it gives."""

import hashlib
import json
import time
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any

import aiohttp

from policies.files.atomic import write_atomically

DENIAL_STANDS_S = 600.0
_WAITING = "Approve sail-autopilot on the server, under Security, Access Requests."
_DENIED = "It has denied the pilot access, and will be asked again in ten minutes."
_NO_REQUESTS = "It takes no access requests. Allow new devices, under Security, Settings."


class Access:
    """The pilot's standing with one server. A token or a pending request outlasts a restart."""

    def __init__(self, url: str, state_dir: Path) -> None:
        self.unsaved: str | None = None
        self._file = state_dir / f"signalk-{hashlib.sha256(url.encode()).hexdigest()[:8]}.json"
        self._kept = {"client": str(uuid.uuid4()), "token": "", "request": ""}
        self._denied_until = 0.0
        with suppress(OSError, ValueError, LookupError, TypeError):
            stored = json.loads(self._file.read_bytes())
            self._kept = {key: str(stored[key]) for key in self._kept}

    @property
    def headers(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self._kept['token']}"} if self._kept["token"] else {}

    async def ask(self, session: aiohttp.ClientSession) -> str:
        """Takes the request one step on, and says what the crew should do."""
        if time.monotonic() < self._denied_until:
            return _DENIED
        if not self._kept["request"]:
            return await self._request(session)
        async with session.get(self._kept["request"], allow_redirects=False) as answer:
            # A server that has restarted has forgotten the request.
            reply = _as_object(await answer.text()) if answer.ok else {}
        if reply.get("state") == "PENDING":
            return _WAITING
        verdict = reply.get("accessRequest")
        token = verdict.get("token") if isinstance(verdict, dict) else None
        self._keep(request="", token=token if isinstance(token, str) else "")
        if reply and not token:
            self._denied_until = time.monotonic() + DENIAL_STANDS_S
            return _DENIED
        return "Access has been given." if token else _WAITING

    async def _request(self, session: aiohttp.ClientSession) -> str:
        request = {"clientId": self._kept["client"], "description": "sail-autopilot"}
        async with session.post("/signalk/v1/access/requests", json=request) as answer:
            reply = _as_object(await answer.text())
        href = reply.get("href")
        if reply.get("state") == "PENDING" and str(href).startswith("/signalk/"):
            self._keep(request=str(href), token="")
            return _WAITING
        # The server also refuses a second request while the first is waiting.
        return _WAITING if answer.status == 400 else _NO_REQUESTS

    def _keep(self, **changes: str) -> None:
        self._kept |= changes
        try:
            write_atomically(self._file, json.dumps(self._kept).encode(), 0o600)
        except OSError as error:
            self.unsaved = f"Signal K's token cannot be kept in {self._file}: {error.strerror}."
        else:
            self.unsaved = None


def _as_object(text: str) -> dict[str, Any]:
    with suppress(ValueError):
        if isinstance(reply := json.loads(text), dict):
            return reply
    return {}
