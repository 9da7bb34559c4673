"""Ports that never make the tick wait, and that reopen when they come back."""

import contextlib
import errno
import os
import threading
from abc import ABC, abstractmethod
from typing import Any, Generic, Protocol, TypeVar

import serial

from autopilot.config.links import network_address
from autopilot.threads import start_supervised

MOST_PER_TICK = 20_000
"""More bytes than this in a tick are a flood, and the backlog is dropped.

It is twice what a full NMEA 2000 bus comes to as text.
"""
TERMINAL_BUFFER = 4000
"""One read of a serial port gives little more than this, though more may be waiting."""
WRITE_TIMEOUT_S = 0.05
RETRY_S = 0.5
_PSEUDO_TERMINALS = ("/dev/pts/", "/dev/ttys")
_REASONS = {
    errno.ENOENT: "it is not plugged in, or has another name",
    errno.EACCES: "permission is denied. Add this user to the dialout group",
    errno.EAGAIN: "another program has it open",
    errno.EBUSY: "another program has it open",
}


class Line(Protocol):
    """A stream of bytes to and from a device, which never blocks the tick."""

    trouble: str | None
    """Why the line is out of use, in words for the crew, or None if it works."""

    def read(self) -> bytes: ...

    def write(self, data: bytes) -> None: ...

    def close(self) -> None: ...


def is_hardware(port: str) -> bool:
    if address := network_address(port):
        return address.host not in ("localhost", "::1") and not address.host.startswith("127.")
    path = os.path.realpath(port)
    device = path.startswith(("/dev/", "/sys/")) or port.startswith("COM")
    return device and not path.startswith(_PSEUDO_TERMINALS)


def open_serial(name: str, baud: int) -> serial.Serial:
    port = serial.Serial(name, baud, timeout=0, write_timeout=WRITE_TIMEOUT_S, exclusive=True)
    # An unread port can hold half a minute of old data.
    port.reset_input_buffer()
    return port


def explain(error: Exception) -> str:
    return _REASONS.get(getattr(error, "errno", 0), f"it does not work as a serial port ({error})")


def _write_at_once(port: serial.Serial, data: bytes) -> bool:
    """Writes without waiting, and says whether all the data fitted.

    pyserial's own write would wait, and it also times out on a busy processor.
    """
    try:
        written = os.write(port.fileno(), data) if os.name == "posix" else port.write(data)
    except (BlockingIOError, serial.SerialTimeoutException):
        return False
    return written == len(data)


class _Closable(Protocol):
    def close(self) -> None: ...

    def __enter__(self) -> Any: ...

    def __exit__(self, kind: Any, error: Any, trace: Any, /) -> Any: ...


Port = TypeVar("Port", bound=_Closable)


class KeptLine(ABC, Generic[Port]):
    """A line that reopens its port whenever it is lost.

    Opening and closing can block for seconds, so a thread does both.

    A vanished device raises OSError, termios.error or worse, hence the wide excepts.
    """

    def __init__(self, name: str) -> None:
        self.trouble: str | None = None
        self._name = name
        self._port: Port | None = None
        self._lost, self._closing = threading.Event(), threading.Event()
        start_supervised(name, self._keep_open)

    def read(self) -> bytes:
        try:
            return b"" if (port := self._port) is None else self._read(port)
        except Exception:
            self._lose()
            return b""

    def write(self, data: bytes) -> None:
        try:
            if data and (port := self._port) is not None:
                self._write(port, data)
        except Exception:
            self._lose()

    def close(self) -> None:
        self._closing.set()
        if port := self._port:
            with contextlib.suppress(Exception):
                port.close()
        self._lose()

    @abstractmethod
    def _open(self) -> Port: ...

    @abstractmethod
    def _read(self, port: Port) -> bytes: ...

    @abstractmethod
    def _write(self, port: Port, data: bytes) -> None: ...

    @abstractmethod
    def _explain(self, error: Exception) -> str:
        """Says why the port would not open, in words for the crew."""

    def _lose(self) -> None:
        self._port, self.trouble = None, f"{self._name} has gone away."
        self._lost.set()

    def _keep_open(self) -> None:
        while not self._closing.is_set():
            self._open_until_lost()
            self._closing.wait(RETRY_S)

    def _open_until_lost(self) -> None:
        try:
            port = self._open()
        except Exception as error:
            self.trouble = f"Cannot open {self._name}: {self._explain(error)}."
            return
        with contextlib.suppress(Exception), port:
            self._lost.clear()
            if not self._closing.is_set():
                self._port, self.trouble = port, None
                self._lost.wait()


class SerialLine(KeptLine[serial.Serial]):
    def __init__(self, name: str, baud: int) -> None:
        self._baud = baud
        super().__init__(name)

    def _open(self) -> serial.Serial:
        return open_serial(self._name, self._baud)

    def _read(self, port: serial.Serial) -> bytes:
        data = more = port.read(MOST_PER_TICK)
        while len(more) >= TERMINAL_BUFFER and len(data) < MOST_PER_TICK:
            data += (more := port.read(MOST_PER_TICK - len(data)))
        if len(data) == MOST_PER_TICK:
            port.reset_input_buffer()
        return data

    def _write(self, port: serial.Serial, data: bytes) -> None:
        if not _write_at_once(port, data):
            # Nobody is reading. Old orders must not be waiting when somebody does.
            port.reset_output_buffer()

    def _explain(self, error: Exception) -> str:
        return explain(error)
