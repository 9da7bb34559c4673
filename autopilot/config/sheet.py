"""The `sheet` section of the boat file, for a winch or a wing that the pilot trims."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from autopilot.config.links import Baud, PortName
from policies.files.settings import FilePath, Settings

SHORTEST_US = 400
LONGEST_US = 2600

Pulse = Annotated[float, Field(ge=SHORTEST_US, le=LONGEST_US)]


class SheetSettings(Settings):
    """A servo whose pulse width says how far the sail may go from the centre line."""

    rig: Literal["winch", "wing"] = "winch"
    """A wing is turned to either side. For port tack its pulses are mirrored about `in_us`."""
    in_us: Pulse = 1000
    out_us: Pulse = 2000
    in_deg: float = Field(default=5, ge=0, le=30)
    out_deg: float = Field(default=85, ge=45, le=120)
    attack_deg: float = Field(default=23, ge=5, le=45)
    """The sail is trimmed to meet the apparent wind at this angle."""
    travel_s: float = Field(default=4, ge=0.2, le=60)
    """The servo takes this long to go from in to out."""

    @model_validator(mode="before")
    @classmethod
    def _with_a_wings_defaults(cls, given: object) -> object:
        if isinstance(given, dict) and given.get("rig") == "wing":
            return {"in_us": 1500, "in_deg": 0} | given
        return given

    @model_validator(mode="after")
    def _has_travel(self) -> Self:
        if self.in_us == self.out_us:
            raise ValueError("`in_us` and `out_us` must differ")
        if self.rig == "wing" and self.in_deg:
            raise ValueError("a wing's `in_us` puts it on the centre line. Leave `in_deg` out")
        if self.rig == "wing" and not SHORTEST_US <= 2 * self.in_us - self.out_us <= LONGEST_US:
            raise ValueError("a wing goes as far to the other side of `in_us`. Bring `out_us` in")
        return self

    @property
    def safe_us(self) -> float:
        """With no pilot a winch pays right out, and a wing gets no pulses and so swings free."""
        return self.out_us if self.rig == "winch" else 0.0


class MaestroSheet(SheetSettings):
    type: Literal["maestro"]
    port: PortName | None = None
    """With none, it is on the rudder's Maestro."""
    baud: Baud = 9600
    channel: int = Field(default=1, ge=0, le=23)


class PwmSheet(SheetSettings):
    type: Literal["pwm"]
    chip: FilePath = Path("/sys/class/pwm/pwmchip0")
    channel: int = Field(default=1, ge=0, le=63)


Sheet = Annotated[MaestroSheet | PwmSheet, Field(discriminator="type")]
