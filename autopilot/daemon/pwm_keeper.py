"""Owns a Linux PWM channel for the daemon, as a process of its own.

The kernel goes on sending the last pulse for ever, so something that outlives the daemon has to
centre the rudder. This reads a pulse width in nanoseconds on each line, or 0 for no pulses, and
answers with an empty line or with what went wrong. When the lines stop, it centres.
For a sheet, the centre that it is given is right out.
"""

import os
import select
import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

PERIOD_NS = 20_000_000
TIMEOUT_S = 0.6


class Channel:
    """One PWM channel, controlled through sysfs."""

    def __init__(self, chip: Path, number: int) -> None:
        self._chip, self._number, self._folder = chip, number, chip / f"pwm{number}"
        self._width: int | None = None

    def set(self, width: int) -> None:
        """Sets the pulse width in nanoseconds, or stops the pulses with 0.

        Raises OSError. udev grants access a moment after the export, so a retry may work.
        """
        before, self._width = self._width, None
        if before is None:
            self._prepare()
        if width and width != before:
            self._write("duty_cycle", width)
        if before is None or bool(width) != bool(before):
            self._write("enable", int(width > 0))
        self._width = width

    def park(self, centre: int, takes_s: float = TIMEOUT_S) -> None:
        """Centres a live servo and then stops the pulses, as some hold their place without them."""
        enable = self._folder / "enable"
        if enable.exists() and enable.read_text().strip() == "1":
            self.set(centre)
            time.sleep(takes_s)
            self.set(0)

    def _prepare(self) -> None:
        if not self._folder.exists():
            (self._chip / "export").write_text(str(self._number))
        try:
            self._write("period", PERIOD_NS)
        except OSError:
            # An old duty that is longer than the new period makes the kernel refuse it.
            self._write("duty_cycle", 0)
            self._write("period", PERIOD_NS)

    def _write(self, name: str, value: int) -> None:
        (self._folder / name).write_text(str(value))


def keep(channel: Channel, centre: int) -> None:
    unread, width, deadline = b"", 0, time.monotonic()
    while True:
        wait = max(deadline - time.monotonic(), 0.0) if width not in (0, centre) else None
        spoken = bool(select.select([sys.stdin], [], [], wait)[0])
        data = os.read(sys.stdin.fileno(), 4096) if spoken else b""
        *lines, unread = (unread + data).split(b"\n")
        if lines:
            width, deadline = int(lines[-1]), time.monotonic() + TIMEOUT_S
        elif width and not data:
            width = centre
        answer = ""
        try:
            channel.set(width)
        except OSError as error:
            answer = f"Cannot write {error.filename}: {error.strerror}."
        if spoken and not data:
            return
        if lines:
            with suppress(OSError):
                os.write(sys.stdout.fileno(), f"{answer}\n".encode())


if __name__ == "__main__":
    # It ends when the daemon does, and not before.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    os.set_blocking(sys.stdout.fileno(), False)
    keep(Channel(Path(sys.argv[1]), int(sys.argv[2])), int(sys.argv[3]))
