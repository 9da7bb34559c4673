"""Runs the world against the wall clock, for a pilot at the far end of its cables."""

import threading
import time
from pathlib import Path
from typing import Any, Self

from hil.boat_file import IMU_FOLDER, SHEET_PORT, write_boat_file
from hil.cables import Cable, PseudoTerminal, PwmFolder, SerialCable
from hil.devices import ImuFolder
from hil.drives.servo import PwmKeeper
from hil.scenario import Scenario
from hil.world import STEP_S, World
from policies.files.errors import InputError

DRIVE_BAUDS = {"pypilot": 38400, "maestro": 9600, "nmea": 4800}
REAL_DRIVE_PORT = "/dev/serial0"
MOST_BEHIND_S = 1.0
"""A rig catches up on at most this much simulated time, so that it never floods the pilot."""


class Rig:
    """A context manager that sails the world on a thread.

    Any port that is not named is a pseudo-terminal in `folder`.
    """

    def __init__(
        self,
        scenario: Scenario,
        folder: Path,
        speed: float = 1.0,
        nmea_port: str | None = None,
        drive_port: str | None = None,
    ) -> None:
        self.world, self._folder, self._speed = World(scenario), folder, speed
        self.failure: InputError | None = None
        self.nmea: Cable | None
        self.drive: Cable | None = None
        if nmea_port:
            self.nmea = SerialCable(nmea_port, scenario.instruments.baud, "/dev/ttyUSB0")
        else:
            self.nmea = PseudoTerminal(folder / "nmea")
        kind = scenario.drive.type
        if drive_port and kind not in DRIVE_BAUDS:
            raise InputError(
                drive_port, f"a `{kind}` drive is not emulated on a port. Leave it out."
            )
        if drive_port:
            self.drive = SerialCable(drive_port, DRIVE_BAUDS[kind], "/dev/ttyUSB1")
        elif kind == "pwm":
            self.drive = PwmFolder(folder / "pwmchip")
        elif kind != "real":
            self.drive = PseudoTerminal(folder / "drive")
        self.sheet: Cable | None = None
        if self.world.winch and (device := self.world.winch.own_device):
            link = folder / SHEET_PORT
            self.sheet = (
                PwmFolder(link, 1) if isinstance(device, PwmKeeper) else PseudoTerminal(link)
            )
        self._imu = ImuFolder(self.world.imu, folder / IMU_FOLDER) if self.world.imu else None
        self.stepping = threading.Lock()
        """Hold this lock while changing a cable."""
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="world", daemon=True)

    def write_boat_file(self, **settings: Any) -> Path:
        """Writes a boat file for a pilot on this rig, with `settings` as further keys."""
        ports = [cable.far_end if cable else REAL_DRIVE_PORT for cable in (self.nmea, self.drive)]
        return write_boat_file(self.world.scenario, self._folder, *ports, **settings)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join()
        for cable in filter(None, (self.nmea, self.drive, self.sheet)):
            cable.close()
        if self._imu:
            self._imu.close()

    def _run(self) -> None:
        due = time.monotonic()
        while not self._stopping.wait(max(due - time.monotonic(), 0.0)):
            due = max(due + STEP_S / self._speed, time.monotonic() - MOST_BEHIND_S / self._speed)
            try:
                with self.stepping:
                    self._step()
            except InputError as error:
                self.failure = error
                return

    def _step(self) -> None:
        cables = self.nmea, self.drive
        self.world.to_sheet = self.sheet.read() if self.sheet else b""
        answers = self.world.step(*(cable.read() if cable else b"" for cable in cables))
        if self.sheet and self.world.from_sheet:
            self.sheet.write(self.world.from_sheet)
        if self._imu:
            self._imu.refresh()
        for cable, answer in zip(cables, answers, strict=True):
            if cable and answer:
                cable.write(answer)
