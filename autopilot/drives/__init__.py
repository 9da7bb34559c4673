"""From a rudder order to a device's bytes, and back."""

from autopilot.config import drives as config
from autopilot.drives.interface import Drive, NoDrive
from autopilot.drives.nmea_pilot import NmeaPilot
from autopilot.drives.pypilot import PypilotDrive
from autopilot.drives.servo import MaestroDrive, PwmDrive


def make_drive(settings: config.DriveSettings | None) -> Drive:
    match settings:
        case None:
            return NoDrive()
        case config.PypilotSettings():
            return PypilotDrive(settings)
        case config.MaestroSettings():
            return MaestroDrive(settings)
        case config.PwmSettings():
            return PwmDrive(settings)
        case config.NmeaSettings():
            return NmeaPilot(settings)


def release_bytes(settings: config.DriveSettings | None) -> bytes:
    """What releases a drive, whatever state it is in."""
    drive = make_drive(settings)
    return drive.command(0.0, None) + drive.command(0.0, None)
