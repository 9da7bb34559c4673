"""Asks a running pilot for its state, and gives it orders."""

import base64
import http.client
import json
from collections.abc import Mapping
from copy import copy
from typing import Any

LARGEST_FORECAST = 20_000_000
UPLOAD_S = 70.0
"""A file is waited for a little longer than the pilot gives it."""

Answer = tuple[int, dict[str, Any]]
"""The HTTP status, and the body."""


class Client:
    """An HTTP client for a running pilot. Its calls raise ConnectionError if none answers."""

    def __init__(self, address: str, patience: float = 5.0, token: str | None = None) -> None:
        self.address, self._patience = address, patience
        self._credentials = {"Authorization": f"Bearer {token}"} if token else {}

    def state(self) -> dict[str, Any]:
        return self.request("GET", "/api/state")[1]

    def order(self, command: str, **details: Any) -> Answer:
        return self.post("/api/command", {"command": command, **details})

    def post(self, route: str, body: Mapping[str, Any]) -> Answer:
        return self.request("POST", route, json.dumps(body), {"Content-Type": "application/json"})

    def upload(self, route: str, name: str, data: bytes) -> Answer:
        patient = copy(self)
        patient._patience = UPLOAD_S
        return patient.post(route, {"name": name, "base64": base64.b64encode(data).decode()})

    def request(
        self,
        method: str,
        route: str,
        body: str | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> Answer:
        connection = http.client.HTTPConnection(self.address, timeout=self._patience)
        try:
            connection.request(method, route, body, self._credentials | dict(headers or {}))
            response = connection.getresponse()
            return response.status, dict(json.load(response))
        except (OSError, http.client.HTTPException, ValueError, TypeError) as error:
            raise self._failure(error) from None
        finally:
            connection.close()

    def _failure(self, cause: Exception | None = None) -> Exception:
        return ConnectionError(getattr(cause, "strerror", None) or str(cause))
