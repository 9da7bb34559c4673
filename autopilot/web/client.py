"""Asks a running pilot for its state, and gives it orders."""

import http.client
import json
from collections.abc import Mapping
from typing import Any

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
        body = json.dumps({"command": command, **details})
        return self.request("POST", "/api/command", body, {"Content-Type": "application/json"})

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
