"""The daemon: read, tick, write, publish, ten times a second."""

import gc
import math
import signal
import sys
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from autopilot.config.boat import Boat
from autopilot.daemon.buzzer import Buzzer
from autopilot.daemon.clock import TickClock
from autopilot.daemon.failures import Failures
from autopilot.daemon.fittings import Fittings
from autopilot.daemon.journal import Journal
from autopilot.daemon.lock import locked
from autopilot.daemon.new_alarms import NewAlarms
from autopilot.daemon.notify import Notifier
from autopilot.daemon.recorder import Recorder
from autopilot.daemon.restart import Restart, in_standby
from autopilot.daemon.saved import CalibrationFile, ChoicesFile, MemoryFile, SavedFile
from autopilot.daemon.wiring import Wiring
from autopilot.jobs.legs import LegJobs
from autopilot.jobs.passages import PassageJobs
from autopilot.jobs.policies import PolicyJobs
from autopilot.messages import Inbox, Mishap, MishapCode, Mode, Order
from autopilot.pilot import Pilot
from autopilot.threads import report_failure
from autopilot.web.exchange import Exchange
from autopilot.web.server import Server
from policies.files.errors import InputError
from policies.files.settings import Model

SETTLE_S = 2.5
"""The routes open once an order to engage could be obeyed, or after this long."""
FEED_WATCHDOG_S = 0.5
SAVE_EVERY_S = 30.0
SWITCH_THREADS_S = 0.001
"""The longest that another thread can keep the tick waiting for the interpreter."""
WEB_HUNG_S = 10.0
"""A web thread that has done nothing through this much ticking cannot be taking orders."""
_REPEATED = ("jog", "obstacle", "manual", "heartbeat")
"""These may come many times a second, and change nothing that is saved with the calibration."""
LAST_ALARM = {"code": "stalled", "text": "Take the helm. The pilot has failed and let go."}


class Daemon:
    def __init__(self, boat: Boat, boat_file: Path, speed: float) -> None:
        self._boat, self._boat_file, self._speed = boat, boat_file, speed
        self._exchange, self._notifier, self._journal = Exchange(), Notifier(), Journal()
        self._mishaps: list[Mishap] = []
        self._stopping, self._save_at = False, SAVE_EVERY_S
        self._new_alarms, self._unsaved = NewAlarms(), False
        self._orders: list[Order] = []
        """Those of the tick that is under way."""
        self._web_beats, self._web_idle_s = 0, 0.0
        self._route: str | None = None
        """It is the digest of the last tick's route, which a failsafe changes with no order."""

    def run(self) -> None:
        """Until SIGTERM or SIGINT. However it ends, the drive is released first."""
        settings = self._boat.settings
        for name in ("SIGTERM", "SIGINT", "SIGHUP"):
            signal.signal(getattr(signal, name, signal.SIGTERM), self._stop)
        with ExitStack() as stack:
            stack.callback(self._journal.close)
            self._failures = stack.enter_context(closing(Failures(self._journal.say)))
            stack.enter_context(locked(settings.state_dir, self._journal.say))
            self._open_routes()
            self._buzzer = stack.enter_context(closing(Buzzer(settings.alarms.command)))
            try:
                self._start_parts(stack)
                with closing(Wiring(settings)) as self._wiring:
                    self._loop()
            except BaseException:
                self._sound_failure()
                raise
            self._notifier.send("STOPPING=1")

    def _start_parts(self, stack: ExitStack) -> None:
        settings = self._boat.settings
        self._memory = stack.enter_context(closing(MemoryFile(settings.state_dir)))
        self._learnt = stack.enter_context(closing(CalibrationFile(settings.state_dir)))
        self._chosen = stack.enter_context(closing(ChoicesFile(settings.state_dir)))
        fittings = Fittings(settings, self._boat_file, self._speed)
        self._fittings = stack.enter_context(closing(fittings))
        saved = self._recall(self._memory, "memory-damaged")
        self._restart = Restart(self._memory, saved, settings.resume)
        self._pilot = Pilot(
            self._boat,
            self._restart.memory,
            self._recall(self._learnt, "calibration-damaged"),
            self._recall(self._chosen, "choices-damaged"),
        )
        stack.callback(self._save, math.inf)
        self._recorder = stack.enter_context(closing(Recorder(self._pilot, self._speed)))
        # What exists now lives for ever, and collecting it would take several ticks' time.
        gc.freeze()
        sys.setswitchinterval(SWITCH_THREADS_S)
        self._policy_jobs = stack.enter_context(closing(PolicyJobs(self._boat, self._boat_file)))
        legs = LegJobs(self._boat_file, needed=self._boat.charts is not None)
        self._legs = stack.enter_context(closing(legs))
        self._passages = stack.enter_context(closing(PassageJobs(self._boat_file)))

    def _sound_failure(self) -> None:
        """The drive has been released, and no page will say so."""
        # This also stops the watchdog, which would cut the alarm short.
        self._notifier.send("STOPPING=1")
        self._journal.say(f"ALARM {LAST_ALARM['code']}: {LAST_ALARM['text']}")
        try:
            if any(order.command == "standby" for order in self._orders):
                self._memory.keep(math.inf, in_standby(self._pilot.memory()))
        finally:
            self._buzzer.sound_last(LAST_ALARM)
        if trouble := self._buzzer.trouble:
            self._journal.say(trouble)

    def _loop(self) -> None:
        clock, serving, fed_at = TickClock(self._speed), False, 0.0
        while not self._stopping:
            t, stalled = clock.wait()
            with self._exchange.right_of_way:
                self._tick(t, stalled)
            elapsed = t / self._speed
            if not serving and (elapsed > SETTLE_S or self._settled(self._exchange.state)):
                serving = True
                self._server.start()
                self._notifier.send("READY=1")
            if elapsed - fed_at > FEED_WATCHDOG_S:
                fed_at = elapsed
                self._notifier.send("WATCHDOG=1")
                if serving:
                    self._watch_web()

    def _watch_web(self) -> None:
        """Counts its own calls and not the clock, so that a laptop's sleep is no hang."""
        beats, before = self._server.beats, self._web_idle_s
        self._web_idle_s = before + FEED_WATCHDOG_S if beats == self._web_beats else 0.0
        self._web_beats = beats
        if before < WEB_HUNG_S <= self._web_idle_s:
            report_failure("web", "It has stopped answering. Use the switch at the helm.")

    def _tick(self, t: float, stalled: bool) -> None:
        from_inputs, from_drive = self._wiring.read()
        from_sheet = self._wiring.read_sheet()
        from_inputs += self._fittings.read()
        if stalled:
            # Whatever waited in the ports is stale.
            from_inputs, from_drive, from_sheet = [b""] * len(from_inputs), b"", b""
            if self._pilot.memory().mode != Mode.STANDBY:
                self._mishaps.append(Mishap("stalled"))
        waiting = self._exchange.collect()
        self._orders = orders = [order for order, _ in waiting] + self._fittings.orders(t, stalled)
        parts = (
            self._policy_jobs,
            self._legs,
            self._passages,
            self._failures,
            self._buzzer,
            self._restart,
            self._fittings,
        )
        news = (*(each for part in parts for each in part.news()), *self._mishaps)
        self._mishaps = []
        inbox = Inbox(t, from_inputs, from_drive, orders, news, stalled, from_sheet)
        outbox = self._pilot.tick(inbox)
        self._wiring.write(outbox)

        answers = zip(orders, outbox.refusals, strict=True)
        obeyed = [order for order, refusal in answers if refusal is None]
        for reason in filter(None, outbox.refusals[len(waiting) :]):
            self._fittings.note_refusal(t, reason)
        memory, route = self._pilot.memory(), self._route
        self._route = memory.route
        self._restart.keep(t, memory, {order.command for order in obeyed})
        self._publish(t, obeyed)
        for (_, answer), refusal in zip(waiting, outbox.refusals, strict=False):
            answer.set_result(refusal)
        self._policy_jobs.ask_for(outbox.wants)
        self._legs.ask_for(outbox.wants_leg)
        self._passages.ask_for(outbox.wants_passage)
        self._recorder.record(inbox, outbox.rudder)
        chosen = any(order.command not in _REPEATED for order in orders)
        if t >= self._save_at or chosen or route not in (None, memory.route):
            self._save(t)
        self._watch_saves()

    def _watch_saves(self) -> None:
        """Raises one alarm each time that the disk stops taking the state."""
        trouble = self._memory.trouble or self._learnt.trouble or self._chosen.trouble
        if trouble and not self._unsaved:
            self._mishaps.append(Mishap("state-unsaved", trouble))
        self._unsaved = bool(trouble)

    def _save(self, t: float) -> None:
        self._save_at = t + SAVE_EVERY_S
        self._learnt.keep(t, self._pilot.calibration())
        self._chosen.keep(t, self._pilot.choices())

    def _publish(self, t: float, obeyed: Sequence[Order]) -> None:
        state = self._pilot.state()
        acknowledged = any(order.command == "acknowledge" for order in obeyed)
        self._fittings.follow(t, state, obeyed)
        parts = self._recorder, self._memory, self._learnt, self._chosen, self._buzzer
        troubles = [part.trouble for part in parts]
        state["notices"] += [*self._wiring.troubles, *filter(None, troubles)]
        self._exchange.publish(state, self._pilot.scene())
        self._buzzer.sound(*self._new_alarms.update(state, acknowledged))
        self._journal.follow(state)

    def _settled(self, state: Mapping[str, Any]) -> bool:
        known = all(state[key] is not None for key in ("twd_deg", "lat"))
        drive_ready = state["drive"]["ready"] or not self._boat.settings.drive
        return known and drive_ready and self._policy_jobs.looked

    def _open_routes(self) -> None:
        settings = self._boat.settings
        self._server = Server(settings.web, self._exchange, self._boat_file, settings.state_dir)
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
