"""The simulator's end of each connection to a pilot in another process or on another computer."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Protocol

import serial

from policies.files.errors import InputError

_CHUNK = 4096


class Cable(Protocol):
    far_end: str
    """What to put in the pilot's boat file."""

    def read(self) -> bytes: ...

    def write(self, data: bytes) -> None:
        """Sends bytes. As on a wire, any that nobody reads are lost."""

    def close(self) -> None: ...


class PseudoTerminal:
    """A pseudo-terminal behind a link, so that its name survives being unplugged and remade."""

    def __init__(self, link: Path) -> None:
        if os.name != "posix":
            raise InputError(link, "this system has no pseudo-terminals. Use Linux, macOS or WSL.")
        import tty

        self.far_end = str(link)
        # Holding the far end open keeps reads from failing while no pilot is connected.
        self._near, self._far = os.openpty()
        tty.setraw(self._far)
        os.set_blocking(self._near, False)
        if link.is_symlink():
            link.unlink()
        link.symlink_to(os.ttyname(self._far))

    def read(self) -> bytes:
        with suppress(BlockingIOError):
            return os.read(self._near, _CHUNK)
        return b""

    def write(self, data: bytes) -> None:
        with suppress(BlockingIOError):
            os.write(self._near, data)

    def close(self) -> None:
        Path(self.far_end).unlink(missing_ok=True)
        os.close(self._near)
        os.close(self._far)


class SerialCable:
    def __init__(self, port: str, baud: int, far_end: str) -> None:
        self.far_end, self._name = far_end, port
        try:
            self._port = serial.Serial(port, baud, timeout=0, write_timeout=0.005)
        except (OSError, ValueError) as error:
            raise InputError(port, f"cannot open the port ({error}). Check its name.") from None

    def read(self) -> bytes:
        try:
            return self._port.read(_CHUNK)
        except OSError:
            raise InputError(self._name, "the port has gone away. Plug it in again.") from None

    def write(self, data: bytes) -> None:
        with suppress(OSError):
            self._port.write(data)

    def close(self) -> None:
        self._port.close()


class PwmFolder:
    """Stands in for a PWM chip in sysfs, and reports its pulse as a line of nanoseconds."""

    def __init__(self, chip: Path, channel: int = 0) -> None:
        self.far_end, self._channel = str(chip), chip / f"pwm{channel}"
        self._channel.mkdir(parents=True, exist_ok=True)

    def read(self) -> bytes:
        # A plain file is empty for a moment while it is written.
        with suppress(OSError, ValueError):
            enabled = int((self._channel / "enable").read_text())
            return b"%d\n" % (enabled and int((self._channel / "duty_cycle").read_text()))
        return b""

    def write(self, data: bytes) -> None:
        """Does nothing, since a servo sends nothing back."""

    def close(self) -> None:
        """Does nothing, since the folder belongs to the caller."""
