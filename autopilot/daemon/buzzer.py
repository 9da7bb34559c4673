"""Runs the user's command while an alarm is unacknowledged."""

import os
import subprocess
import threading
import time
from collections.abc import Mapping, Sequence

REPEAT_S = 5.0
POLL_S = 0.1


class Buzzer:
    """The command runs without a shell, one at a time, and is ended when the crew acknowledges."""

    def __init__(self, command: Sequence[str]) -> None:
        self.trouble: str | None = None
        self._command = command
        self._alarm: Mapping[str, str] | None = None
        self._sounding = threading.Event()
        self._process: subprocess.Popen[bytes] | None = None
        if command:
            threading.Thread(target=self._run, name="buzzer", daemon=True).start()

    def sound(self, alarm: Mapping[str, str] | None) -> None:
        """None silences it."""
        self._alarm = alarm
        if alarm:
            self._sounding.set()
        else:
            self._sounding.clear()

    def close(self) -> None:
        self.sound(None)
        if self._process:
            self._process.terminate()

    def _run(self) -> None:
        while self._sounding.wait():
            again = time.monotonic() + REPEAT_S
            if alarm := self._alarm:
                self._start(alarm)
            while self._alarm and (time.monotonic() < again or self._running()):
                time.sleep(POLL_S)
            if self._process and self._running():
                self._process.terminate()
                time.sleep(5 * POLL_S)
                self._process.kill()
                self._process.wait()

    def _running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def _start(self, alarm: Mapping[str, str]) -> None:
        told = {"AUTOPILOT_ALARM": alarm["code"], "AUTOPILOT_ALARM_TEXT": alarm["text"]}
        try:
            self._process = subprocess.Popen(
                self._command, stdin=subprocess.DEVNULL, env=os.environ | told
            )
            self.trouble = None
        except (OSError, ValueError) as error:
            self.trouble = f"Cannot run the alarm command: {error}."
