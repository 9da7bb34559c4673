"""The buttons, the joystick and the compass that are wired to the pilot's own computer."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from autopilot.config.boat import BoatFile
from autopilot.daemon.saved import ImuFile
from autopilot.messages import Mishap, Order
from policies.files.errors import InputError

REFUSAL_SHOWS_S = 10.0


@contextmanager
def needing(extra: str, boat_file: Path) -> Iterator[None]:
    """Explains a failure to import what one of the package's extras installs."""
    try:
        yield
    except ImportError:
        remedy = f"In the checkout, run: pip install '.[{extra}]'"
        raise InputError(
            boat_file, f"`{extra}` needs a library that is missing. {remedy}"
        ) from None


class Fittings:
    """Gives the tick their orders, sentences and news, and adds their part to the state."""

    def __init__(self, settings: BoatFile, boat_file: Path, speed: float) -> None:
        self._buttons, self._imu, self._news = [], None, list[Mishap]()
        self._imu_file = ImuFile(settings.state_dir) if settings.imu else None
        self._state: dict[str, Any] | None = None
        self._refusal, self._refused_at = "", -math.inf
        if settings.buttons:
            with needing("buttons", boat_file):
                from autopilot.daemon.buttons import ButtonLine
            self._buttons = [ButtonLine(each, boat_file) for each in settings.buttons]
        self._joysticks = []
        if settings.joystick:
            with needing("buttons", boat_file):
                from autopilot.daemon.joystick import JoystickLine
            self._joysticks = [JoystickLine(settings.joystick, boat_file)]
        if settings.imu and self._imu_file:
            with needing("imu", boat_file):
                from autopilot.daemon.imu_reader import ImuReader
            try:
                calibration = self._imu_file.load()
            except InputError as error:
                calibration, self._news = None, [Mishap("calibration-damaged", str(error))]
            self._imu = ImuReader(settings.imu, calibration, speed)

    def orders(self, t: float, stalled: bool) -> list[Order]:
        if not (state := self._state):
            return []
        pressed = [order for line in self._buttons for order in line.orders(t, state, stalled)]
        return pressed + [order for line in self._joysticks for order in line.orders(t, stalled)]

    def read(self) -> list[bytes]:
        """Gives the compass's sentences, as one more input if there is a compass."""
        return [self._imu.read()] if self._imu else []

    def news(self) -> list[Mishap]:
        news, self._news = self._news, []
        return news + self._imu.news() if self._imu else news

    def note_refusal(self, t: float, reason: str) -> None:
        """A button has no display of its own, so the reason goes to every page."""
        self._refusal, self._refused_at = f"A button's order was refused. {reason}", t

    def follow(self, t: float, state: dict[str, Any], obeyed: Sequence[Order]) -> None:
        self._state, imu = state, self._imu
        if any(order.command == "standby" for order in obeyed):
            for line in self._joysticks:
                line.bar()
        notices = [line.trouble for line in (*self._buttons, *self._joysticks)]
        notices.append(self._refusal if t - self._refused_at < REFUSAL_SHOWS_S else None)
        if imu and self._imu_file:
            imu.tell(state, obeyed)
            state["imu"] = shown = imu.described
            if shown["levelled"] or shown["swung"]:
                self._imu_file.keep(t, imu.calibration)
            waiting = shown["doing"] or not shown["ready"]
            notices += [
                imu.trouble or (f"Compass: {shown['text']}" if waiting else None),
                self._imu_file.trouble,
            ]
        state["notices"] += filter(None, notices)

    def close(self) -> None:
        for part in filter(None, (*self._buttons, *self._joysticks, self._imu, self._imu_file)):
            part.close()
