"""The daemon's end of the pipe to the PWM keeper."""

import os
import subprocess
import sys
import time
from contextlib import suppress

from autopilot.config.drives import PwmSettings
from autopilot.config.sheet import PwmSheet
from autopilot.daemon import pwm_keeper

RESTART_AFTER_S = 2.0


class PwmLine:
    """A line to the PWM keeper process, which it starts, and restarts if it ends."""

    def __init__(self, settings: PwmSettings | PwmSheet) -> None:
        safe_us = settings.safe_us if isinstance(settings, PwmSheet) else settings.centre_us
        self.trouble: str | None = None
        self._arguments = [
            str(settings.chip),
            str(settings.channel),
            f"{safe_us * 1000:.0f}",
        ]
        self._start()

    def read(self) -> bytes:
        if self._keeper.poll() is not None and time.monotonic() > self._started + RESTART_AFTER_S:
            self.close()
            self._start()
        with suppress(OSError):
            answer = os.read(self._from_keeper, 4096)
            self.trouble = answer.strip().decode(errors="replace").partition("\n")[0] or None
            # A channel that cannot be set is as good as no drive at all.
            return b"" if self.trouble else answer
        return b""

    def write(self, data: bytes) -> None:
        with suppress(OSError):
            os.write(self._to_keeper, data)

    def close(self) -> None:
        os.close(self._to_keeper)
        os.close(self._from_keeper)
        with suppress(subprocess.TimeoutExpired):
            self._keeper.wait(1.0)

    def _start(self) -> None:
        (stdin, self._to_keeper), (self._from_keeper, stdout) = os.pipe(), os.pipe()
        # In a session of its own, so that a signal to the daemon's group leaves it running.
        command = [sys.executable, "-I", "-S", pwm_keeper.__file__, *self._arguments]
        self._keeper = subprocess.Popen(command, stdin=stdin, stdout=stdout, start_new_session=True)
        self._started = time.monotonic()
        os.close(stdin)
        os.close(stdout)
        os.set_blocking(self._to_keeper, False)
        os.set_blocking(self._from_keeper, False)
