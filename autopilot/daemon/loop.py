"""The daemon: read, tick, write, publish, ten times a second."""

import gc
import math
import signal
import sys
from collections.abc import Mapping
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from autopilot.config.boat import Boat
from autopilot.daemon.buzzer import Buzzer
from autopilot.daemon.clock import TickClock
from autopilot.daemon.hydrographer import Hydrographer
from autopilot.daemon.journal import Journal
from autopilot.daemon.librarian import Librarian
from autopilot.daemon.notify import Notifier
from autopilot.daemon.recorder import Recorder
from autopilot.daemon.saved import CalibrationFile, ChoicesFile, MemoryFile, SavedFile
from autopilot.daemon.wiring import Wiring
from autopilot.messages import Inbox, Mishap, MishapCode, Mode
from autopilot.pilot import Pilot
from autopilot.web.desk import Desk
from autopilot.web.server import Server
from policies.files.errors import InputError
from policies.files.settings import Model

SETTLE_S = 2.5
"""The routes open once an order to engage could be obeyed, or after this long."""
FEED_WATCHDOG_S = 0.5
SAVE_EVERY_S = 30.0
SWITCH_THREADS_S = 0.001
"""The longest that another thread can keep the tick waiting for the interpreter."""


class Daemon:
    def __init__(self, boat: Boat, boat_file: Path, speed: float) -> None:
        self._boat, self._boat_file, self._speed = boat, boat_file, speed
        self._desk, self._notifier, self._journal = Desk(), Notifier(), Journal()
        self._mishaps: list[Mishap] = []
        self._stopping, self._save_at = False, SAVE_EVERY_S

    def run(self) -> None:
        """Until SIGTERM or SIGINT. However it ends, the drive is released first."""
        settings = self._boat.settings
        for name in ("SIGTERM", "SIGINT", "SIGHUP"):
            signal.signal(getattr(signal, name, signal.SIGTERM), self._stop)
        with ExitStack() as stack:
            stack.callback(self._journal.close)
            self._open_routes()
            self._memory = stack.enter_context(closing(MemoryFile(settings.state_dir)))
            self._learnt = stack.enter_context(closing(CalibrationFile(settings.state_dir)))
            self._chosen = stack.enter_context(closing(ChoicesFile(settings.state_dir)))
            self._pilot = Pilot(
                self._boat,
                self._recall(self._memory, "memory-damaged"),
                self._recall(self._learnt, "calibration-damaged"),
                self._recall(self._chosen, "choices-damaged"),
            )
            stack.callback(self._save, math.inf)
            self._recorder = stack.enter_context(closing(Recorder(self._pilot, self._speed)))
            self._buzzer = stack.enter_context(closing(Buzzer(settings.alarms.command)))
            # What exists now lives for ever, and collecting it would take several ticks' time.
            gc.freeze()
            sys.setswitchinterval(SWITCH_THREADS_S)
            self._librarian = stack.enter_context(closing(Librarian(self._boat, self._boat_file)))
            legs = Hydrographer(self._boat_file, needed=self._boat.charts is not None)
            self._legs = stack.enter_context(closing(legs))
            self._wiring = stack.enter_context(closing(Wiring(settings)))
            self._loop()
            self._notifier.send("STOPPING=1")

    def _loop(self) -> None:
        clock, serving, fed_at = TickClock(self._speed), False, 0.0
        while not self._stopping:
            t, stalled = clock.wait()
            with self._desk.right_of_way:
                self._tick(t, stalled)
            elapsed = t / self._speed
            if not serving and (elapsed > SETTLE_S or self._settled(self._desk.state)):
                serving = True
                self._server.start()
                self._notifier.send("READY=1")
            if elapsed - fed_at > FEED_WATCHDOG_S:
                fed_at = elapsed
                self._notifier.send("WATCHDOG=1")

    def _tick(self, t: float, stalled: bool) -> None:
        from_inputs, from_drive = self._wiring.read()
        if stalled:
            # Whatever waited in the ports is stale.
            from_inputs, from_drive = [b""] * len(from_inputs), b""
            if self._pilot.memory().mode is not Mode.STANDBY:
                self._mishaps.append(Mishap("stalled"))
        waiting = self._desk.collect()
        news = (*self._librarian.news(), *self._legs.news(), *self._mishaps)
        self._mishaps = []
        inbox = Inbox(t, from_inputs, from_drive, [order for order, _ in waiting], news, stalled)
        outbox = self._pilot.tick(inbox)
        self._wiring.write(outbox)

        self._publish()
        for (_, answer), refusal in zip(waiting, outbox.refusals, strict=True):
            answer.set_result(refusal)
        self._librarian.ask_for(outbox.wants)
        self._legs.ask_for(outbox.wants_leg)
        self._recorder.record(inbox, outbox.rudder)
        self._memory.keep(t, self._pilot.memory())
        if t >= self._save_at or inbox.orders:
            self._save(t)

    def _save(self, t: float) -> None:
        self._save_at = t + SAVE_EVERY_S
        self._learnt.keep(t, self._pilot.calibration())
        self._chosen.keep(t, self._pilot.choices())

    def _publish(self) -> None:
        state = self._pilot.state()
        parts = self._recorder, self._memory, self._learnt, self._chosen, self._buzzer
        troubles = [part.trouble for part in parts]
        state["notices"] += [*self._wiring.troubles, *filter(None, troubles)]
        self._desk.publish(state, self._pilot.scene())
        self._buzzer.sound(state["alarms"][0] if state["alarm_sounding"] else None)
        self._journal.follow(state)

    def _settled(self, state: Mapping[str, Any]) -> bool:
        known = all(state[key] is not None for key in ("twd_deg", "lat"))
        drive_ready = state["drive"]["ready"] or not self._boat.settings.drive
        return known and drive_ready and self._librarian.looked

    def _open_routes(self) -> None:
        settings = self._boat.settings
        self._server = Server(settings.web, self._desk, self._boat_file, settings.state_dir)
        for line in self._server.welcome(private=sys.stderr.isatty()):
            self._journal.say(line)

    def _recall(self, file: SavedFile[Model], damaged: MishapCode) -> Model | None:
        try:
            return file.load()
        except InputError as error:
            self._mishaps.append(Mishap(damaged, str(error)))
            return None

    def _stop(self, *_: object) -> None:
        self._stopping = True
