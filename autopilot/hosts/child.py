"""A daemon in a child process, given orders over HTTP as any client would."""

import socket
import subprocess
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Self

import click

from autopilot.web.client import Client

PATIENCE_S = 60.0
"""A Raspberry Pi takes a while to start Python from a cold card."""


def free_address() -> str:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"127.0.0.1:{probe.getsockname()[1]}"


class ChildPilot(Client):
    def __init__(
        self,
        boat_file: Path,
        address: str,
        speed: float,
        environment: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(address, PATIENCE_S)
        self.log = boat_file.with_name("pilot.log")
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

    def _failure(self, cause: Exception | None = None) -> Exception:
        last_words = "\n".join(self.log.read_text(errors="replace").splitlines()[-15:])
        return click.ClickException(f"The pilot does not answer. It said:\n{last_words}")
