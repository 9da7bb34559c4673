"""The `drive` section of the boat file, for each type of drive."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from autopilot.config.links import Baud, PortName
from policies.files.settings import FilePath, Settings

MaxRudder = Annotated[float, Field(ge=5, le=60)]


class PypilotSettings(Settings):
    type: Literal["pypilot"]
    port: PortName
    baud: Baud = 38400
    max_rudder_deg: MaxRudder = 30
    max_rate_deg_s: float = Field(default=15, ge=1, le=90)
    rudder_sensor: bool = True
    rate_deg_s: float | None = Field(default=None, ge=0.5, le=60)
    """The motor moves the rudder this fast. It helps only a drive with no sensor."""
    rudder_scale: float = Field(default=100, ge=-1000, le=1000)
    """Degrees to port over the sensor's whole range. It is negative if the sensor is reversed."""
    rudder_offset_deg: float = Field(default=0, ge=-180, le=180)
    reverse_motor: bool = False
    max_current_a: float = Field(default=4.5, ge=0.5, le=50)
    max_temperature_c: float = Field(default=60, ge=30, le=100)

    @model_validator(mode="after")
    def _sensor_covers_travel(self) -> Self:
        # The controller takes the outer twentieths of the range for a broken wire.
        reach = self.max_rudder_deg + abs(self.rudder_offset_deg)
        if self.rudder_sensor and reach > 0.45 * abs(self.rudder_scale):
            raise ValueError(
                "at full rudder the sensor would be at the end of its range and look disconnected."
                " Lower `max_rudder_deg`, or check `rudder_scale` and `rudder_offset_deg`"
            )
        return self


class ServoSettings(Settings):
    """A hobby servo, whose pulse width is its position."""

    max_rudder_deg: MaxRudder = 30
    max_rate_deg_s: float = Field(default=60, ge=1, le=360)
    port_us: float = Field(default=1000, ge=400, le=2600)
    centre_us: float = Field(default=1500, ge=400, le=2600)
    starboard_us: float = Field(default=2000, ge=400, le=2600)

    @model_validator(mode="after")
    def _centre_is_between(self) -> Self:
        if (self.port_us - self.centre_us) * (self.starboard_us - self.centre_us) >= 0:
            raise ValueError("`centre_us` must lie between `port_us` and `starboard_us`")
        return self


class MaestroSettings(ServoSettings):
    type: Literal["maestro"]
    port: PortName
    baud: Baud = 9600
    channel: int = Field(default=0, ge=0, le=23)


class PwmSettings(ServoSettings):
    type: Literal["pwm"]
    chip: FilePath = Path("/sys/class/pwm/pwmchip0")
    channel: int = Field(default=0, ge=0, le=63)


class NmeaSettings(Settings):
    type: Literal["nmea"]
    port: PortName
    baud: Baud = 4800
    reference: Literal["true", "magnetic"] = "true"
    sentences: tuple[Literal["APB", "HSC"], ...] = Field(default=("APB", "HSC"), min_length=1)
    steers: Literal["auto", "heading", "track"] = "auto"
    """Whether the other pilot steers a bearing as a heading or as a track. `auto` learns which."""


DriveSettings = Annotated[
    PypilotSettings | MaestroSettings | PwmSettings | NmeaSettings, Field(discriminator="type")
]
