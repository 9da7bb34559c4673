"""The `buttons` section of the boat file."""

from typing import Literal

from policies.files.settings import FilePath, Settings

Action = Literal[
    "standby", "heading", "wind", "apparent", "route", "station",
    "port-1", "port-10", "starboard-1", "starboard-10",
    "confirm", "cancel", "acknowledge",
    "tack", "gybe", "next-mark", "motoring", "man-overboard",
    "nothing",
]  # fmt: skip


class Buttons(Settings):
    device: FilePath
    keys: dict[str, Action] = {}  # noqa: RUF012 (pydantic copies it)
    """These add to the default map or overrule it. Each key has Linux's name, like KEY_F1."""
