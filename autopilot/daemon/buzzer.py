"""Runs the user's command while an alarm is unacknowledged."""

import os
import shutil
import subprocess
import threading
import time
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from queue import SimpleQueue

from autopilot.messages import Mishap, MishapCode
from autopilot.threads import start_supervised

REPEAT_S = 5.0
"""The command starts this often, and runs for this long before a new alarm may cut it short."""
POLL_S = 0.1
"""The alarm is checked this often, so an acknowledgement silences the command within a tick."""
TERMINATE_S = 0.5
"""A command has this long to switch its buzzer off before it is killed."""
LAST_CALL_S = 3.0
"""A failing daemon sounds its last alarm for this long, which is enough to be heard.

It is short because the daemon restarts only afterwards.
"""
OWN_ALARM: MishapCode = "alarm-command-failed"

Alarm = Mapping[str, str]


class Buzzer:
    """Runs the alarm command, with no shell and one at a time, until the crew acknowledges."""

    def __init__(self, command: Sequence[str]) -> None:
        self.trouble: str | None = None
        self._command = command
        self._alarm: Alarm | None = None
        self._untold: deque[Alarm] = deque()
        self._sounding = threading.Event()
        self._process: subprocess.Popen[bytes] | None = None
        self._starting = threading.Lock()
        self._news: SimpleQueue[Mishap] = SimpleQueue()
        self._reported = False
        """Whether the command's failure has been raised since the crew last acknowledged."""
        if command:
            if not shutil.which(command[0]):
                # Better to learn it at the dock than from the first alarm at sea.
                self._fail(f"Cannot run the alarm command: {command[0]} is not a program.")
            start_supervised("alarm command", self._run)

    def sound(self, alarm: Alarm | None, new: Iterable[Alarm] = ()) -> None:
        """Sounds each `new` alarm once, and then repeats `alarm`. None silences the command."""
        if alarm and self._command:
            waiting = {each["code"] for each in self._untold.copy()}
            self._untold.extend([each for each in new if each["code"] not in waiting])
            self._alarm = alarm
            self._sounding.set()
        elif self._alarm:
            self._alarm, self._reported = None, False
            self._sounding.clear()
            self._untold.clear()

    def news(self) -> list[Mishap]:
        return [self._news.get() for _ in range(self._news.qsize())]

    def sound_last(self, alarm: Alarm) -> None:
        """Runs the command once and waits for it, for a daemon that is about to end."""
        self.close()
        if self._command and (process := self._start(alarm)):
            with suppress(subprocess.TimeoutExpired):
                self._judge(process.wait(LAST_CALL_S), alarm)
            _end(process)

    def close(self) -> None:
        with self._starting:
            self.sound(None)
        if self._process:
            _end(self._process)

    def _run(self) -> None:
        while self._sounding.wait():
            with self._starting:
                if not (alarm := self._next()):
                    continue
                process = self._process = self._start(alarm)
            try:
                self._wait(process, alarm)
            finally:
                if process:
                    _end(process)

    def _next(self) -> Alarm | None:
        try:
            return self._untold.popleft()
        except IndexError:
            return self._alarm

    def _wait(self, process: subprocess.Popen[bytes] | None, alarm: Alarm) -> None:
        """Returns when the command is to be silenced, or to be run again."""
        again = time.monotonic() + REPEAT_S
        while wanted := self._alarm:
            if process and (status := process.poll()) is not None:
                self._judge(status, alarm)
                process = None
            due = time.monotonic() >= again
            if not process and (due or self._untold):
                return
            if process and due:
                self.trouble = None
                if self._untold or wanted["code"] != alarm["code"]:
                    return
            time.sleep(POLL_S)

    def _start(self, alarm: Alarm) -> subprocess.Popen[bytes] | None:
        # An alarm may quote a damaged file, and the environment cannot hold every character.
        text = "".join(each if each.isprintable() else " " for each in alarm["text"])
        told = {"AUTOPILOT_ALARM": alarm["code"], "AUTOPILOT_ALARM_TEXT": text}
        try:
            return subprocess.Popen(self._command, stdin=subprocess.DEVNULL, env=os.environ | told)
        except (OSError, ValueError) as error:
            self._fail(f"Cannot run the alarm command: {error}.", alarm)
            return None

    def _judge(self, status: int, alarm: Alarm) -> None:
        if status:
            how = f"ended with status {status}" if status > 0 else f"died of signal {-status}"
            self._fail(f"The alarm command, {self._command[0]}, {how}.", alarm)
        else:
            self.trouble = None

    def _fail(self, trouble: str, alarm: Alarm | None = None) -> None:
        self.trouble = trouble
        # Failing to tell of its own failure is no news, or that could never be acknowledged.
        if not (self._reported or (alarm and alarm["code"] == OWN_ALARM)):
            self._reported = True
            self._news.put(Mishap(OWN_ALARM, trouble))


def _end(process: subprocess.Popen[bytes]) -> None:
    for stop in (process.terminate, process.kill):
        stop()
        with suppress(subprocess.TimeoutExpired):
            process.wait(TERMINATE_S)
