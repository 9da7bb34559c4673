"""The `joystick` section of the boat file. Each control has Linux's name, like ABS_X or BTN_TL."""

from typing import Literal

from policies.files.settings import FilePath, Settings


class Joystick(Settings):
    device: FilePath
    switch: str
    """The sticks have the boat while this button is held, or this axis is in its top third."""
    rudder: str = "ABS_X"
    sheet: str | None = None
    """With none, the pilot goes on trimming."""
    reverse: tuple[Literal["switch", "rudder", "sheet"], ...] = ()
