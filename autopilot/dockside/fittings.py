"""Tries the buttons, the joystick and the compass that are wired to the pilot's own computer."""

import math
import os
from pathlib import Path

from autopilot.config.boat import BoatFile
from autopilot.config.imu import Imu
from autopilot.daemon.fittings import needing
from autopilot.imu.iio import ImuError, Sensor

_REMEDY = "Plug it in, and add this user to the input group."


def try_fittings(settings: BoatFile, boat_file: Path) -> tuple[list[str], list[str]]:
    """Gives what works, and what does not. Raises InputError."""
    found, wrong = list[str](), list[str]()
    for buttons in settings.buttons:
        with needing("buttons", boat_file):
            from autopilot.daemon.buttons import key_codes
        key_codes(buttons, boat_file)
        if os.access(buttons.device, os.R_OK):
            found.append(f"The buttons at {buttons.device} can be read.")
        else:
            wrong.append(f"Cannot read the buttons at {buttons.device}. {_REMEDY}")
    if joystick := settings.joystick:
        with needing("buttons", boat_file):
            from autopilot.daemon.joystick import controls
        controls(joystick, boat_file)
        if os.access(joystick.device, os.R_OK):
            found.append(f"The joystick at {joystick.device} can be read.")
        else:
            wrong.append(f"Cannot read the joystick at {joystick.device}. {_REMEDY}")
    if settings.imu:
        with needing("imu", boat_file):
            import imufusion  # noqa: F401
        try:
            found.append(_try_imu(settings.imu))
        except ImuError as error:
            wrong.append(f"Cannot read the compass in {settings.imu.folder}: {error}")
    return found, wrong


def _try_imu(settings: Imu) -> str:
    force, _, field = Sensor.in_folder(settings).sample()
    axis = int(abs(force).argmax())
    up = "-" * bool(force[axis] < 0) + "xyz"[axis]
    return f"The compass answers, with its {up} axis up, in a field of {math.hypot(*field):.0f} µT."
