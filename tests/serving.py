"""The web server in this process, on loopback, with an exchange that the test publishes to."""

import json
import socket
import threading
import time
from contextlib import contextmanager
from types import SimpleNamespace

from autopilot.config.web import Web
from autopilot.web.client import Client
from autopilot.web.exchange import Exchange
from autopilot.web.server import Server
from tests.sailing import Trip, mark

JSON = {"Content-Type": "application/json"}
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "c2FpbC1hdXRvcGlsb3QhIQ==",
}


@contextmanager
def served(folder, started=True, **web):
    pilot = Trip(45, marks=[mark(0, 1000)]).sail_to(8).voyage.pilot.pilot
    exchange, orders, stopping = Exchange(), [], threading.Event()
    server = Server(Web(listen="127.0.0.1:0", **web), exchange, "test", folder)

    def tick():
        exchange.publish(pilot.state(), pilot.scene())
        for order, answer in exchange.collect():
            orders.append(order.command)
            answer.set_result(None)

    def keep_ticking():
        while not stopping.wait(0.05):
            tick()

    tick()
    threading.Thread(target=keep_ticking, daemon=True).start()
    if started:
        server.start()
    address = server.settings.listen
    yield SimpleNamespace(server=server, address=address, client=Client(address, 60), orders=orders)
    stopping.set()


def connect(address):
    host, port = address.split(":")
    return socket.create_connection((host, int(port)), timeout=60)


class Display:
    """A WebSocket client that reads only when it is asked to."""

    def __init__(self, address, query="", **headers):
        self.line = connect(address)
        fields = {"Host": address} | UPGRADE | headers
        head = "".join(f"{name}: {value}\r\n" for name, value in fields.items())
        self.line.sendall(f"GET /api/live{query} HTTP/1.1\r\n{head}\r\n".encode())
        self._file = self.line.makefile("rb")
        self.status = int(self._file.readline().split()[1])
        while self._file.readline().strip():
            pass

    def receive(self, key):
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline:
            kind, size = self._file.read(2)
            size = int.from_bytes(self._file.read({126: 2, 127: 8}[size])) if size > 125 else size
            payload = self._file.read(size)
            if kind == 0x81 and key in (message := json.loads(payload)):
                return message
        raise AssertionError(f"no {key} came")

    def close(self):
        self._file.close()
        self.line.close()
