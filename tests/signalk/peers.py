"""Runs the independent programs that npm installs here. None of them leaves loopback."""

import json
import os
import socket
import subprocess
import urllib.error
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from tests.processes import PATIENCE_S

HERE = Path(__file__).parent
SERVER = HERE / "node_modules/signalk-server/bin/signalk-server"
PLUGIN = HERE.parents[1] / "signalk"
AUTOPILOT = "/signalk/v2/api/vessels/self/autopilots/sail-autopilot"
REACH_OUT = ("appstore", "mfd_webapp", "nmea-tcp", "tcp", "wasm")
"""These parts of the server would listen on every interface, broadcast, or ask npm."""

needs_npm = pytest.mark.skipif(not SERVER.exists(), reason="install npm, and run `make test`")


def canboat(action, text):
    command = ["node", HERE / "canboat.js", action]
    done = subprocess.run(command, input=text.encode("latin-1"), capture_output=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


class RawGateway:
    """A cable for the simulator, which serves its frames over TCP as a Wi-Fi gateway does."""

    def __init__(self):
        self._listener, self._client = socket.create_server(("127.0.0.1", 0)), None
        self._listener.setblocking(False)
        self.port = self._listener.getsockname()[1]
        self.far_end = f"tcp://127.0.0.1:{self.port}"

    def read(self):
        with suppress(BlockingIOError):
            client, _ = self._listener.accept()
            if self._client:
                self._client.close()
            self._client = client
        return b""

    def write(self, data):
        with suppress(OSError, AttributeError):
            self._client.send(data, socket.MSG_DONTWAIT)

    def close(self):
        for each in filter(None, (self._client, self._listener)):
            each.close()


class Server:
    """A real Signal K server. It cannot be told an address, so it is handed an open socket."""

    def __init__(self, folder, gateway, secured=False):
        self._folder, self._socket = folder, socket.create_server(("127.0.0.1", 0))
        self.address, self.token = f"127.0.0.1:{self._socket.getsockname()[1]}", None
        self._environment = {"LISTEN_FDS": "1", "SIGNALK_DISABLE_SERVER_UPDATES": "1"}
        self._environment |= {"ADMINUSER": "skipper:made-up"} if secured else {}
        link = {"type": "ydwg02-canboatjs", "host": "127.0.0.1", "port": gateway.port}
        element = {"type": "providers/simple", "options": {"type": "NMEA2000", "subOptions": link}}
        settings = {
            "mdns": False,
            "interfaces": dict.fromkeys(REACH_OUT, False),
            "pipedProviders": [{"id": "bus", "enabled": True, "pipeElements": [element]}],
        }
        settings |= {"security": {"strategy": "./tokensecurity"}} if secured else {}
        folder.mkdir()
        (folder / "settings.json").write_text(json.dumps(settings))
        if secured:
            security = {"allow_readonly": False, "secretKey": "made-up", "users": []}
            (folder / "security.json").write_text(json.dumps(security))

    def install_plugin(self, **configuration):
        """Installs it as the manual says to."""
        install = ["npm", "install", "--prefix", self._folder, "--install-links", PLUGIN]
        quietly = ["--offline", "--no-audit", "--no-fund", "--no-update-notifier"]
        subprocess.run(install + quietly, check=True, capture_output=True)
        (self._folder / "plugin-config-data").mkdir()
        options = json.dumps({"enabled": True, "configuration": configuration})
        (self._folder / "plugin-config-data/sail-autopilot.json").write_text(options)

    @contextmanager
    def running(self):
        fd = self._socket.fileno()
        command = ["bash", "-c", f'exec "$@" 3<&{fd}', "-", "node", SERVER, "-c", self._folder]
        environment = os.environ | self._environment | {"HOME": str(self._folder)}
        with (
            (self._folder / "server.log").open("ab") as log,
            subprocess.Popen(
                command, stdout=log, stderr=log, env=environment, pass_fds=[fd]
            ) as run,
        ):
            try:
                assert self.ask("GET", "/signalk")[0] == 200
                yield self
            finally:
                run.kill()

    def ask(self, method, path, **body):
        headers = {"Content-Type": "application/json"}
        headers |= {"Authorization": f"Bearer {self.token}"} if self.token else {}
        data = None if method == "GET" else json.dumps(body).encode()
        request = urllib.request.Request(
            f"http://{self.address}{path}", data, headers, method=method
        )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            answer = direct.open(request, timeout=PATIENCE_S)
        except urllib.error.HTTPError as error:
            answer = error
        with answer:
            text = answer.read()
        return answer.status, json.loads(text) if text.startswith((b"{", b"[")) else text

    def value(self, path):
        status, found = self.ask("GET", f"/signalk/v1/api/vessels/self/{path.replace('.', '/')}")
        return found["value"] if status == 200 else None

    def close(self):
        self._socket.close()
