"""Connects the core's bytes to the lines that the boat file names."""

import time
from pathlib import Path

from autopilot.config.boat import BoatFile
from autopilot.config.drives import PwmSettings
from autopilot.config.links import SIGNAL_K_PORTS, Input, network_address
from autopilot.config.sheet import PwmSheet
from autopilot.daemon.gateways import GatewayLine
from autopilot.daemon.network import LINES
from autopilot.daemon.ports import Line, SerialLine, explain, is_hardware, open_serial
from autopilot.daemon.pwm import PwmLine
from autopilot.daemon.pwm_keeper import Channel
from autopilot.drives import release_bytes
from autopilot.messages import Outbox
from policies.files.errors import InputError

DRAIN_S = 0.05
"""This is long enough for the release command to leave the slowest port."""


def open_line(port: str, baud: int, reads: bool = True) -> Line:
    if address := network_address(port):
        return LINES[address.scheme](port, address, reads)
    return SerialLine(port, baud)


def open_input(given: Input, state_dir: Path) -> Line:
    address = network_address(given.port)
    if address and address.scheme in SIGNAL_K_PORTS:
        from autopilot.daemon.signalk_line import SignalKLine

        return SignalKLine(given.port, address, state_dir)
    line = open_line(given.port, given.baud)
    return GatewayLine(line, given.gateway) if given.gateway else line


class Wiring:
    """Opens the inputs, the outputs and the drive, and reads and writes them all in each tick."""

    def __init__(self, settings: BoatFile) -> None:
        self._settings, drive = settings, settings.drive
        by_port = {each.port: open_input(each, settings.state_dir) for each in settings.inputs}
        self._inputs = list(by_port.values())
        self._outputs = [open_line(each.port, each.baud, reads=False) for each in settings.outputs]
        self._drive: Line | None = None
        if isinstance(drive, PwmSettings):
            self._drive = PwmLine(drive)
        elif drive:
            # Another pilot may listen on the same line that the instruments talk on.
            shared = None if drive.port.startswith("udp:") else by_port.get(drive.port)
            self._drive = shared or open_line(drive.port, drive.baud, reads=False)
        self._own_drive = None if self._drive in self._inputs else self._drive
        self._sheet: Line | None = None
        if isinstance(sheet := settings.sheet, PwmSheet):
            self._sheet = PwmLine(sheet)
        elif sheet and sheet.port and not settings.sheet_shares_line:
            self._sheet = SerialLine(sheet.port, sheet.baud)
        self._lines = [*self._inputs, *self._outputs, *filter(None, [self._own_drive, self._sheet])]

    @property
    def troubles(self) -> list[str]:
        return [trouble for line in self._lines if (trouble := line.trouble)]

    def read(self) -> tuple[list[bytes], bytes]:
        for line in self._outputs:
            line.read()  # That is how a line notices a new listener, or a lost one.
        from_drive = self._own_drive.read() if self._own_drive else b""
        return [line.read() for line in self._inputs], from_drive

    def read_sheet(self) -> bytes:
        return self._sheet.read() if self._sheet else b""

    def write(self, outbox: Outbox) -> None:
        if self._drive:
            self._drive.write(outbox.to_drive)
        if self._sheet:
            self._sheet.write(outbox.to_sheet)
        sentences = *outbox.to_inputs, *outbox.to_outputs
        for line, data in zip(self._inputs + self._outputs, sentences, strict=True):
            line.write(data)

    def close(self) -> None:
        """Releases the drive, and then closes every line.

        A winch is told nothing. Its keeper or its Maestro pays it out once the line is silent.
        """
        if self._drive:
            self._drive.write(release_bytes(self._settings.drive))
            time.sleep(DRAIN_S)
        for line in self._lines:
            line.close()


def hardware(settings: BoatFile) -> list[str]:
    """Lists the boat file's devices that are real, and not pseudo-terminals or loopback."""
    drive, names = settings.drive, [each.port for each in settings.inputs + settings.outputs]
    if drive:
        names.append(str(drive.chip) if isinstance(drive, PwmSettings) else drive.port)
    if isinstance(sheet := settings.sheet, PwmSheet):
        names.append(str(sheet.chip))
    elif sheet and sheet.port:
        names.append(sheet.port)
    return list(filter(is_hardware, names))


def release_drive(settings: BoatFile) -> bool:
    """Releases the drive after a daemon that did not. Says whether there was a drive to tell."""
    drive = settings.drive
    if isinstance(drive, PwmSettings):
        try:
            Channel(drive.chip, drive.channel).park(round(drive.centre_us * 1000))
        except OSError as error:
            raise InputError.from_os(drive.chip, "stop the pulses", error) from None
    elif drive and not network_address(drive.port):
        try:
            with open_serial(drive.port, drive.baud) as port:
                port.write(release_bytes(drive))
                time.sleep(DRAIN_S)
        except (OSError, ValueError) as error:
            raise InputError(drive.port, f"cannot release the drive: {explain(error)}.") from None
    elif not isinstance(settings.sheet, PwmSheet):
        return False
    if isinstance(sheet := settings.sheet, PwmSheet):
        try:
            Channel(sheet.chip, sheet.channel).park(round(sheet.safe_us * 1000), sheet.travel_s)
        except OSError as error:
            raise InputError.from_os(sheet.chip, "ease the sheet", error) from None
    return True
