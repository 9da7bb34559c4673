"""Puts the simulator's IMU, keypad and joystick where a pilot looks for Linux's own."""

import os
import struct
import time
from contextlib import suppress
from pathlib import Path

from hil.imu import DEVICE, ImuChip

EV_SYN = 0
EV_KEY = 1
EV_ABS = 3
AXIS_MOST = 32767
WIDTH = 8
"""Each raw value is padded to this width, so that one write replaces all of it."""
_EVENT = struct.Struct("llHHi")
"""This is Linux's `struct input_event`: seconds, microseconds, type, code and value."""


class ImuFolder:
    """Keeps a folder like /sys/bus/iio/devices up to date with a chip."""

    def __init__(self, chip: ImuChip, folder: Path) -> None:
        (folder / DEVICE).mkdir(parents=True, exist_ok=True)
        for name, text in chip.files.items():
            (folder / name).write_text(text)
        raw = (name for name in chip.files if name.endswith("_raw"))
        self._chip, self._raw = chip, {name: os.open(folder / name, os.O_WRONLY) for name in raw}

    def refresh(self) -> None:
        """A plain file cannot fail to be read, so a chip that does not answer leaves them blank."""
        for name, descriptor in self._raw.items():
            text = self._chip.files[name] if self._chip.answers else "\n"
            os.pwrite(descriptor, text.rjust(WIDTH).encode(), 0)

    def close(self) -> None:
        for descriptor in self._raw.values():
            os.close(descriptor)


class Keypad:
    """A named pipe that gives the events of an input device. Keys go by Linux's numbers."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with suppress(FileExistsError):
            os.mkfifo(path)
        self._pipe = os.open(path, os.O_RDWR | os.O_NONBLOCK)

    def press(self, code: int) -> None:
        self._report(code, 1)

    def repeat(self, code: int) -> None:
        """The kernel sends this many times a second while a key is held."""
        self._report(code, 2)

    def release(self, code: int) -> None:
        self._report(code, 0)

    def tap(self, code: int) -> None:
        self.press(code)
        self.release(code)

    def move(self, axis: int, share: float) -> None:
        """Moves a joystick's axis to a share of its travel, from -1 to 1."""
        self._report(axis, round(share * AXIS_MOST), EV_ABS)

    def close(self) -> None:
        os.close(self._pipe)

    def _report(self, code: int, value: int, kind: int = EV_KEY) -> None:
        now = divmod(time.time_ns() // 1000, 1_000_000)
        events = _EVENT.pack(*now, kind, code, value) + _EVENT.pack(*now, EV_SYN, 0, 0)
        with suppress(BlockingIOError):
            os.write(self._pipe, events)
