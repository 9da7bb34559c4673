"""Talks to the drive with no pilot running."""

import statistics
import threading
import time
from collections import deque
from contextlib import closing
from typing import Self

from autopilot.config.boat import BoatFile
from autopilot.config.drives import PypilotSettings
from autopilot.daemon.wiring import Wiring
from autopilot.drives import make_drive
from autopilot.drives.pypilot_wire import (
    FULL_SCALE,
    STOP,
    VALID_FEEDBACK,
    Code,
    Deframer,
    Ramp,
    frame,
)
from autopilot.drives.winch import Winch
from autopilot.frame.drive import DriveOrder, DriveReport
from autopilot.messages import TICK_S, Outbox

ANSWER_WITHIN_S = 6.0
"""The drive is given this long to become ready."""
SETTLE_S = 0.8
"""The rudder sensor is listened to for this long for each measurement."""
NUDGE_TICKS = 5
"""A nudge runs the motor for this many ticks, which is half a second."""
NUDGE = 500
"""A nudge's command is this far above `STOP`, which is half speed."""


class DocksideDrive:
    """A link to the drive, which a thread keeps up while the context is entered.

    The rudder is left free, except by `nudge`, `run` and `hold_pulse`.
    """

    def __init__(self, settings: BoatFile) -> None:
        self.report = DriveReport(None, 0.0, ready=False)
        self.trouble: str | None = None
        self._settings = settings.model_copy(update={"inputs": (), "outputs": ()})
        self._feedback: deque[int] = deque(maxlen=4)
        self._nudges, self._command, self._pulse = 0, STOP, 0.0
        self._sheet_pulse: float | None = None
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="drive", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        deadline = time.monotonic() + ANSWER_WITHIN_S
        while not (self.report.ready or self.trouble) and time.monotonic() < deadline:
            time.sleep(TICK_S)
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join()

    def feedback(self) -> float | None:
        """Reads a controller's rudder sensor, from -0.5 to 0.5. Gives None if disconnected."""
        time.sleep(SETTLE_S / 2)
        self._feedback.clear()
        time.sleep(SETTLE_S)
        readings = list(self._feedback)
        if not readings or not all(each in VALID_FEEDBACK for each in readings):
            return None
        return statistics.mean(readings) / FULL_SCALE - 0.5

    def nudge(self) -> None:
        """Runs a controller's motor for a moment, in the direction that it calls port."""
        self._run_motor(STOP + NUDGE, NUDGE_TICKS)

    def run(self, ticks: int) -> float:
        """Runs it that way at full speed, and gives how many seconds of running that is worth."""
        ramp = Ramp()
        self._run_motor(2 * STOP, ticks)
        return sum(ramp.run(1.0) for _ in range(ticks))

    def hold_pulse(self, microseconds: float) -> None:
        """Holds a servo at this pulse width."""
        self._pulse = microseconds

    def hold_sheet(self, microseconds: float) -> None:
        self._sheet_pulse = microseconds

    def _run_motor(self, command: int, ticks: int) -> None:
        self._command, self._nudges = command, ticks
        while self._nudges and self._thread.is_alive():
            time.sleep(TICK_S / 5)
        time.sleep(TICK_S)

    def _run(self) -> None:
        settings, deframer, started = self._settings.drive, Deframer(), time.monotonic()
        drive, winch = make_drive(settings), Winch.fit(self._settings)
        with closing(Wiring(self._settings)) as wiring:
            while not self._stopping.wait(TICK_S):
                t, data = time.monotonic() - started, wiring.read()[1]
                report = drive.hear(t, data)
                self.report = winch.hear(t, wiring.read_sheet(), report) if winch else report
                self.trouble = next(iter(wiring.troubles), None)
                self._feedback += (raw for code, raw in deframer.feed(data) if code == Code.RUDDER)
                if self._pulse and settings:
                    held = make_drive(settings.model_copy(update={"centre_us": self._pulse}))
                    command = held.command(t, DriveOrder(0.0, None, None))
                elif self._nudges and isinstance(settings, PypilotSettings):
                    self._nudges -= 1
                    command = _nudge(settings, self._command)
                else:
                    command = drive.command(t, None)
                shared, own = winch.pulse(self._sheet_pulse) if winch else (b"", b"")
                wiring.write(Outbox((), command + shared, None, (), None, to_sheet=own))


def _nudge(settings: PypilotSettings, command: int) -> bytes:
    """Makes the frames of a nudge. They lift the rudder's limits, which are not known yet."""
    return (
        frame(Code.RUDDER_MIN, 0)
        + frame(Code.RUDDER_MAX, FULL_SCALE)
        + frame(Code.MAX_CURRENT, round(settings.max_current_a * 100))
        + frame(Code.COMMAND, command)
    )
