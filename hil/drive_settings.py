"""The `drive` section of a scenario."""

from typing import Literal

from pydantic import Field

from policies.files.settings import Settings


class Drive(Settings):
    type: Literal["pypilot", "maestro", "pwm", "nmea", "real"] = "pypilot"
    """With `real`, the rudder is wherever the pilot's RSA sentences say that it is."""
    rate_deg_s: float = Field(default=6, ge=1, le=360)
    reference: Literal["true", "magnetic"] = "true"
    """The only kind of heading that an `nmea` pilot takes."""
