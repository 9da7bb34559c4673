"""Which serial port and PWM channel reach the pins of a Raspberry Pi's header.

A wrong one opens without an error and reaches nothing, so the board itself is asked.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from autopilot.config.boat import BoatFile
from autopilot.config.drives import PwmSettings

ROOT = Path("/")
"""Where the system's files are found."""
PRIMARY_PORT = "/dev/serial0"
"""The header's serial port up to the Pi 4, whichever UART that is."""
FIRST_UART = "/dev/ttyAMA0"
"""The header's serial port on a Pi 5. Earlier boards with Bluetooth normally use it for that."""
PI_5_HEADER_PWM = "1f00098000.pwm"
"""The device behind the header's PWM on a Pi 5. Its chip number changes with the kernel."""
PI_5_PWM_PINS = (12, 13, 18, 19)
"""The GPIO of each channel of that device."""
OVERLAY_PIN = 18
"""The GPIO that `dtoverlay=pwm` uses unless it is given another."""


def header_port() -> str:
    """The serial port on GPIO14 and GPIO15 of this board, or of most boards if this is no Pi."""
    return FIRST_UART if _is_pi_5() else PRIMARY_PORT


def wiring_notes(settings: BoatFile) -> Iterator[str]:
    """Says which of the boat file's devices are probably not the pins that were meant."""
    if not _model().startswith("Raspberry Pi"):
        return
    drive, ports = settings.drive, [each.port for each in settings.inputs + settings.outputs]
    if isinstance(drive, PwmSettings):
        yield from _pwm_notes(drive) if _is_pi_5() else ()
    elif drive:
        ports.append(drive.port)
    primary = (ROOT / PRIMARY_PORT.lstrip("/")).resolve().name
    if primary == Path(FIRST_UART).name:
        return
    if _is_pi_5() and PRIMARY_PORT in ports:
        yield (
            f"On a Pi 5, {PRIMARY_PORT} is the debug connector. For the header's pins, use"
            f" {FIRST_UART}, with `dtparam=uart0=on` in config.txt."
        )
    elif not _is_pi_5() and FIRST_UART in ports:
        yield (
            f"On this Pi, {FIRST_UART} is not on the header: it is kept for Bluetooth. Use"
            f" {PRIMARY_PORT}, and turn the serial port on in raspi-config."
        )


def _pwm_notes(drive: PwmSettings) -> Iterator[str]:
    chips = sorted((ROOT / "sys/class/pwm").glob("pwmchip*"))
    header = [chip for chip in chips if (chip / "device").resolve().name == PI_5_HEADER_PWM]
    if not header:
        yield "The header's PWM is off. Add `dtoverlay=pwm` to config.txt, and restart."
    elif drive.chip.name != header[0].name:
        yield f"The header's PWM is another chip. Set `chip: /sys/class/pwm/{header[0].name}`."
    pin = dict(enumerate(PI_5_PWM_PINS)).get(drive.channel)
    if pin != OVERLAY_PIN:
        yield (
            f"On a Pi 5, PWM channel {drive.channel} is {f'GPIO{pin}' if pin else 'no pin'}. For"
            f" GPIO{OVERLAY_PIN}, set `channel: {PI_5_PWM_PINS.index(OVERLAY_PIN)}`."
        )


def _is_pi_5() -> bool:
    """Whether this is a Pi 5, or a Pi 500 or Compute Module 5, which are built the same way."""
    return bool(re.match(r"Raspberry Pi (Compute Module )?5", _model()))


def _model() -> str:
    try:
        return (ROOT / "proc/device-tree/model").read_text(errors="replace")
    except OSError:
        return ""
