"""Turns a trim into the pulses of a sheet winch or a wing."""

from dataclasses import replace

from autopilot.config.boat import BoatFile
from autopilot.config.sheet import MaestroSheet, PwmSheet
from autopilot.drives.servo import Answers, maestro_command, maestro_target, pwm_line
from autopilot.frame.codes import Code
from autopilot.frame.drive import DriveReport
from autopilot.frame.trim import Trim
from policies.units import DEGREE


class Winch:
    """On the rudder's Maestro it adds to the rudder's bytes. Otherwise it has its own line."""

    def __init__(self, sheet: MaestroSheet | PwmSheet, shares_line: bool) -> None:
        self._sheet, self._shares_line, self._answers = sheet, shares_line, Answers()

    @classmethod
    def fit(cls, settings: BoatFile) -> "Winch | None":
        return cls(settings.sheet, settings.sheet_shares_line) if settings.sheet else None

    def hear(self, t: float, data: bytes, rudder: DriveReport) -> DriveReport:
        """Gives the rudder's report, with any symptom of the winch's own line added."""
        if self._shares_line or self._answers.hear(t, data) or not self._answers.overdue:
            return rudder
        return replace(rudder, symptoms={**rudder.symptoms, Code.SHEET_SILENT: ""})

    def command(self, trim: Trim | None) -> tuple[bytes, bytes]:
        """Gives the bytes for the rudder's line, and those for the winch's own."""
        sheet = self._sheet
        if trim is None:
            return self.pulse(None)
        share = (trim.angle / DEGREE - sheet.in_deg) / (sheet.out_deg - sheet.in_deg)
        return self.pulse(sheet.in_us + share * (sheet.out_us - sheet.in_us))

    def pulse(self, microseconds: float | None) -> tuple[bytes, bytes]:
        """Does the same for a pulse width. None stops the pulses."""
        if isinstance(self._sheet, PwmSheet):
            return b"", pwm_line(microseconds)
        if self._shares_line:
            return maestro_target(self._sheet.channel, microseconds), b""
        return b"", maestro_command(self._sheet.channel, microseconds)
