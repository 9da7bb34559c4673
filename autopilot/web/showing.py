"""Plays a replay on the helm page, and takes the viewer's word on where and how fast."""

import threading
import time

from aiohttp import web
from pydantic import Field, StrictBool, ValidationError

from autopilot.readout.units import State
from autopilot.web.answers import Refusal, in_words, json_body
from autopilot.web.exchange import Exchange
from autopilot.web.replay_store import ReplayStore
from policies.files.settings import Settings

EVERY_S = 0.1
"""A state is shown this often, in real time."""
LARGEST_BODY = 1000
ENDED = "The log has ended."


class Control(Settings):
    """The body of `POST /api/replay`. What it leaves out stays as it is."""

    paused: StrictBool | None = None
    speed: float | None = Field(default=None, ge=0.1, le=1000, strict=True)
    at_s: float | None = Field(default=None, ge=0, le=1e9, strict=True)


class Showing:
    """Publishes the states of a store that may still be filling, at `speed` times real time."""

    def __init__(self, exchange: Exchange, store: ReplayStore, speed: float, skip: float) -> None:
        """It starts `skip` seconds in, as soon as that much has been read."""
        self._exchange, self._store, self._lock = exchange, store, threading.Lock()
        self._speed, self._at, self._paused, self._jumps = speed, skip, False, 0

    def routes(self) -> list[web.RouteDef]:
        return [web.get("/api/replay", self._describe), web.post("/api/replay", self._control)]

    def play(self) -> None:
        """It never returns. The store must hold at least one state."""
        before = time.monotonic()
        while True:
            time.sleep(EVERY_S)
            now = time.monotonic()
            self.advance(now - before)
            before = now

    def advance(self, elapsed: float) -> None:
        with self._lock:
            last = len(self._store) - 1
            if not self._paused and self._at < last:
                self._at = min(self._at + elapsed * self._speed, last)
            self._publish()

    def obey(self, control: Control) -> None:
        with self._lock:
            self._speed = control.speed or self._speed
            self._paused = self._paused if control.paused is None else control.paused
            if control.at_s is not None:
                self._at, self._jumps = min(control.at_s, len(self._store) - 1), self._jumps + 1
            self._publish()

    def _publish(self) -> None:
        store, exchange = self._store, self._exchange
        complete, last = store.complete, len(store) - 1
        state, scene = store.at(second := min(int(self._at), last))
        if complete and second == last:
            state["notices"] = [ENDED]
        state["playback"] = {
            "at_s": second,
            "length_s": last,
            "loaded": complete,
            "paused": self._paused,
            "speed": self._speed,
            "jumps": self._jumps,
            "manoeuvres": len(store.manoeuvres),
        }
        exchange.history.replace(store.history_to(second))
        exchange.state, exchange.scene, exchange.jumps = state, scene, self._jumps

    def _answer(self) -> State:
        return {**self._exchange.state["playback"], "manoeuvres": self._store.manoeuvres.copy()}

    async def _describe(self, _: web.Request) -> web.Response:
        return web.json_response(self._answer())

    async def _control(self, request: web.Request) -> web.Response:
        try:
            self.obey(Control.model_validate_json(await json_body(request, LARGEST_BODY)))
        except ValidationError as error:
            raise Refusal(400, in_words(error)) from None
        return web.json_response(self._answer())
