"""A daemon in a child process, given orders over HTTP as any client would."""

import http.client
import json
import socket
import subprocess
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

import click

PATIENCE_S = 60.0
"""A Raspberry Pi takes a while to start Python from a cold card."""


def free_address() -> str:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"127.0.0.1:{probe.getsockname()[1]}"


class ChildPilot:
    def __init__(
        self,
        boat_file: Path,
        address: str,
        speed: float,
        environment: Mapping[str, str] | None = None,
    ) -> None:
        self.address, self.log = address, boat_file.with_name("pilot.log")
        command = [
            sys.executable,
            "-P",
            "-m",
            "autopilot",
            "run",
            str(boat_file),
            f"--speed={speed}",
        ]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(command, stdout=log, stderr=log, env=environment)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def wait_until_listening(self) -> None:
        host, _, port = self.address.rpartition(":")
        deadline = time.monotonic() + PATIENCE_S
        while self.process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex((host, int(port))) == 0:
                    return
            time.sleep(0.02)
        raise self._failure()

    def state(self) -> dict[str, Any]:
        return self.request("GET", "/api/state")[1]

    def order(self, command: str, **details: Any) -> tuple[int, dict[str, Any]]:
        body = json.dumps({"command": command, **details})
        return self.request("POST", "/api/command", body, {"Content-Type": "application/json"})

    def request(
        self,
        method: str,
        route: str,
        body: str | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> tuple[int, dict[str, Any]]:
        connection = http.client.HTTPConnection(self.address, timeout=PATIENCE_S)
        try:
            connection.request(method, route, body, dict(headers or {}))
            response = connection.getresponse()
            return response.status, json.load(response)
        except (OSError, http.client.HTTPException):
            raise self._failure() from None
        finally:
            connection.close()

    def _failure(self) -> click.ClickException:
        last_words = "\n".join(self.log.read_text(errors="replace").splitlines()[-15:])
        return click.ClickException(f"The pilot does not answer. It said:\n{last_words}")
