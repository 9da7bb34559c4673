"""The `failsafe` section of the boat file: what an uncrewed boat does when she is in trouble."""

from typing import Literal, Self

from pydantic import Field, model_validator

from autopilot.config.marks import GivenMark
from policies.files.settings import Settings

Action = Literal["carry-on", "station", "home"]


class LostContact(Settings):
    after_s: float = Field(default=60, ge=2, le=604_800)
    action: Action = "carry-on"


class LowBattery(Settings):
    volts: float = Field(gt=0, le=100)
    action: Action = "carry-on"


class Home(Settings):
    lat: float = Field(gt=-90, lt=90)
    lon: float = Field(ge=-180, le=180)

    @property
    def mark(self) -> GivenMark:
        return GivenMark(name="Home", lat=self.lat, lon=self.lon)


class FailsafeSettings(Settings):
    lost_contact: LostContact | None = None
    low_battery: LowBattery | None = None
    home: Home | None = None

    @model_validator(mode="after")
    def _knows_home(self) -> Self:
        actions = [each.action for each in (self.lost_contact, self.low_battery) if each]
        if "home" in actions and self.home is None:
            raise ValueError("the action `home` needs `home`, with its `lat` and `lon`")
        return self
