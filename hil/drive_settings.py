"""The `drive` section of a scenario."""

from typing import Literal

from pydantic import Field

from policies.files.settings import Settings


class Drive(Settings):
    """The simulated drive. The keys from `backlash_deg` on describe a `pypilot` drive's motor."""

    type: Literal["pypilot", "maestro", "pwm", "nmea", "real"] = "pypilot"
    """With `real`, the rudder is wherever the pilot's RSA sentences say that it is."""
    rate_deg_s: float = Field(default=6, ge=1, le=360)
    reference: Literal["true", "magnetic"] = "true"
    """The only kind of heading that an `nmea` pilot takes."""
    steers: Literal["heading", "track"] = "heading"
    """What an `nmea` pilot makes of a bearing. pypilot steers it as a track over the ground."""
    backlash_deg: float = Field(default=0, ge=0, le=20)
    """How far the motor runs after it reverses before the rudder follows."""
    stall_current_a: float = Field(default=12, ge=0.5, le=60)
    """What the motor draws at full duty when it cannot turn."""
    running_current_a: float | None = Field(default=None, ge=0, le=60)
    """What it draws at full duty with no load. By default a sixth of the stall current."""
    slowing_under_load: float = Field(default=0, ge=0, le=1)
    """The share of its speed that it loses when it pushes 30 degrees of rudder at 6 knots or more.

    The current rises by that share of the way from running to stalled, so a strong motor under a
    heavy load really does pass the pilot's `max_current_a`.
    """
    end_stop_deg: float = Field(default=40, ge=2, le=40)
    """Where the motor meets a stop on each side."""
    rudder_sensor: bool = True
    """Without one, the boat file says so too."""
    end_switches: bool = False
    """A switch just short of each stop keeps the motor from running further that way."""
    current_sensor: bool = True
    """A board with none reports no current, and never trips."""
