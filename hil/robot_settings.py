"""The sections of a scenario that only an uncrewed boat has."""

from typing import Literal

from pydantic import Field

from policies.files.settings import Settings


class Winch(Settings):
    """The pilot has the sheet. Without this section, the crew trims perfectly."""

    type: Literal["maestro", "pwm"] = "maestro"
    own_port: bool = False
    """It has a Maestro to itself, even if the rudder has one too."""
    rig: Literal["winch", "wing"] = "winch"
    travel_s: float = Field(default=4, ge=0.2, le=60)


class RadioSpell(Settings):
    """A time in which somebody ashore has the sticks."""

    at_s: float = Field(ge=0, le=1e7)
    for_s: float = Field(default=10, ge=0, le=1e7)
    rudder: float = Field(default=0, ge=-1, le=1)
    sheet: float | None = Field(default=None, ge=0, le=1)


class Radio(Settings):
    spells: tuple[RadioSpell, ...] = ()
    heartbeat_s: float | None = Field(default=None, ge=0.1)
    """The shore says that it is there this often."""

    def spell_at(self, t: float) -> RadioSpell | None:
        return next((each for each in self.spells if 0 <= t - each.at_s < each.for_s), None)
