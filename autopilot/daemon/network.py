"""NMEA over TCP and UDP: Wi-Fi gateways, Signal K, gpsd and chart plotters."""

import ipaddress
import socket
import time
from collections.abc import Callable
from contextlib import suppress

from autopilot.config.links import Address
from autopilot.daemon.can_bus import CanLine
from autopilot.daemon.ports import MOST_PER_TICK, KeptLine, Line

CONNECT_WITHIN_S = 3.0
SILENT_S = 6.0
"""A link that is silent this long is reconnected. Wi-Fi can die without either end being told."""
MOST_READS = 500
"""A socket is read at most this many times in one tick."""
MOST_CLIENTS = 8
"""The TCP server drops its oldest client when it has more than this many."""
SEND_BUFFER = 4096
"""The buffer is small, so that a reader who has stopped is dropped and not sent old data later."""
RECEIVE_BUFFER = 400_000
"""It holds a tick of a full NMEA 2000 bus, even at one frame to a datagram."""
WATCH = b'?WATCH={"enable":true,"nmea":true}\n'


class SocketLine(KeptLine[socket.socket]):
    """The base of the network lines, which reconnect by themselves."""

    def __init__(self, name: str, address: Address, reads: bool) -> None:
        self._address, self._reads = address, reads
        super().__init__(name)

    def _explain(self, error: Exception) -> str:
        if isinstance(error, ConnectionRefusedError):
            return "nothing is listening there. Check the address and the port"
        return (getattr(error, "strerror", None) or str(error)).lower()

    def _socket(self, kind: socket.SocketKind) -> socket.socket:
        made = socket.socket(socket.AF_INET6 if ":" in self._address.host else socket.AF_INET, kind)
        made.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        made.setblocking(False)
        return made


class TcpLine(SocketLine):
    def _open(self) -> socket.socket:
        link = socket.create_connection(self._address[1:], CONNECT_WITHIN_S)
        link.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, SEND_BUFFER)
        if self._address.scheme == "gpsd":
            link.sendall(WATCH)
        link.setblocking(False)
        self._heard_at = time.monotonic()
        return link

    def _read(self, link: socket.socket) -> bytes:
        data = _newest(link)
        if data:
            self._heard_at = time.monotonic()
        elif self._reads and time.monotonic() - self._heard_at > SILENT_S:
            raise TimeoutError
        return data

    def _write(self, link: socket.socket, data: bytes) -> None:
        link.sendall(data)


class UdpLine(SocketLine):
    def _open(self) -> socket.socket:
        link, (_, host, port) = self._socket(socket.SOCK_DGRAM), self._address
        link.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        if not self._reads:
            self._to = socket.getaddrinfo(host, port, link.family, link.type)[0][4]
            return link
        link.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, RECEIVE_BUFFER)
        link.bind((host, port))
        bound = ipaddress.ip_address(link.getsockname()[0])
        if bound.is_multicast and bound.version == 4:
            link.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, bound.packed + bytes(4))
        return link

    def _read(self, link: socket.socket) -> bytes:
        return _newest(link) if self._reads else b""

    def _write(self, link: socket.socket, data: bytes) -> None:
        link.sendto(data, self._to)


class TcpServer(SocketLine):
    """Sends sentences to every client that connects, and ignores what the clients send."""

    def __init__(self, name: str, address: Address, reads: bool) -> None:
        self._clients: list[socket.socket] = []
        super().__init__(name, address, reads)

    def close(self) -> None:
        for client in self._clients:
            client.close()
        super().close()

    def _open(self) -> socket.socket:
        link = self._socket(socket.SOCK_STREAM)
        link.bind(self._address[1:])
        link.listen()
        return link

    def _read(self, link: socket.socket) -> bytes:
        with suppress(BlockingIOError, ConnectionError):
            client, _ = link.accept()
            client.setblocking(False)
            client.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, SEND_BUFFER)
            self._clients.append(client)
            if len(self._clients) > MOST_CLIENTS:
                self._clients.pop(0).close()
        return b""

    def _write(self, link: socket.socket, data: bytes) -> None:
        for client in list(self._clients):
            try:
                _newest(client)
                client.sendall(data)
            except OSError:
                client.close()
                self._clients.remove(client)


LINES: dict[str, Callable[[str, Address, bool], Line]] = {
    "tcp": TcpLine,
    "gpsd": TcpLine,
    "udp": UdpLine,
    "can": CanLine,
    "tcp-server": TcpServer,
}


def _newest(link: socket.socket) -> bytes:
    """Drains a socket and keeps the newest bytes, since a backlog comes at once after a stall."""
    data = b""
    with suppress(BlockingIOError):
        for _ in range(MOST_READS):
            received = link.recv(MOST_PER_TICK)
            if not received and link.type == socket.SOCK_STREAM:
                if data:
                    break
                raise ConnectionResetError
            data = (data + received)[-MOST_PER_TICK:]
    return data
