"""Keeps one of Linux's input devices open, and reads its events without waiting."""

import errno
import fcntl
import os
from contextlib import suppress
from typing import Self

from evdev import InputEvent
from evdev.eventio import EventIO

from autopilot.daemon.ports import KeptLine

MOST_READS = 32
"""A read gives 64 events, and a receiver can send many times that between two ticks."""
_EVIOCGRAB = 0x40044590
_REASONS = {
    errno.ENOENT: "it is not plugged in, or has another name",
    errno.EACCES: "permission is denied. Add this user to the input group",
}


class Device(EventIO):
    """evdev's own `InputDevice` opens nothing but the kernel's, and the simulator's is a pipe."""

    def __init__(self, path: str) -> None:
        self.fd = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        # Otherwise a keypad also types at the console's login prompt.
        with suppress(OSError):
            fcntl.ioctl(self.fd, _EVIOCGRAB, 1)

    def close(self) -> None:
        fd, self.fd = self.fd, -1
        if fd >= 0:
            os.close(fd)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class InputLine(KeptLine[Device]):
    """One device, which is reopened whenever it comes back."""

    def events(self) -> list[InputEvent]:
        events, port = list[InputEvent](), self._port
        try:
            for _ in range(MOST_READS):
                if not (port and (batch := list(port.read()))):
                    break
                events += batch
        except BlockingIOError:
            pass
        except OSError:
            self._lose()
        return events

    def _open(self) -> Device:
        return Device(self._name)

    def _read(self, port: Device) -> bytes:
        return b""

    def _write(self, port: Device, data: bytes) -> None:
        pass

    def _explain(self, error: Exception) -> str:
        return _REASONS.get(getattr(error, "errno", 0), f"it is no input device ({error})")
